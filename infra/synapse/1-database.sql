-- Written by "freightlake export synapse". Every statement may run again.
-- Run in master. Only this collation lets a filter on text skip Parquet data. It is case-sensitive.
IF NOT EXISTS (SELECT 1 FROM sys.databases WHERE name = 'freightlake')
  CREATE DATABASE freightlake COLLATE Latin1_General_100_BIN2_UTF8;
GO
