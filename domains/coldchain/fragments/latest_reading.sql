(select max(last_reading_at) from (select last_reading_at from gold.sensor_days union all select last_reading_at from gold.logger_days))
