-- Written by "npm run generate". Every statement may run again.
-- Run in freightlake.

-- Cost against speed, by carrier.
CREATE OR ALTER VIEW dbo.[vw_agg_carrier_efficiency] AS
SELECT *
FROM OPENROWSET(BULK 'agg_carrier_efficiency/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [carrier_id] varchar(8000),
  [carrier_name] varchar(8000),
  [mode] varchar(8000),
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [cost_index] float,
  [speed_index] float,
  [efficiency_index] float
) AS delta;
GO

-- Cost and punctuality by carrier.
CREATE OR ALTER VIEW dbo.[vw_agg_carrier_perf] AS
SELECT *
FROM OPENROWSET(BULK 'agg_carrier_perf/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [carrier_id] varchar(8000),
  [carrier_name] varchar(8000),
  [mode] varchar(8000),
  [sla_days] bigint,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [otif_count] bigint,
  [otif_base_count] bigint,
  [otif_pct] float
) AS delta;
GO

-- Cost by day, with spikes.
CREATE OR ALTER VIEW dbo.[vw_agg_daily_cost] AS
SELECT *
FROM OPENROWSET(BULK 'agg_daily_cost/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [baseline_cost] float,
  [is_cost_spike] bit
) AS delta;
GO

-- Deliveries and punctuality by ship date.
CREATE OR ALTER VIEW dbo.[vw_agg_delivery_success] AS
SELECT *
FROM OPENROWSET(BULK 'agg_delivery_success/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [delivered_count] bigint,
  [delivered_pct] float
) AS delta;
GO

-- Quality by ship date, over all silver shipments.
CREATE OR ALTER VIEW dbo.[vw_agg_dq_daily] AS
SELECT *
FROM OPENROWSET(BULK 'agg_dq_daily/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [total_records] bigint,
  [minor_records] bigint,
  [major_records] bigint,
  [critical_records] bigint,
  [quality_pct] float
) AS delta;
GO

-- Failures of each quality rule by ship date, over all silver shipments.
CREATE OR ALTER VIEW dbo.[vw_agg_dq_matrix] AS
SELECT *
FROM OPENROWSET(BULK 'agg_dq_matrix/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [rule] varchar(8000),
  [total_records] bigint,
  [failed_count] bigint,
  [failed_pct] float
) AS delta;
GO

-- What fragile handling costs. is_fragile is null where the files do not say.
CREATE OR ALTER VIEW dbo.[vw_agg_fragile_cost] AS
SELECT *
FROM OPENROWSET(BULK 'agg_fragile_cost/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [is_fragile] bit,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [fragile_premium_pct] float
) AS delta;
GO

-- Fragile shipments that are past their SLA, by ship date.
CREATE OR ALTER VIEW dbo.[vw_agg_fragile_damage] AS
SELECT *
FROM OPENROWSET(BULK 'agg_fragile_damage/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [fragile_count] bigint,
  [at_risk_count] bigint,
  [damage_risk_pct] float
) AS delta;
GO

-- The monthly scorecard. A change is null where the month before has no shipments.
CREATE OR ALTER VIEW dbo.[vw_agg_monthly_kpi] AS
SELECT *
FROM OPENROWSET(BULK 'agg_monthly_kpi/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [year] int,
  [month] int,
  [month_start] date,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [shipment_change_pct] float,
  [cost_change_pct] float,
  [on_time_change_points] float,
  [on_time_target_pct] float,
  [is_below_target] bit
) AS delta;
GO

-- Cost and cycle time by payment type.
CREATE OR ALTER VIEW dbo.[vw_agg_payment_perf] AS
SELECT *
FROM OPENROWSET(BULK 'agg_payment_perf/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [payment_type] varchar(8000),
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [avg_cycle_time_days] float
) AS delta;
GO

-- Cost by priority and status.
CREATE OR ALTER VIEW dbo.[vw_agg_priority_status] AS
SELECT *
FROM OPENROWSET(BULK 'agg_priority_status/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [priority_level] varchar(8000),
  [delivery_status] varchar(8000),
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [cost_premium_pct] float
) AS delta;
GO

-- Cost by region, against the overall mean.
CREATE OR ALTER VIEW dbo.[vw_agg_region_cost] AS
SELECT *
FROM OPENROWSET(BULK 'agg_region_cost/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [region_id] varchar(8000),
  [region_name] varchar(8000),
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [cost_variance_pct] float
) AS delta;
GO

