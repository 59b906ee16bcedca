-- Written by "freightlake export synapse". Every statement may run again.
-- Run in freightlake.

-- Cost against speed, by carrier.
CREATE OR ALTER VIEW dbo.[vw_agg_carrier_efficiency] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex]
FROM OPENROWSET(BULK 'agg_carrier_efficiency/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
  [mode] varchar(256),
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
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex]
FROM OPENROWSET(BULK 'agg_carrier_perf/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
  [mode] varchar(256),
  [sla_days] bigint,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [avg_cost] float,
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [avg_delivery_days] float,
  [on_time_count] bigint,
  [on_time_pct] float,
  [total_squared_delivery_days] decimal(38,0),
  [stddev_delivery_days] float,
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
  [quality_pct] float,
  [cost_null_count] bigint,
  [cost_non_positive_count] bigint,
  [cost_outlier_count] bigint,
  [status_invalid_count] bigint,
  [date_anomaly_count] bigint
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
  [payment_type] varchar(256),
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
  [priority_level] varchar(256),
  [delivery_status] varchar(256),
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
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [region_id]), 2) AS [region_id_hex]
FROM OPENROWSET(BULK 'agg_region_cost/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [region_id] varchar(256),
  [region_name] varchar(1000),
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
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex]
FROM OPENROWSET(BULK 'agg_sla_breach/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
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
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [warehouse_id]), 2) AS [warehouse_id_hex]
FROM OPENROWSET(BULK 'agg_warehouse_stress/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [warehouse_id] varchar(256),
  [warehouse_name] varchar(1000),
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

-- Service level, lateness and shipping cost by warehouse, also for one that has delivered nothing.
CREATE OR ALTER VIEW dbo.[vw_avg_delivery_time_delta] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [warehouse_id]), 2) AS [warehouse_id_hex]
FROM OPENROWSET(BULK 'avg_delivery_time_delta/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [warehouse_id] varchar(256),
  [warehouse_name] varchar(1000),
  [order_count] bigint,
  [late_count] bigint,
  [late_pct] float,
  [total_delivery_time_delta] bigint,
  [avg_delivery_time_delta] float,
  [priced_count] bigint,
  [total_shipping_cost] decimal(28,2),
  [overdue_count] bigint,
  [open_count] bigint,
  [service_level_pct] float
) AS delta;
GO

-- Service and spend of every shipment, by carrier.
CREATE OR ALTER VIEW dbo.[vw_carrier_scorecard] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex]
FROM OPENROWSET(BULK 'carrier_scorecard/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
  [shipment_count] bigint,
  [on_time_count] bigint,
  [late_count] bigint,
  [overdue_count] bigint,
  [failed_count] bigint,
  [open_count] bigint,
  [unknown_count] bigint,
  [cancelled_count] bigint,
  [service_level_pct] float,
  [timed_late_count] bigint,
  [total_days_late] decimal(28,0),
  [avg_days_late] float,
  [spend] decimal(28,2),
  [flagged_spend] decimal(28,2),
  [costed_count] bigint,
  [weighed_spend] decimal(28,2),
  [costed_weight_kg] float,
  [cost_per_kg] float,
  [co2e_kg] float,
  [co2e_count] bigint
) AS delta;
GO

-- Cold-chain shipments under way that have used half of their allowed minutes, whose last hour's trend leaves the range within the next, or whose sensor has gone silent. It is as of the latest reading in the lake.
CREATE OR ALTER VIEW dbo.[vw_coldchain_at_risk] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex]
FROM OPENROWSET(BULK 'coldchain_at_risk/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(256),
  [reason] varchar(8000),
  [minutes_to_limit] float,
  [warning] varchar(8000),
  [shipment_type] varchar(256),
  [verdict] varchar(256)
) AS delta;
GO

-- Each cohort in every month from its first to the lake's newest, also those in which nobody came back.
CREATE OR ALTER VIEW dbo.[vw_customer_cohorts] AS
SELECT *
FROM OPENROWSET(BULK 'customer_cohorts/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [cohort_month] date,
  [months_since_first] int,
  [month_start] date,
  [cohort_size] bigint,
  [active_customers] bigint,
  [retention_pct] float
) AS delta;
GO

-- Customers by month, and what became of the cohort that first ordered in it. A customer is a customer_unique_id, and canceled and unavailable orders do not count.
CREATE OR ALTER VIEW dbo.[vw_customer_retention] AS
SELECT *
FROM OPENROWSET(BULK 'customer_retention/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [month_start] date,
  [year] int,
  [month] int,
  [active_customers] bigint,
  [new_customers] bigint,
  [returning_customers] bigint,
  [returning_pct] float,
  [repeat_customers] bigint,
  [cohort_repeat_customers] bigint,
  [second_purchase_customers] bigint,
  [second_purchase_pct] float,
  [inactive_customers] bigint,
  [inactive_pct] float
) AS delta;
GO

-- Service and spend of every shipment, by customer.
CREATE OR ALTER VIEW dbo.[vw_customer_scorecard] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'customer_scorecard/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [customer_id] varchar(256),
  [shipment_count] bigint,
  [on_time_count] bigint,
  [late_count] bigint,
  [overdue_count] bigint,
  [failed_count] bigint,
  [open_count] bigint,
  [unknown_count] bigint,
  [cancelled_count] bigint,
  [service_level_pct] float,
  [timed_late_count] bigint,
  [total_days_late] decimal(28,0),
  [avg_days_late] float,
  [spend] decimal(28,2),
  [flagged_spend] decimal(28,2),
  [costed_count] bigint,
  [weighed_spend] decimal(28,2),
  [costed_weight_kg] float,
  [cost_per_kg] float,
  [co2e_kg] float,
  [co2e_count] bigint
) AS delta;
GO

-- Carriers. Key -1 stands for a missing or unknown one.
CREATE OR ALTER VIEW dbo.[vw_dim_carrier] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex]
FROM OPENROWSET(BULK 'dim_carrier/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [carrier_sk] bigint,
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
  [mode] varchar(256),
  [sla_days] bigint,
  [is_active] bit
) AS delta;
GO

-- The warehouse id of each country that stands in for one.
CREATE OR ALTER VIEW dbo.[vw_dim_country_warehouse] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [warehouse_id]), 2) AS [warehouse_id_hex]
FROM OPENROWSET(BULK 'dim_country_warehouse/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [country] varchar(1000),
  [warehouse_id] varchar(256)
) AS delta;
GO

-- Each customer id, with the point of its zip code prefix.
CREATE OR ALTER VIEW dbo.[vw_dim_customer] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_unique_id]), 2) AS [customer_unique_id_hex]
FROM OPENROWSET(BULK 'dim_customer/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [customer_id] varchar(256),
  [customer_unique_id] varchar(256),
  [customer_zip_code_prefix] varchar(256),
  [customer_city] varchar(1000),
  [customer_state] varchar(256),
  [latitude] float,
  [longitude] float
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
  [month_name] varchar(1000),
  [day] int,
  [day_name] varchar(1000),
  [is_weekend] bit
) AS delta;
GO

