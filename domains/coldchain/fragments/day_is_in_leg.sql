reading_date between local_date(start_time, null) and coalesce(local_date(end_time, null), 'infinity')