-- Broken promises by carrier.
CREATE OR ALTER VIEW dbo.[vw_agg_sla_breach] AS
SELECT *
FROM OPENROWSET(BULK 'agg_sla_breach/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [carrier_id] varchar(8000),
  [carrier_name] varchar(8000),
  [sla_days] bigint,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [breach_count] bigint,
  [breach_pct] float,
  [risk_score] float
) AS delta;
GO

-- Each warehouse's daily load against its capacity.
CREATE OR ALTER VIEW dbo.[vw_agg_warehouse_stress] AS
SELECT *
FROM OPENROWSET(BULK 'agg_warehouse_stress/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [warehouse_id] varchar(8000),
  [warehouse_name] varchar(8000),
  [shipment_date] date,
  [capacity_tpd] float,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [total_tonnes] float,
  [capacity_utilization_pct] float,
  [shipments_per_capacity] float
) AS delta;
GO

-- Carriers. Key -1 stands for a missing or unknown one.
CREATE OR ALTER VIEW dbo.[vw_dim_carrier] AS
SELECT *
FROM OPENROWSET(BULK 'dim_carrier/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [carrier_sk] bigint,
  [carrier_id] varchar(8000),
  [carrier_name] varchar(8000),
  [mode] varchar(8000),
  [sla_days] bigint,
  [is_active] bit
) AS delta;
GO

-- Every day from the first ship date to the last.
CREATE OR ALTER VIEW dbo.[vw_dim_date] AS
SELECT *
FROM OPENROWSET(BULK 'dim_date/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [date_sk] int,
  [full_date] date,
  [year] int,
  [quarter] int,
  [month] int,
  [month_name] varchar(8000),
  [day] int,
  [day_name] varchar(8000),
  [is_weekend] bit
) AS delta;
GO

-- Regions. Key -1 stands for a missing or unknown one.
CREATE OR ALTER VIEW dbo.[vw_dim_region] AS
SELECT *
FROM OPENROWSET(BULK 'dim_region/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [region_sk] bigint,
  [region_id] varchar(8000),
  [region_name] varchar(8000),
  [country] varchar(8000)
) AS delta;
GO

-- Warehouses. Key -1 stands for a missing or unknown one.
CREATE OR ALTER VIEW dbo.[vw_dim_warehouse] AS
SELECT *
FROM OPENROWSET(BULK 'dim_warehouse/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [warehouse_sk] bigint,
  [warehouse_id] varchar(8000),
  [warehouse_name] varchar(8000),
  [city] varchar(8000),
  [state] varchar(8000),
  [region_id] varchar(8000),
  [capacity_tpd] float,
  [is_active] bit
) AS delta;
GO

-- Each shipment that raised no quality flag, brought up to date by its scan events.
CREATE OR ALTER VIEW dbo.[vw_fact_shipments] AS
SELECT *
FROM OPENROWSET(BULK 'fact_shipments/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(8000),
  [date_sk] int,
  [carrier_sk] bigint,
  [warehouse_sk] bigint,
  [region_sk] bigint,
  [shipment_date] date,
  [shipment_cost] decimal(18,2),
  [delivery_status] varchar(8000),
  [delivery_date] date,
  [delivery_days] int,
  [is_on_time] bit,
  [is_fragile] bit,
  [payment_type] varchar(8000),
  [priority_level] varchar(8000),
  [last_event_type] varchar(8000),
  [package_weight_kg] float,
  [declared_value_inr] decimal(18,2),
  [year] int,
  [month] int
) AS delta;
GO

-- Sums and counts of the fact for each day, by one dimension at a time. The aggregates add these up, so that their cost does not grow with the fact.
CREATE OR ALTER VIEW dbo.[vw_rollup_shipments_daily] AS
SELECT *
FROM OPENROWSET(BULK 'rollup_shipments_daily/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [dimension] varchar(8000),
  [carrier_sk] bigint,
  [warehouse_sk] bigint,
  [region_sk] bigint,
  [payment_type] varchar(8000),
  [priority_level] varchar(8000),
  [delivery_status] varchar(8000),
  [is_fragile] bit,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [on_time_count] bigint,
  [otif_count] bigint,
  [otif_base_count] bigint,
  [delivered_count] bigint,
  [fragile_count] bigint,
  [at_risk_count] bigint,
  [total_weight_kg] decimal(28,3)
) AS delta;
GO