-- One point for each zip code prefix.
CREATE OR ALTER VIEW dbo.[vw_dim_geolocation] AS
SELECT *
FROM OPENROWSET(BULK 'dim_geolocation/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [zip_code_prefix] varchar(256),
  [latitude] float,
  [longitude] float,
  [point_count] bigint
) AS delta;
GO

-- Each product, with its English category.
CREATE OR ALTER VIEW dbo.[vw_dim_product] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [product_id]), 2) AS [product_id_hex]
FROM OPENROWSET(BULK 'dim_product/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [product_id] varchar(256),
  [product_category_name] varchar(1000),
  [product_name_length] bigint,
  [product_description_length] bigint,
  [product_photos_qty] bigint,
  [product_weight_g] float,
  [product_length_cm] float,
  [product_height_cm] float,
  [product_width_cm] float,
  [product_category_name_english] varchar(8000),
  [category] varchar(1000)
) AS delta;
GO

-- Regions. Key -1 stands for a missing or unknown one.
CREATE OR ALTER VIEW dbo.[vw_dim_region] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [region_id]), 2) AS [region_id_hex]
FROM OPENROWSET(BULK 'dim_region/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [region_sk] bigint,
  [region_id] varchar(256),
  [region_name] varchar(1000),
  [country] varchar(1000)
) AS delta;
GO

-- Each seller, with the point of its zip code prefix.
CREATE OR ALTER VIEW dbo.[vw_dim_seller] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [seller_id]), 2) AS [seller_id_hex]
FROM OPENROWSET(BULK 'dim_seller/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [seller_id] varchar(256),
  [seller_zip_code_prefix] varchar(256),
  [seller_city] varchar(1000),
  [seller_state] varchar(256),
  [latitude] float,
  [longitude] float
) AS delta;
GO

-- Warehouses. Key -1 stands for a missing or unknown one.
CREATE OR ALTER VIEW dbo.[vw_dim_warehouse] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [warehouse_id]), 2) AS [warehouse_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [region_id]), 2) AS [region_id_hex]
FROM OPENROWSET(BULK 'dim_warehouse/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [warehouse_sk] bigint,
  [warehouse_id] varchar(256),
  [warehouse_name] varchar(1000),
  [city] varchar(1000),
  [state] varchar(256),
  [region_id] varchar(256),
  [capacity_tpd] float,
  [is_active] bit
) AS delta;
GO

-- Each row of silver.delivery_summary with its driver, truck and destination. An unmatched id loses no row.
CREATE OR ALTER VIEW dbo.[vw_enriched_delivery_performance] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [delivery_id]), 2) AS [delivery_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [truck_id]), 2) AS [truck_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [driver_id]), 2) AS [driver_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'enriched_delivery_performance/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [delivery_id] varchar(256),
  [delivery_status] varchar(256),
  [truck_id] varchar(256),
  [driver_id] varchar(256),
  [customer_id] varchar(256),
  [cargo_type] varchar(256),
  [cargo_weight_ton] float,
  [pickup_location] varchar(1000),
  [traffic_condition] varchar(8000),
  [pickup_ts] datetime2(6),
  [planned_delivery_ts] datetime2(6),
  [actual_delivery_ts] datetime2(6),
  [delivery_ts] datetime2(6),
  [delivery_duration_hours] float,
  [trip_distance_km] float,
  [reading_count] bigint,
  [alert_count] bigint,
  [speed_reading_count] bigint,
  [speed_sum_kmh] float,
  [avg_speed_kmh] float,
  [max_engine_temp_celsius] float,
  [total_fuel_used_liters] float,
  [total_co2_emitted_kg] float,
  [fuel_efficiency_km_per_liter] float,
  [co2_efficiency_kg_per_km] float,
  [avg_engine_temp_celsius] float,
  [co2e_kg] float,
  [is_cancelled] bit,
  [has_partial_telemetry] bit,
  [delivery_date] date,
  [delivery_month] date,
  [driver_name] varchar(1000),
  [experience_level] varchar(256),
  [truck_model] varchar(1000),
  [emission_standard] varchar(8000),
  [last_maintenance_date] date,
  [load_capacity_tons] float,
  [delivery_location_name] varchar(1000),
  [region] varchar(1000),
  [traffic_index] float,
  [co2_g_per_tonne_km] float,
  [minutes_late] float
) AS delta;
GO

-- Each item of an order in any status. Filter on year and month to read only those partitions.
CREATE OR ALTER VIEW dbo.[vw_fact_order_items] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [order_id]), 2) AS [order_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [product_id]), 2) AS [product_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [seller_id]), 2) AS [seller_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'fact_order_items/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [order_id] varchar(256),
  [order_item_id] bigint,
  [product_id] varchar(256),
  [seller_id] varchar(256),
  [shipping_limit_date] datetime2(6),
  [price] decimal(18,2),
  [freight_value] decimal(18,2),
  [customer_id] varchar(256),
  [order_status] varchar(256),
  [purchase_date] date,
  [month_start] date,
  [year] int,
  [month] int
) AS delta;
GO

-- Each order in every status, once, with the totals of its items, payments and reviews. Filter on year and month to read only those partitions.
CREATE OR ALTER VIEW dbo.[vw_fact_orders] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [order_id]), 2) AS [order_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_unique_id]), 2) AS [customer_unique_id_hex]
FROM OPENROWSET(BULK 'fact_orders/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [order_id] varchar(256),
  [customer_id] varchar(256),
  [order_status] varchar(256),
  [order_purchase_timestamp] datetime2(6),
  [order_approved_at] datetime2(6),
  [order_delivered_carrier_date] datetime2(6),
  [order_delivered_customer_date] datetime2(6),
  [order_estimated_delivery_date] datetime2(6),
  [purchase_date] date,
  [is_future_purchase] bit,
  [customer_unique_id] varchar(256),
  [customer_city] varchar(1000),
  [customer_state] varchar(256),
  [is_sale] bit,
  [is_awaited] bit,
  [estimated_date] date,
  [delivery_days] float,
  [delay_days] float,
  [is_on_time] bit,
  [is_on_time_by_day] bit,
  [item_count] bigint,
  [item_value] decimal(18,2),
  [freight_value] decimal(18,2),
  [revenue] decimal(18,2),
  [payment_count] bigint,
  [payment_value] decimal(18,2),
  [review_count] bigint,
  [review_score] float,
  [month_start] date,
  [year] int,
  [month] int
) AS delta;
GO

