dq_score = 0 and spend is not null
