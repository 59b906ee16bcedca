histories as (
  select
    *,
    version > coalesce(max(version) filter (status not in {{ ended_statuses }}) over (partition by shipment_id), 0) as has_ended
  from silver.coldchain_shipments
),

shipments as (
  select
    shipment_id,
    bool_or(is_current) as is_current,
    arg_max_null(shipment_type, version) as shipment_type,
    arg_max_null(shipment_start_time, version) as started_at,
    -- Cargo that is returned after its delivery left the truck then. After a failed delivery it stays on.
    coalesce(
      arg_max_null(shipment_end_time, version),
      min(effective_start_timestamp) filter (has_ended and status = 'DELIVERED'),
      max(effective_start_timestamp) filter (has_ended)
    ) as ended_at,
    coalesce(arg_max_null(created_at, version), min(effective_start_timestamp)) as created_at
  from histories
  group by shipment_id
),

assigned_loggers as (from silver.logger_assignments where not is_cancelled),

logger_spans as (
  select logger_id, min(first_reading_at) as first_reading_at, max(last_reading_at) as last_reading_at
  from gold.logger_days
  group by logger_id
),

subjects as (
  select
    'SHIPMENT' as subject_type,
    shipment_id as subject_id,
    shipment_type,
    started_at,
    ended_at,
    created_at,
    is_current is not null and ended_at is null as is_under_way
  from shipments
  full join (select distinct shipment_id from assigned_loggers) using (shipment_id)
  -- A deleted shipment has a history without a current row.
  where coalesce(is_current, true)
  union all by name
  select 'LOGGER' as subject_type, logger_id as subject_id, false as is_under_way
  from logger_spans
  anti join assigned_loggers using (logger_id)
)