-- Each payment of an order in any status. Filter on year and month to read only those partitions.
CREATE OR ALTER VIEW dbo.[vw_fact_payments] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [order_id]), 2) AS [order_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'fact_payments/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [order_id] varchar(256),
  [payment_sequential] bigint,
  [payment_type] varchar(256),
  [payment_installments] bigint,
  [payment_value] decimal(18,2),
  [customer_id] varchar(256),
  [order_status] varchar(256),
  [purchase_date] date,
  [month_start] date,
  [year] int,
  [month] int
) AS delta;
GO

-- Each review of an order in any status. Filter on year and month to read only those partitions.
CREATE OR ALTER VIEW dbo.[vw_fact_reviews] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [review_id]), 2) AS [review_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [order_id]), 2) AS [order_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'fact_reviews/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [review_id] varchar(256),
  [order_id] varchar(256),
  [review_score] float,
  [review_comment_title] varchar(8000),
  [review_comment_message] varchar(8000),
  [review_creation_date] datetime2(6),
  [review_answer_timestamp] datetime2(6),
  [customer_id] varchar(256),
  [order_status] varchar(256),
  [purchase_date] date,
  [month_start] date,
  [year] int,
  [month] int
) AS delta;
GO

-- Each shipment that raised no quality flag and whose cost could be converted, brought up to date by its scan events. Filter on year and month to read only those partitions.
CREATE OR ALTER VIEW dbo.[vw_fact_shipments] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex]
FROM OPENROWSET(BULK 'fact_shipments/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(256),
  [date_sk] int,
  [carrier_sk] bigint,
  [warehouse_sk] bigint,
  [region_sk] bigint,
  [shipment_date] date,
  [shipment_cost] decimal(18,2),
  [delivery_status] varchar(256),
  [delivery_date] date,
  [delivery_days] int,
  [is_on_time] bit,
  [is_fragile] bit,
  [payment_type] varchar(256),
  [priority_level] varchar(256),
  [last_event_type] varchar(256),
  [package_weight_kg] float,
  [declared_value_inr] decimal(18,2),
  [year] int,
  [month] int
) AS delta;
GO

-- Ship dates whose shipment count or median cost is far from what is usual on that weekday.
CREATE OR ALTER VIEW dbo.[vw_feed_anomalies] AS
SELECT *
FROM OPENROWSET(BULK 'feed_anomalies/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [measure] varchar(8000),
  [expected] float,
  [actual] float
) AS delta;
GO

-- Punctuality, fuel and CO₂ by driver. Deliveries that name no driver count under UNKNOWN.
CREATE OR ALTER VIEW dbo.[vw_fleet_driver_performance] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [driver_id]), 2) AS [driver_id_hex]
FROM OPENROWSET(BULK 'fleet_driver_performance/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [driver_id] varchar(256),
  [driver_name] varchar(1000),
  [experience_level] varchar(256),
  [delivery_count] bigint,
  [arrived_count] bigint,
  [late_count] bigint,
  [late_pct] float,
  [alert_count] bigint,
  [timed_count] bigint,
  [total_duration_hours] float,
  [avg_delivery_duration_hours] float,
  [speed_reading_count] bigint,
  [speed_sum_kmh] float,
  [avg_speed_kmh] float,
  [total_distance_km] float,
  [total_fuel_used_liters] float,
  [total_co2_emitted_kg] float,
  [fuel_distance_km] float,
  [distance_fuel_liters] float,
  [fuel_efficiency_km_per_liter] float,
  [co2_distance_km] float,
  [distance_co2_kg] float,
  [co2_efficiency_kg_per_km] float,
  [co2_tonne_km] float,
  [tonne_km_co2_kg] float,
  [co2_g_per_tonne_km] float,
  [cancelled_count] bigint,
  [partial_telemetry_count] bigint,
  [measured_count] bigint,
  [measured_pct] float,
  [co2e_kg] float
) AS delta;
GO

-- Punctuality, fuel and CO₂ by the destination's region. Unmatched destinations count under UNKNOWN.
CREATE OR ALTER VIEW dbo.[vw_fleet_region_performance] AS
SELECT *
FROM OPENROWSET(BULK 'fleet_region_performance/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [region] varchar(1000),
  [delivery_count] bigint,
  [arrived_count] bigint,
  [late_count] bigint,
  [late_pct] float,
  [alert_count] bigint,
  [timed_count] bigint,
  [total_duration_hours] float,
  [avg_delivery_duration_hours] float,
  [speed_reading_count] bigint,
  [speed_sum_kmh] float,
  [avg_speed_kmh] float,
  [total_distance_km] float,
  [total_fuel_used_liters] float,
  [total_co2_emitted_kg] float,
  [fuel_distance_km] float,
  [distance_fuel_liters] float,
  [fuel_efficiency_km_per_liter] float,
  [co2_distance_km] float,
  [distance_co2_kg] float,
  [co2_efficiency_kg_per_km] float,
  [co2_tonne_km] float,
  [tonne_km_co2_kg] float,
  [co2_g_per_tonne_km] float,
  [cancelled_count] bigint,
  [partial_telemetry_count] bigint,
  [measured_count] bigint,
  [measured_pct] float,
  [co2e_kg] float,
  [traffic_count] bigint,
  [traffic_index_sum] float,
  [avg_traffic_index] float
) AS delta;
GO

-- Each truck's engine temperature and fuel per km on its last five trips, against its own earlier trips of the last year. It is a warning, and predicts no breakdown.
CREATE OR ALTER VIEW dbo.[vw_fleet_truck_health] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [truck_id]), 2) AS [truck_id_hex]
FROM OPENROWSET(BULK 'fleet_truck_health/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [truck_id] varchar(256),
  [is_drifting] bit,
  [reason] varchar(8000),
  [trip_count] bigint,
  [recent_engine_temp_celsius] float,
  [usual_engine_temp_celsius] float,
  [recent_liters_per_100_km] float,
  [usual_liters_per_100_km] float
) AS delta;
GO

-- Fuel, CO₂ and maintenance of each truck that is listed or has a delivery. Deliveries that name no truck count under UNKNOWN.
CREATE OR ALTER VIEW dbo.[vw_fleet_truck_performance] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [truck_id]), 2) AS [truck_id_hex]
FROM OPENROWSET(BULK 'fleet_truck_performance/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [truck_id] varchar(256),
  [truck_model] varchar(1000),
  [emission_standard] varchar(8000),
  [last_maintenance_date] date,
  [latest_delivery_date] date,
  [delivery_count] bigint,
  [arrived_count] bigint,
  [late_count] bigint,
  [late_pct] float,
  [alert_count] bigint,
  [timed_count] bigint,
  [total_duration_hours] float,
  [avg_delivery_duration_hours] float,
  [speed_reading_count] bigint,
  [speed_sum_kmh] float,
  [avg_speed_kmh] float,
  [total_distance_km] float,
  [total_fuel_used_liters] float,
  [total_co2_emitted_kg] float,
  [fuel_distance_km] float,
  [distance_fuel_liters] float,
  [fuel_efficiency_km_per_liter] float,
  [co2_distance_km] float,
  [distance_co2_kg] float,
  [co2_efficiency_kg_per_km] float,
  [co2_tonne_km] float,
  [tonne_km_co2_kg] float,
  [co2_g_per_tonne_km] float,
  [cancelled_count] bigint,
  [partial_telemetry_count] bigint,
  [measured_count] bigint,
  [measured_pct] float,
  [co2e_kg] float,
  [days_since_maintenance] int,
  [maintenance_status] varchar(256)
) AS delta;
GO

