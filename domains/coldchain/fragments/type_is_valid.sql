judged_as_of >= coalesce(valid_from, '-infinity') and judged_as_of < coalesce(valid_until, 'infinity')
