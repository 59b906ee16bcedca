greatest(counted_days + if(is_from_due_date, allowed_days, 0), 0)