-- How each forecast turned out, by the month in which it was made. Only what has been delivered is scored, so the newest months lack their slowest.
CREATE OR ALTER VIEW dbo.[vw_forecast_accuracy] AS
SELECT *
FROM OPENROWSET(BULK 'forecast_accuracy/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [forecast] varchar(8000),
  [month_start] date,
  [year] int,
  [month] int,
  [scored_count] bigint,
  [mae_days] float,
  [baseline_mae_days] float,
  [p90_coverage_pct] float,
  [risk_scored_count] bigint,
  [mean_risk_pct] float,
  [late_pct] float
) AS delta;
GO

-- Service and spend of every shipment, by lane.
CREATE OR ALTER VIEW dbo.[vw_lane_scorecard] AS
SELECT *
FROM OPENROWSET(BULK 'lane_scorecard/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [origin] varchar(8000),
  [destination] varchar(8000),
  [shipment_count] bigint,
  [on_time_count] bigint,
  [late_count] bigint,
  [overdue_count] bigint,
  [failed_count] bigint,
  [open_count] bigint,
  [unknown_count] bigint,
  [cancelled_count] bigint,
  [service_level_pct] float,
  [timed_late_count] bigint,
  [total_days_late] decimal(28,0),
  [avg_days_late] float,
  [spend] decimal(28,2),
  [flagged_spend] decimal(28,2),
  [costed_count] bigint,
  [weighed_spend] decimal(28,2),
  [costed_weight_kg] float,
  [cost_per_kg] float,
  [co2e_kg] float,
  [co2e_count] bigint
) AS delta;
GO

-- The readings of each data logger on each day, in UTC.
CREATE OR ALTER VIEW dbo.[vw_logger_days] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [logger_id]), 2) AS [logger_id_hex]
FROM OPENROWSET(BULK 'logger_days/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [reading_date] date,
  [logger_id] varchar(256),
  [reading_count] bigint,
  [first_reading_at] datetime2(6),
  [last_reading_at] datetime2(6)
) AS delta;
GO

-- Categories that are often bought together, by Apriori. A basket is an order's distinct English categories. Categories in fewer than minCategoryOrders orders are dropped, then baskets smaller than minBasketSize. The table's history logs the thresholds and counts of each mining run.
CREATE OR ALTER VIEW dbo.[vw_market_basket_freqitem] AS
SELECT *
FROM OPENROWSET(BULK 'market_basket_freqitem/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [itemset] varchar(8000),
  [item_count] bigint,
  [basket_count] bigint,
  [total_baskets] bigint,
  [support] float,
  [items_json] varchar(8000)
) AS delta;
GO

-- Association rules: baskets that hold the antecedents tend to hold the consequents. The table's history logs the thresholds and counts of each mining run.
CREATE OR ALTER VIEW dbo.[vw_market_basket_rules] AS
SELECT *
FROM OPENROWSET(BULK 'market_basket_rules/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [antecedents] varchar(8000),
  [consequents] varchar(8000),
  [basket_count] bigint,
  [antecedent_support] float,
  [consequent_support] float,
  [support] float,
  [confidence] float,
  [lift] float,
  [leverage] float,
  [conviction] float
) AS delta;
GO

-- Delivery performance by month and customer state. The monthly table adds it up.
CREATE OR ALTER VIEW dbo.[vw_marketplace_delivery] AS
SELECT *
FROM OPENROWSET(BULK 'marketplace_delivery/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [month_start] date,
  [customer_state] varchar(256),
  [total_orders] bigint,
  [delivered_orders] bigint,
  [canceled_orders] bigint,
  [dated_orders] bigint,
  [timed_orders] bigint,
  [on_time_orders] bigint,
  [on_time_by_day_orders] bigint,
  [late_orders] bigint,
  [overdue_orders] bigint,
  [reviewed_orders] bigint,
  [total_delivery_days] float,
  [total_delay_days] float,
  [total_late_days] float,
  [total_review_score] float,
  [revenue] decimal(28,2),
  [as_of_date] date,
  [on_time_pct] float,
  [on_time_by_day_pct] float,
  [service_level_pct] float,
  [avg_delivery_days] float,
  [avg_delay_days] float,
  [avg_late_days] float,
  [cancellation_pct] float,
  [avg_review_score] float
) AS delta;
GO

-- How long each order will take, as known at the start of its purchase day. The forecast is null until 30 orders have been delivered.
CREATE OR ALTER VIEW dbo.[vw_marketplace_delivery_forecast] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [order_id]), 2) AS [order_id_hex]
FROM OPENROWSET(BULK 'marketplace_delivery_forecast/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [order_id] varchar(256),
  [predicted_days] float,
  [p90_days] float,
  [late_risk] float,
  [purchase_date] date,
  [history_count] bigint
) AS delta;
GO

-- The delivery forecast against what happened, by month of purchase, over the orders delivered so far.
CREATE OR ALTER VIEW dbo.[vw_marketplace_forecast_accuracy] AS
SELECT *
FROM OPENROWSET(BULK 'marketplace_forecast_accuracy/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [month_start] date,
  [scored_count] bigint,
  [mae_days] float,
  [baseline_mae_days] float,
  [p90_coverage_pct] float,
  [risk_scored_count] bigint,
  [mean_risk_pct] float,
  [late_pct] float
) AS delta;
GO

-- The executive figures over all time, in one row.
CREATE OR ALTER VIEW dbo.[vw_marketplace_kpi] AS
SELECT *
FROM OPENROWSET(BULK 'marketplace_kpi/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [total_orders] bigint,
  [delivered_orders] bigint,
  [canceled_orders] bigint,
  [dated_orders] bigint,
  [timed_orders] bigint,
  [on_time_orders] bigint,
  [on_time_by_day_orders] bigint,
  [late_orders] bigint,
  [overdue_orders] bigint,
  [reviewed_orders] bigint,
  [total_delivery_days] float,
  [total_delay_days] float,
  [total_late_days] float,
  [total_review_score] float,
  [revenue] decimal(28,2),
  [as_of_date] date,
  [on_time_pct] float,
  [on_time_by_day_pct] float,
  [service_level_pct] float,
  [avg_delivery_days] float,
  [avg_delay_days] float,
  [avg_late_days] float,
  [cancellation_pct] float,
  [avg_review_score] float,
  [total_customers] bigint,
  [repeat_customers] bigint,
  [repeat_customer_pct] float
) AS delta;
GO

