/*
description: >-
  Each truck's engine temperature and fuel per km on its last five trips, against its own earlier trips of the last
  year. It is a warning, and predicts no breakdown.
kind: full
grain: [truck_id]
columns:
  is_drifting: Either has risen by more than chance explains, and by fleet.driftCelsius or fleet.driftFuelPct. Null until one has ten trips
  reason: What has risen, or why the truck cannot be judged; null for a steady one
  trip_count: Its last trips with a temperature or a fuel figure, up to 100. Cancelled ones do not count
  recent_engine_temp_celsius: The median of the last five trips' mean temperatures
  usual_engine_temp_celsius: The median of the older half of the trips before those, or of the oldest ten if that is more
  recent_liters_per_100_km: Likewise for fuel, without trips that have partial telemetry
  usual_liters_per_100_km: Likewise
alerts: |
  select truck_id as key, 'Truck ' || truck_id || ' is drifting from its usual figures' as title, reason as detail
  from gold.fleet_truck_health
  where is_drifting
*/
with trips as (
  select
    truck_id,
    (pickup_ts, delivery_id) as place,
    unnest(['heat', 'fuel']) as measure,
    unnest([
      avg_engine_temp_celsius,
      if(not has_partial_telemetry and trip_distance_km > 0, 100 * nullif(total_fuel_used_liters, 0) / trip_distance_km, null)
    ]) as value
  from gold.enriched_delivery_performance
  where truck_id is not null and not is_cancelled and delivery_date >= (
    select max(delivery_date) - 365 from gold.enriched_delivery_performance where reading_count > 0
  )
),

series as (
  select truck_id, measure, max_by(value, place, 100) as newest_first
  from trips
  where value is not null
  group by all
),

compared as (
  select
    truck_id,
    measure,
    len(newest_first) as trips,
    -- The oldest trips are the yardstick, so that a slow drift does not carry it along.
    least(trips - 5, greatest(10, (trips - 5) // 2)) as usual_trips,
    list_median(newest_first[:5]) as recent,
    if(trips >= 10, list_median(newest_first[-usual_trips:]), null) as usual,
    -- A standard deviation, from the steps between trips, which neither a drift nor one wild trip inflates.
    list_median([abs(newest_first[i] - newest_first[i + 1]) for i in range(1, trips)]) / 0.954 as scatter
  from series
),

judged as (
  select
    *,
    -- A few trips may look steady by luck, so no truck is taken for steadier than the fleet's middle one.
    greatest(scatter, median(scatter) over (partition by measure)) * 1.25 * sqrt(1 / 5 + 1 / greatest(usual_trips, 1)) as noise,
    if(measure = 'heat', {{ settings.fleet.driftCelsius }}, usual * {{ settings.fleet.driftFuelPct }} / 100) as least_rise,
    if(usual is null, null, recent - usual >= greatest(3 * noise, least_rise)) as has_risen
  from compared
)

select
  truck_id,
  bool_or(has_risen) as is_drifting,
  if(
    is_drifting is null,
    'Too few trips to judge: ' || coalesce(max(trips), 0) || ' of the 10 needed have readings.',
    string_agg(
      if(
        measure = 'heat',
        format('The engine ran at {:.1f} °C on its last five trips, against {:.1f} °C before.', recent, usual),
        format('It used {:.1f} litres per 100 km on its last five trips, against {:.1f} before.', recent, usual)
      ),
      ' ' order by measure desc
    ) filter (has_risen)
  ) as reason,
  coalesce(max(trips), 0)::bigint as trip_count,
  round(max(recent) filter (measure = 'heat'), 2) as recent_engine_temp_celsius,
  round(max(usual) filter (measure = 'heat'), 2) as usual_engine_temp_celsius,
  round(max(recent) filter (measure = 'fuel'), 2) as recent_liters_per_100_km,
  round(max(usual) filter (measure = 'fuel'), 2) as usual_liters_per_100_km
from gold.fleet_truck_performance
left join judged using (truck_id)
where truck_id <> 'UNKNOWN'
group by truck_id
