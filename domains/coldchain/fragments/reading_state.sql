case when temperature > max_threshold then 'HIGH' when temperature < min_threshold then 'LOW' else 'WITHIN' end