-- The executive figures by month of purchase, against their targets.
CREATE OR ALTER VIEW dbo.[vw_marketplace_monthly] AS
SELECT *
FROM OPENROWSET(BULK 'marketplace_monthly/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [year] int,
  [month] int,
  [month_start] date,
  [total_orders] bigint,
  [delivered_orders] bigint,
  [canceled_orders] bigint,
  [dated_orders] bigint,
  [timed_orders] bigint,
  [on_time_orders] bigint,
  [on_time_by_day_orders] bigint,
  [late_orders] bigint,
  [overdue_orders] bigint,
  [reviewed_orders] bigint,
  [total_delivery_days] float,
  [total_delay_days] float,
  [total_late_days] float,
  [total_review_score] float,
  [revenue] decimal(28,2),
  [as_of_date] date,
  [on_time_pct] float,
  [on_time_by_day_pct] float,
  [service_level_pct] float,
  [avg_delivery_days] float,
  [avg_delay_days] float,
  [avg_late_days] float,
  [cancellation_pct] float,
  [avg_review_score] float,
  [active_customers] bigint,
  [repeat_customers] bigint,
  [repeat_customer_pct] float,
  [on_time_target_pct] float,
  [review_target] float,
  [is_below_on_time_target] bit,
  [is_below_review_target] bit
) AS delta;
GO

-- Rows and columns of each of the nine sources, layer by layer. It warns of files that have not come.
CREATE OR ALTER VIEW dbo.[vw_marketplace_reconciliation] AS
SELECT *
FROM OPENROWSET(BULK 'marketplace_reconciliation/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [source] varchar(1000),
  [usual_file_name] varchar(1000),
  [gold_table] varchar(8000),
  [bronze_rows] bigint,
  [silver_rows] bigint,
  [gold_rows] bigint,
  [rows_without_order] bigint,
  [lost_columns] varchar(8000)
) AS delta;
GO

-- The worst sellers, with a row for each measure on which a seller misses its target or is among the worst. A measure ranks a seller only if it rests on minSellerOrders (10) orders.
CREATE OR ALTER VIEW dbo.[vw_marketplace_risks] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [seller_id]), 2) AS [seller_id_hex]
FROM OPENROWSET(BULK 'marketplace_risks/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [seller_id] varchar(256),
  [seller_state] varchar(256),
  [risk] varchar(8000),
  [value] float,
  [based_on_orders] bigint,
  [target] float,
  [risk_rank] bigint,
  [is_below_target] bit,
  [is_among_worst] bit,
  [risk_count] bigint,
  [total_orders] bigint,
  [on_time_pct] float,
  [on_time_by_day_pct] float,
  [overdue_orders] bigint,
  [service_level_pct] float,
  [avg_delay_days] float,
  [cancellation_pct] float,
  [avg_review_score] float
) AS delta;
GO

-- Sales by month, category, state and city. Revenue and items add up over any rows. An order counts once in each of its categories, and a customer once in each row, so count those over several rows from products_orders_cleaned.
CREATE OR ALTER VIEW dbo.[vw_marketplace_sales] AS
SELECT *
FROM OPENROWSET(BULK 'marketplace_sales/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [month_start] date,
  [year] int,
  [month] int,
  [category] varchar(1000),
  [customer_state] varchar(256),
  [customer_city] varchar(1000),
  [revenue] decimal(28,2),
  [freight_value] decimal(28,2),
  [item_count] bigint,
  [order_count] bigint,
  [customer_count] bigint,
  [reviewed_orders] bigint,
  [total_review_score] float,
  [avg_review_score] float
) AS delta;
GO

-- The OPEN and OVERDUE rows of the ledger, so that the lists of them need not read all of it.
CREATE OR ALTER VIEW dbo.[vw_open_shipments] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'open_shipments/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(256),
  [shipment_date] date,
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
  [customer_id] varchar(256),
  [origin] varchar(8000),
  [destination] varchar(8000),
  [service_type] varchar(256),
  [delivery_status] varchar(256),
  [last_event_type] varchar(256),
  [due_basis] varchar(8000),
  [due_date] date,
  [outcome] varchar(8000),
  [spend] decimal(18,2)
) AS delta;
GO

-- The shipments that have not arrived, and are past their due date or reported late.
CREATE OR ALTER VIEW dbo.[vw_overdue_shipments] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'overdue_shipments/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(256),
  [shipment_date] date,
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
  [customer_id] varchar(256),
  [origin] varchar(8000),
  [destination] varchar(8000),
  [service_type] varchar(256),
  [delivery_status] varchar(256),
  [last_event_type] varchar(256),
  [due_basis] varchar(8000),
  [due_date] date,
  [spend] decimal(18,2),
  [days_overdue] bigint
) AS delta;
GO

-- Items with their order and English category, without canceled and unavailable orders. Filter on year and month to read only those partitions.
CREATE OR ALTER VIEW dbo.[vw_products_orders_cleaned] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [order_id]), 2) AS [order_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [product_id]), 2) AS [product_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [seller_id]), 2) AS [seller_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_unique_id]), 2) AS [customer_unique_id_hex]
FROM OPENROWSET(BULK 'products_orders_cleaned/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [order_id] varchar(256),
  [order_item_id] bigint,
  [product_id] varchar(256),
  [seller_id] varchar(256),
  [price] decimal(18,2),
  [freight_value] decimal(18,2),
  [product_category_name] varchar(1000),
  [product_category_name_english] varchar(8000),
  [category] varchar(1000),
  [order_status] varchar(256),
  [order_purchase_timestamp] datetime2(6),
  [customer_id] varchar(256),
  [customer_unique_id] varchar(256),
  [customer_city] varchar(1000),
  [customer_state] varchar(256),
  [review_score] float,
  [month_start] date,
  [year] int,
  [month] int
) AS delta;
GO

-- How many shipments each ship date has, and what they typically cost.
CREATE OR ALTER VIEW dbo.[vw_rollup_feed_daily] AS
SELECT *
FROM OPENROWSET(BULK 'rollup_feed_daily/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [shipment_count] bigint,
  [charged_count] bigint,
  [median_cost] float,
  [cost_spread] float
) AS delta;
GO

