((temperature < -100 and coalesce(least(min_threshold, max_threshold), 0) >= -100)
      or (temperature > 100 and coalesce(greatest(min_threshold, max_threshold), 0) <= 100))
