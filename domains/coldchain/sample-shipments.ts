import { PER_BLOCK, idSql } from './sample-references.js';

/** Trips shrink in a period shorter than this, so that each truck still fits its two or three. */
export const USUAL_DAYS = 14;

/** A point in a shipment's trip: 0 is its departure, and 1 its arrival. */
export const tripTime = (progress: string): string =>
  `departs + to_seconds(round(trip_seconds * (${progress}))::bigint)`;

/**
 * One row for each shipment, which follows from its place `i` in its block. The first 60 have ended, in two shifts of
 * trucks 0 to 39; the other 40 are open on those trucks when the period ends. Trucks 40 to 49 each take over one load.
 */
export function shipmentsSql(blocks: number, firstDay: string, days: number): string {
  return `
    with planned as (
      select
        n,
        n % ${PER_BLOCK.shipments} as i,
        n // ${PER_BLOCK.shipments} * ${PER_BLOCK.trucks} as first_truck,
        row_number() over (partition by n // ${PER_BLOCK.shipments} order by chance(n, 'type'), n) as type_rank,
        floor(chance(n, 'route') * 10)::int as origin,
        [1, 8, 3, 5, 9, 2, 5, 0, 7, 1][1 + origin] as destination
      from range(${blocks * PER_BLOCK.shipments}) as numbers(n)
    )
    select
      n, i, origin, destination,
      finish.city as destination_city,
      [start.latitude, start.longitude, finish.latitude, finish.longitude]::double[] as route,
      case when type_rank <= 30 then 'Refrigerated' when type_rank <= 45 then 'Frozen' when type_rank <= 55 then 'Pharmaceutical'
        when type_rank <= 75 then 'Perishable' when type_rank <= 95 then 'Ambient' else 'Dry Goods' end as shipment_type,
      case when i < 50 then 'Delivered' when i < 55 then 'Cancelled' when i < 58 then 'Returned' when i < 60 then 'Failed Delivery'
        when i < 75 then 'In Transit' when i < 87 then 'Out for Delivery' when i < 95 then 'Assigned' else 'Created' end as final_status,
      final_status not in ('Created', 'Assigned', 'Cancelled') as has_left,
      first_truck + if(i < 60, i % 40, i - 60) as truck,
      if(i < 50 and i % 5 = 0, first_truck + 40 + i // 5, null) as relief_truck,
      n // ${PER_BLOCK.shipments} * ${PER_BLOCK.drivers} + truck % ${PER_BLOCK.drivers} as driver,
      ${Math.min(1, days / USUAL_DAYS)}::double as pace,
      -- About 45 km/h as the crow flies.
      pace * 8600 * sqrt(pow(route[1] - route[3], 2) + pow(route[2] - route[4], 2)) as trip_seconds,
      case when i < 60 then 1 when i < 75 then 0.3 + 0.5 * chance(n, 'progress') when i < 87 then 0.95
        when i < 95 then -0.1 else -0.3 end as reached,
      timestamp '${firstDay}' + to_seconds(floor(case
        when i < 60 then ${days * 86_400} * (if(i < 40, 0.05, 0.47) + 0.3 * chance(n, 'departure'))
        else ${days * 86_400 - 1} - reached * trip_seconds
      end)::bigint) as departs,
      ${tripTime('-0.4')} as created_at
    from planned
    join cities as start on start.city_number = origin
    join cities as finish on finish.city_number = destination`;
}

/** Each status that a shipment has passed through, oldest first. */
export const UPDATES_SQL = `
  with steps(status, progress, only_for) as (
    values
      ('Created', -0.4, null), ('Assigned', -0.2, null), ('Cancelled', -0.1, ['Cancelled']), ('In Transit', 0, null),
      ('Out for Delivery', 0.9, null), ('Failed Delivery', 0.96, ['Failed Delivery', 'Returned']),
      ('Delivered', 1, ['Delivered']), ('Returned', 1, ['Returned'])
  )
  select
    ${idSql('SHP', 'n')} as shipment_id,
    ${idSql('ORD', 'n')} as order_id,
    shipment_type,
    status,
    ${tripTime('progress')} as updated_at,
    created_at,
    ${idSql('WH', 'origin')} as origin_warehouse_id,
    ${idSql('WH', '10 + destination')} as dest_warehouse_id,
    destination_city,
    if(status = 'Created', null, ${idSql('DRV', 'driver')}) as assigned_driver_id,
    if(status = 'Created', null, ${idSql('TRK', 'if(progress > 0.5, coalesce(relief_truck, truck), truck)')}) as assigned_truck_id,
    if(progress >= 0, departs, null) as shipment_start_time,
    if(progress = 1, updated_at, null) as shipment_end_time,
    (${tripTime('0.95')})::date as expected_delivery_date,
    if(status = 'Delivered', updated_at::date, null) as actual_delivery_date
  from shipments
  join steps on progress <= if(final_status = 'Cancelled', -0.1, reached) and coalesce(list_contains(only_for, final_status), true)
  order by updated_at, n`;

/** 120 for each block: one for each of 95 shipments, 10 changes of truck, and 15 withdrawn before departure. */
export const ASSIGNMENTS_SQL = `
  with legs as (
    select *, truck as carrier, 0 as leaves, if(relief_truck is null, 1, 0.5) as arrives, final_status = 'Cancelled' as is_cancelled
    from shipments where final_status <> 'Created'
    union all select *, relief_truck, 0.5, 1, false from shipments where relief_truck is not null
    union all select *, truck + 1, 0, 1, true from shipments where i < 45 and i % 3 = 1
  )
  select
    ${idSql('ASG', 'row_number() over (order by n, is_cancelled desc, leaves) - 1')} as assignment_id,
    ${idSql('SHP', 'n')} as shipment_id,
    ${idSql('TRK', 'carrier')} as truck_id,
    ${tripTime('leaves')} as start_time,
    if(reached = 1, ${tripTime('arrives')}, null) as end_time,
    ${idSql('DRV', 'driver')} as driver_id,
    case when is_cancelled then 'Cancelled' when reached = 1 then 'Completed' else 'Active' end as status
  from legs
  order by n, is_cancelled desc, leaves`;