-- Sums and counts of the deliveries for each month, by driver, by truck and by region. The aggregates add these up, so that their cost does not grow with the deliveries.
CREATE OR ALTER VIEW dbo.[vw_rollup_fleet_monthly] AS
SELECT *
FROM OPENROWSET(BULK 'rollup_fleet_monthly/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [delivery_month] date,
  [dimension] varchar(8000),
  [member] varchar(8000),
  [latest_delivery_date] date,
  [delivery_count] bigint,
  [arrived_count] bigint,
  [late_count] bigint,
  [alert_count] bigint,
  [timed_count] bigint,
  [total_duration_hours] decimal(38,4),
  [speed_reading_count] bigint,
  [speed_sum_kmh] decimal(38,4),
  [total_distance_km] decimal(38,4),
  [total_fuel_used_liters] decimal(38,4),
  [total_co2_emitted_kg] decimal(38,4),
  [fuel_distance_km] decimal(38,4),
  [distance_fuel_liters] decimal(38,4),
  [co2_distance_km] decimal(38,4),
  [distance_co2_kg] decimal(38,4),
  [co2_tonne_km] decimal(38,4),
  [tonne_km_co2_kg] decimal(38,4),
  [traffic_count] bigint,
  [traffic_index_sum] decimal(38,4),
  [cancelled_count] bigint,
  [partial_telemetry_count] bigint,
  [measured_count] bigint,
  [co2e_kg] decimal(38,7)
) AS delta;
GO

-- Sums and counts of the ledger for each ship date, by one dimension at a time. The scorecards add these up, so that their cost does not grow with the ledger.
CREATE OR ALTER VIEW dbo.[vw_rollup_service_daily] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'rollup_service_daily/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [dimension] varchar(8000),
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
  [origin] varchar(8000),
  [destination] varchar(8000),
  [customer_id] varchar(256),
  [unrecognised_status] varchar(256),
  [shipment_count] bigint,
  [on_time_count] bigint,
  [late_count] bigint,
  [overdue_count] bigint,
  [failed_count] bigint,
  [open_count] bigint,
  [unknown_count] bigint,
  [cancelled_count] bigint,
  [timed_late_count] bigint,
  [total_days_late] decimal(28,0),
  [spend] decimal(28,2),
  [flagged_spend] decimal(28,2),
  [costed_count] bigint,
  [weighed_spend] decimal(28,2),
  [costed_weight_kg] decimal(28,6),
  [co2e_kg] decimal(28,6),
  [co2e_count] bigint,
  [default_due_count] bigint,
  [no_rate_count] bigint,
  [star_count] bigint,
  [star_spend] decimal(28,2),
  [quarantined_count] bigint,
  [quarantined_spend] decimal(28,2)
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
  [payment_type] varchar(256),
  [priority_level] varchar(256),
  [delivery_status] varchar(256),
  [is_fragile] bit,
  [shipment_count] bigint,
  [total_cost] decimal(28,2),
  [timed_count] bigint,
  [total_delivery_days] bigint,
  [total_squared_delivery_days] decimal(38,0),
  [on_time_count] bigint,
  [otif_count] bigint,
  [otif_base_count] bigint,
  [delivered_count] bigint,
  [fragile_count] bigint,
  [at_risk_count] bigint,
  [total_weight_kg] decimal(28,3)
) AS delta;
GO

-- Sums and counts of each cold-chain shipment's readings for each day. The analytics add these up, so that their cost does not grow with the readings.
CREATE OR ALTER VIEW dbo.[vw_rollup_temperature_daily] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex]
FROM OPENROWSET(BULK 'rollup_temperature_daily/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [reading_date] date,
  [shipment_id] varchar(256),
  [reading_count] bigint,
  [total_temperature] decimal(18,6),
  [min_temperature] float,
  [max_temperature] float,
  [total_kinetic_rate] float,
  [excursion_count] bigint,
  [seconds_out_of_range] float
) AS delta;
GO

-- How many shipments of each ship date, carrier, lane and service took how many days. The forecasts learn from it.
CREATE OR ALTER VIEW dbo.[vw_rollup_transit_daily] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex]
FROM OPENROWSET(BULK 'rollup_transit_daily/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [carrier_id] varchar(256),
  [origin] varchar(8000),
  [destination] varchar(8000),
  [service_type] varchar(256),
  [allowed_days] bigint,
  [delivered_on] date,
  [shipment_count] bigint
) AS delta;
GO

-- The forecast for each ship date, carrier, lane, service and promise, from deliveries before that date.
CREATE OR ALTER VIEW dbo.[vw_route_forecast_daily] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex]
FROM OPENROWSET(BULK 'route_forecast_daily/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_date] date,
  [carrier_id] varchar(256),
  [origin] varchar(8000),
  [destination] varchar(8000),
  [service_type] varchar(256),
  [allowed_days] bigint,
  [predicted_days] float,
  [p90_days] float,
  [late_risk] float,
  [basis] varchar(8000)
) AS delta;
GO

-- Each seller that is listed or has an order. An order counts once for each of its sellers, whose revenue is that of their own items.
CREATE OR ALTER VIEW dbo.[vw_seller_scorecard] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [seller_id]), 2) AS [seller_id_hex]
FROM OPENROWSET(BULK 'seller_scorecard/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [seller_id] varchar(256),
  [seller_state] varchar(256),
  [seller_city] varchar(1000),
  [total_orders] bigint,
  [delivered_orders] bigint,
  [canceled_orders] bigint,
  [dated_orders] bigint,
  [timed_orders] bigint,
  [on_time_orders] bigint,
  [on_time_by_day_orders] bigint,
  [late_orders] bigint,
  [overdue_orders] bigint,
  [reviewed_orders] bigint,
  [total_delivery_days] float,
  [total_delay_days] float,
  [total_late_days] float,
  [total_review_score] float,
  [revenue] decimal(28,2),
  [as_of_date] date,
  [on_time_pct] float,
  [on_time_by_day_pct] float,
  [service_level_pct] float,
  [avg_delivery_days] float,
  [avg_delay_days] float,
  [avg_late_days] float,
  [cancellation_pct] float,
  [avg_review_score] float
) AS delta;
GO

-- How many cold-chain readings each day has, in UTC.
CREATE OR ALTER VIEW dbo.[vw_sensor_days] AS
SELECT *
FROM OPENROWSET(BULK 'sensor_days/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [reading_date] date,
  [reading_count] bigint,
  [outlier_count] bigint,
  [truck_count] bigint,
  [last_reading_at] datetime2(6)
) AS delta;
GO

