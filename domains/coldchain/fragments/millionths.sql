(least(greatest(temperature, -1e6), 1e6) * 1e6)::bigint