-- Service and spend of every shipment, by month of shipping.
CREATE OR ALTER VIEW dbo.[vw_service_monthly] AS
SELECT *
FROM OPENROWSET(BULK 'service_monthly/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [year] int,
  [month] int,
  [month_start] date,
  [shipment_count] bigint,
  [on_time_count] bigint,
  [late_count] bigint,
  [overdue_count] bigint,
  [failed_count] bigint,
  [open_count] bigint,
  [unknown_count] bigint,
  [cancelled_count] bigint,
  [service_level_pct] float,
  [timed_late_count] bigint,
  [total_days_late] decimal(28,0),
  [avg_days_late] float,
  [spend] decimal(28,2),
  [flagged_spend] decimal(28,2),
  [costed_count] bigint,
  [weighed_spend] decimal(28,2),
  [costed_weight_kg] float,
  [cost_per_kg] float,
  [co2e_kg] float,
  [co2e_count] bigint
) AS delta;
GO

-- Each cold-chain shipment as it stands now, and how well its cargo kept its temperature.
CREATE OR ALTER VIEW dbo.[vw_shipment_analytics] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [order_id]), 2) AS [order_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [origin_warehouse_id]), 2) AS [origin_warehouse_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [dest_warehouse_id]), 2) AS [dest_warehouse_id_hex]
FROM OPENROWSET(BULK 'shipment_analytics/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(256),
  [shipment_type] varchar(256),
  [status] varchar(256),
  [order_id] varchar(256),
  [origin_warehouse_id] varchar(256),
  [dest_warehouse_id] varchar(256),
  [destination_city] varchar(1000),
  [created_date] date,
  [shipment_start_time] datetime2(6),
  [shipment_end_time] datetime2(6),
  [truck_count] bigint,
  [reading_count] bigint,
  [total_temperature] decimal(28,6),
  [avg_temperature] float,
  [min_temperature] float,
  [max_temperature] float,
  [mean_kinetic_temperature] float,
  [min_threshold] float,
  [max_threshold] float,
  [temperature_deviation] float,
  [temperature_alert] bit,
  [alert_severity] varchar(256),
  [excursion_count] bigint,
  [has_excursion] bit,
  [minutes_out_of_range] float,
  [verdict] varchar(256)
) AS delta;
GO

-- The totals of the ledger, the share of them that the star covers, the as-of day and the currency. One row.
CREATE OR ALTER VIEW dbo.[vw_shipment_coverage] AS
SELECT *
FROM OPENROWSET(BULK 'shipment_coverage/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [as_of] date,
  [currency] varchar(256),
  [shipment_count] bigint,
  [on_time_count] bigint,
  [late_count] bigint,
  [overdue_count] bigint,
  [failed_count] bigint,
  [open_count] bigint,
  [unknown_count] bigint,
  [cancelled_count] bigint,
  [service_level_pct] float,
  [timed_late_count] bigint,
  [total_days_late] decimal(28,0),
  [avg_days_late] float,
  [spend] decimal(28,2),
  [flagged_spend] decimal(28,2),
  [costed_count] bigint,
  [weighed_spend] decimal(28,2),
  [costed_weight_kg] float,
  [cost_per_kg] float,
  [co2e_kg] float,
  [co2e_count] bigint,
  [star_count] bigint,
  [star_spend] decimal(28,2),
  [star_shipment_pct] float,
  [star_spend_pct] float,
  [quarantined_count] bigint,
  [quarantined_spend] decimal(28,2),
  [no_rate_count] bigint,
  [default_due_count] bigint,
  [star_note] varchar(8000)
) AS delta;
GO

-- For every shipment, the days that it was forecast to take, from what was known before its ship day. Filter on year to read only those partitions.
CREATE OR ALTER VIEW dbo.[vw_shipment_forecast] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex]
FROM OPENROWSET(BULK 'shipment_forecast/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(256),
  [shipment_date] date,
  [predicted_days] float,
  [p90_days] float,
  [late_risk] float,
  [basis] varchar(8000),
  [year] int,
  [month] int
) AS delta;
GO

-- How the forecasts of delivered shipments turned out, by month of shipping.
CREATE OR ALTER VIEW dbo.[vw_shipment_forecast_accuracy] AS
SELECT *
FROM OPENROWSET(BULK 'shipment_forecast_accuracy/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [month_start] date,
  [scored_count] bigint,
  [mae_days] float,
  [baseline_mae_days] float,
  [p90_coverage_pct] float,
  [mean_risk_pct] float,
  [late_pct] float,
  [risk_scored_count] bigint
) AS delta;
GO

-- Every shipment, flagged or not, with when it was due, how it ended and what it cost. Filter on year and month to read only those partitions.
CREATE OR ALTER VIEW dbo.[vw_shipment_ledger] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [warehouse_id]), 2) AS [warehouse_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [region_id]), 2) AS [region_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'shipment_ledger/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(256),
  [shipment_date] date,
  [date_sk] int,
  [carrier_sk] bigint,
  [warehouse_sk] bigint,
  [region_sk] bigint,
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
  [warehouse_id] varchar(256),
  [region_id] varchar(256),
  [customer_id] varchar(256),
  [origin] varchar(8000),
  [destination] varchar(8000),
  [service_type] varchar(256),
  [transport_mode] varchar(256),
  [payment_type] varchar(256),
  [priority_level] varchar(256),
  [is_fragile] bit,
  [package_weight_kg] float,
  [distance_km] float,
  [declared_value_inr] decimal(18,2),
  [created_ts] datetime2(6),
  [delivery_status] varchar(256),
  [delivery_date] date,
  [delivery_days] int,
  [promised_date] date,
  [is_late] bit,
  [scanned_on] date,
  [last_event_type] varchar(256),
  [delivered_on] date,
  [due_basis] varchar(8000),
  [due_date] date,
  [days_late] bigint,
  [outcome] varchar(8000),
  [shipment_cost] decimal(18,2),
  [currency] varchar(256),
  [spend] decimal(18,2),
  [cost_status] varchar(256),
  [co2e_kg] float,
  [dq_cost_null] bit,
  [dq_cost_non_positive] bit,
  [dq_cost_outlier] bit,
  [dq_status_invalid] bit,
  [dq_date_anomaly] bit,
  [dq_score] int,
  [dq_severity] varchar(256),
  [year] int,
  [month] int
) AS delta;
GO

-- Each unbroken stretch that a cold-chain shipment spends on one truck, with the range that it must keep. Assignments that touch or overlap make one leg, so that no reading counts twice.
CREATE OR ALTER VIEW dbo.[vw_shipment_legs] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [truck_id]), 2) AS [truck_id_hex]
FROM OPENROWSET(BULK 'shipment_legs/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(256),
  [truck_id] varchar(256),
  [start_time] datetime2(6),
  [end_time] datetime2(6),
  [min_threshold] float,
  [max_threshold] float
) AS delta;
GO

-- OPEN shipments whose risk of being late, given the days already gone, is at least riskThreshold.
CREATE OR ALTER VIEW dbo.[vw_shipments_at_risk] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [carrier_id]), 2) AS [carrier_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [customer_id]), 2) AS [customer_id_hex]
FROM OPENROWSET(BULK 'shipments_at_risk/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [shipment_id] varchar(256),
  [shipment_date] date,
  [carrier_id] varchar(256),
  [carrier_name] varchar(1000),
  [customer_id] varchar(256),
  [origin] varchar(8000),
  [destination] varchar(8000),
  [service_type] varchar(256),
  [due_date] date,
  [days_gone] bigint,
  [late_risk] float,
  [expected_date] date,
  [basis] varchar(8000),
  [spend] decimal(18,2)
) AS delta;
GO

-- Each order that is in both sources, with how late it was.
CREATE OR ALTER VIEW dbo.[vw_staging_logistics_fact] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [order_id]), 2) AS [order_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [warehouse_id]), 2) AS [warehouse_id_hex]
FROM OPENROWSET(BULK 'staging_logistics_fact/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [order_id] varchar(256),
  [delivery_time_delta_days] int,
  [is_late_delivery] bit,
  [shipping_cost] decimal(18,2),
  [warehouse_id] varchar(256),
  [order_country] varchar(1000),
  [order_date] date,
  [expected_delivery_date] date,
  [actual_delivery_date] date,
  [shipping_mode] varchar(256),
  [order_status] varchar(256),
  [customer_segment] varchar(256),
  [category_name] varchar(1000),
  [department_name] varchar(1000),
  [order_item_quantity] bigint
) AS delta;
GO

-- Each state that a subject's readings, windows and limits have been in since a decision on it came in. The row with the lowest key is what the decision saw. No row leaves, so a rebuild or a withdrawal keeps that.
CREATE OR ALTER VIEW dbo.[vw_temperature_decision_evidence] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [subject_id]), 2) AS [subject_id_hex]
FROM OPENROWSET(BULK 'temperature_decision_evidence/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [evidence_sk] bigint,
  [subject_id] varchar(256),
  [decision_hash] varchar(8000),
  [evidence_hash] varchar(8000)
) AS delta;
GO

-- Each unbroken stretch in which a reading of any of a subject's sensors is above its range, or below it.
CREATE OR ALTER VIEW dbo.[vw_temperature_excursions] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [subject_id]), 2) AS [subject_id_hex]
FROM OPENROWSET(BULK 'temperature_excursions/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [subject_type] varchar(256),
  [subject_id] varchar(256),
  [direction] varchar(8000),
  [started_at] datetime2(6),
  [ended_at] datetime2(6),
  [minutes] float,
  [peak_temperature] float
) AS delta;
GO

-- Each unbroken run of one sensor's readings that are all within, above or below a subject's range, cut at midnight (UTC) and at the ends of a window. The verdicts add these up, so that their cost does not grow with the readings.
CREATE OR ALTER VIEW dbo.[vw_temperature_runs] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [subject_id]), 2) AS [subject_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [device_id]), 2) AS [device_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [sensor_id]), 2) AS [sensor_id_hex]
FROM OPENROWSET(BULK 'temperature_runs/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [reading_date] date,
  [subject_type] varchar(256),
  [subject_id] varchar(256),
  [device_type] varchar(256),
  [device_id] varchar(256),
  [window_start] datetime2(6),
  [sensor_id] varchar(256),
  [state] varchar(256),
  [first_reading_at] datetime2(6),
  [last_reading_at] datetime2(6),
  [started_at] datetime2(6),
  [ended_at] datetime2(6),
  [reading_count] bigint,
  [min_temperature] float,
  [max_temperature] float,
  [last_temperature] float,
  [held_seconds] float,
  [degree_seconds] float,
  [kinetic_seconds] float,
  [checksum] bigint,
  [is_recent] bit
) AS delta;
GO

-- Whether each shipment, and each logger that has no assignment, kept its temperature, with the figures behind that and the latest decision on it.
CREATE OR ALTER VIEW dbo.[vw_temperature_verdicts] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [subject_id]), 2) AS [subject_id_hex]
FROM OPENROWSET(BULK 'temperature_verdicts/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [subject_type] varchar(256),
  [subject_id] varchar(256),
  [verdict] varchar(256),
  [reason] varchar(8000),
  [min_threshold] float,
  [max_threshold] float,
  [reading_count] bigint,
  [min_temperature] float,
  [max_temperature] float,
  [minutes_above] float,
  [minutes_below] float,
  [longest_excursion_minutes] float,
  [coverage_pct] float,
  [longest_gap_minutes] float,
  [mean_temperature] float,
  [mean_kinetic_temperature] float,
  [decision] varchar(8000),
  [decided_by] varchar(8000),
  [decided_at] datetime2(6),
  [is_decision_stale] bit,
  [started_at] datetime2(6),
  [ended_at] datetime2(6),
  [covered_until] datetime2(6),
  [conflict_count] bigint,
  [is_under_way] bit,
  [allowed_minutes] float,
  [freeze_limit] float,
  [heat_limit] float,
  [range_source] varchar(1000),
  [range_type] varchar(256)
) AS delta;
GO

-- Each unbroken stretch in which one truck or logger watches a subject, with the subject's limits. Assignments that touch or overlap make one window. A subject that has no window has one row, without a device.
CREATE OR ALTER VIEW dbo.[vw_temperature_windows] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [subject_id]), 2) AS [subject_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [shipment_id]), 2) AS [shipment_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [device_id]), 2) AS [device_id_hex]
FROM OPENROWSET(BULK 'temperature_windows/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [subject_type] varchar(256),
  [subject_id] varchar(256),
  [shipment_id] varchar(256),
  [device_type] varchar(256),
  [device_id] varchar(256),
  [start_time] datetime2(6),
  [end_time] datetime2(6),
  [is_under_way] bit,
  [is_open] bit,
  [judged_as_of] datetime2(6),
  [range_source] varchar(1000),
  [range_type] varchar(256),
  [min_threshold] float,
  [max_threshold] float,
  [allowed_minutes] float,
  [freeze_limit] float,
  [heat_limit] float
) AS delta;
GO

-- Each order that has no delivery, as of the as-of day. Empty while there is no such day.
CREATE OR ALTER VIEW dbo.[vw_undelivered_orders] AS
SELECT *,
  CONVERT(varchar(512), CONVERT(varbinary(256), [order_id]), 2) AS [order_id_hex],
  CONVERT(varchar(512), CONVERT(varbinary(256), [warehouse_id]), 2) AS [warehouse_id_hex]
FROM OPENROWSET(BULK 'undelivered_orders/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
  [order_id] varchar(256),
  [warehouse_id] varchar(256),
  [order_country] varchar(1000),
  [order_date] date,
  [expected_delivery_date] date,
  [category_name] varchar(1000),
  [as_of_date] date,
  [is_overdue] bit,
  [days_overdue] int
) AS delta;
GO
