import { choice, count, date, dateRange, number, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { DomainPages, Page, Panel } from '../../../shared/serve/dashboard/layout/page.js';
import type { Field } from '../../../shared/serve/dashboard/layout/protocol.js';
import { MEASURES, TRUCKS, co2, co2e, co2PerKm, deliveryCount, distance, duration, economy, late } from './data.js';
import { measures, rollup, rollupByDay, speed, toDeliveries } from './data.js';

const totals: Panel = {
  id: 'totals',
  title: 'Fleet',
  from: rollup,
  sql: `select *, printf('%.1f%% arrived late', late_pct) as lateness, printf('%.2f kg a kilometre', co2_efficiency_kg_per_km) as intensity,
      printf('%.1f%% of trips measured', measured_pct) as coverage, 'From fuel, well to wheel' as basis,
      printf('At %.1f km/h', avg_speed_kmh) as pace
    from (select ${MEASURES} from data where dimension = 'region')`,
  view: {
    kind: 'tiles',
    fields: [
      { ...deliveryCount, note: 'lateness' },
      { ...duration, note: 'pace' },
      distance,
      { ...economy, note: 'coverage' },
      { ...co2, note: 'intensity' },
      { ...co2e, note: 'basis' },
    ],
  },
};

function byTruck(key: string, name: Field, value: Field, title: string, subtitle: string): Panel {
  return {
    id: key,
    title,
    subtitle,
    width: 'third',
    empty: 'This needs the trucks’ details.',
    from: rollup,
    sql: `from (select ${name.key}, ${MEASURES} from data join ${TRUCKS} using (member) where dimension = 'truck' group by all)
      qualify bool_or(${name.key} <> 'UNKNOWN') over () order by ${value.key} desc, ${name.key}`,
    view: { kind: 'ranking', name, value },
    extra: measures.filter((field) => field !== value),
    drill: toDeliveries({ [key]: name.key }),
  };
}

const regions = `from (
    select member as region, ${MEASURES}, ratio(sum(traffic_index_sum), sum(traffic_count)) as avg_traffic_index
    from data where dimension = 'region' group by member
  ) order by delivery_count desc, region`;
const region = text('region', 'Region');
const traffic = number('avg_traffic_index', 'Traffic index', { digits: 2 });

const page: Page = {
  id: 'fleet',
  title: 'Fleet',
  description: 'Deliveries, fuel and emissions by driver, truck and region.',
  dates: dateRange('Pickup date', 'gold.enriched_delivery_performance', 'delivery_date'),
  filters: [
    choice('driver', 'Driver', 'gold.fleet_driver_performance', 'driver_id', 'coalesce(driver_name, driver_id)'),
    choice('model', 'Truck model', TRUCKS, 'truck_model'),
    choice('standard', 'Emission standard', TRUCKS, 'emission_standard'),
    choice('region', 'Region', 'gold.fleet_region_performance', 'region'),
  ],
  panels: [
    totals,
    {
      id: 'trend',
      title: 'Deliveries by day',
      width: 'full',
      from: rollupByDay,
      sql: `select *, delivery_count - late_count as other_count from (
          select delivery_month as delivery_date, ${MEASURES} from data where dimension = 'region' group by all
        ) where delivery_date is not null order by delivery_date`,
      view: {
        kind: 'trend',
        x: date('delivery_date', 'Pickup date'),
        stacked: true,
        series: [count('other_count', 'On time or under way'), count('late_count', 'Late', { colour: 'warn' })],
      },
      extra: [distance, economy, co2],
      drill: toDeliveries({ day: 'delivery_date' }),
    },
    byTruck('model', text('truck_model', 'Truck model'), economy, 'Economy by truck model', 'Higher is better'),
    byTruck('standard', text('emission_standard', 'Standard'), co2PerKm, 'CO₂ by emission standard', 'Lower is better'),
    byTruck(
      'maintenance',
      text('maintenance_status', 'Maintenance'),
      economy,
      'Economy by maintenance',
      'Higher is better',
    ),
    {
      id: 'traffic',
      title: 'Traffic against speed',
      subtitle: 'By region. A larger circle has more deliveries',
      width: 'third',
      empty: 'This needs locations with a traffic index.',
      from: rollup,
      sql: `from (${regions}) where avg_traffic_index is not null`,
      view: { kind: 'scatter', name: region, x: traffic, y: speed, size: deliveryCount },
      extra: [late, economy],
      drill: toDeliveries({ region: 'region' }),
    },
    {
      id: 'regions',
      title: 'Regions',
      subtitle: 'By destination',
      width: 'two-thirds',
      from: rollup,
      sql: regions,
      view: {
        kind: 'table',
        fields: [region, traffic, ...measures.filter((field) => field !== co2PerKm && field !== distance)],
      },
      drill: toDeliveries({ region: 'region' }),
    },
    {
      id: 'drivers',
      title: 'Drivers',
      width: 'full',
      from: rollup,
      sql: `from (
          select member as driver_id, coalesce(driver_name, member) as driver, experience_level, ${MEASURES}
          from data left join (select driver_id as member, driver_name, experience_level from gold.fleet_driver_performance) using (member)
          where dimension = 'driver' group by all
        ) order by delivery_count desc, driver_id`,
      view: { kind: 'table', fields: [text('driver', 'Driver'), text('experience_level', 'Experience'), ...measures] },
      drill: toDeliveries({ driver: 'driver_id' }),
    },
    {
      id: 'trucks',
      title: 'Trucks',
      subtitle: 'The least economical first',
      width: 'full',
      from: rollup,
      sql: `select *, if(maintenance_status = 'OVERDUE', 'bad', null) as tone from (
          select member as truck_id, truck_model, emission_standard, maintenance_status, ${MEASURES}
          from data join ${TRUCKS} using (member) where dimension = 'truck' group by all
        ) order by fuel_efficiency_km_per_liter, truck_id`,
      view: {
        kind: 'table',
        fields: [
          text('truck_id', 'Truck'),
          text('truck_model', 'Model'),
          text('emission_standard', 'Standard'),
          text('maintenance_status', 'Maintenance', { tone: 'tone' }),
          ...measures,
        ],
      },
      drill: toDeliveries({ truck: 'truck_id' }),
    },
    {
      id: 'overdue',
      title: 'Overdue for maintenance',
      subtitle: 'Counted to the fleet’s latest delivery, so idle trucks are here too',
      width: 'full',
      empty: 'No truck with a known maintenance date is overdue.',
      from: {
        sql: 'from gold.fleet_truck_performance',
        filters: { model: `coalesce(truck_model, 'UNKNOWN')`, standard: `coalesce(emission_standard, 'UNKNOWN')` },
      },
      sql: `from data where maintenance_status = 'OVERDUE' order by days_since_maintenance desc, truck_id`,
      view: {
        kind: 'table',
        fields: [
          text('truck_id', 'Truck'),
          text('truck_model', 'Model'),
          date('last_maintenance_date', 'Last serviced'),
          count('days_since_maintenance', 'Since then', { unit: 'days' }),
          date('latest_delivery_date', 'Latest delivery'),
        ],
      },
    },
  ],
};

export const fleetPages: DomainPages = {
  domain: 'fleet',
  pages: [page],
  optionalSources: ['dead_letter_events'],
  headline: { ...totals, subtitle: 'All dates' },
  findings: [
    `select 'warn' as tone, 'Trucks are drifting from their usual figures' as finding, 'at-risk' as page,
       string_agg(truck_id, ', ' order by truck_id) as detail
     from gold.fleet_truck_health where is_drifting having count(*) > 0`,
    `select 'warn' as tone, 'Trucks are overdue for maintenance' as finding, 'fleet' as page,
       printf('%d in all; %s has gone %d days without', count(*), first(truck_id order by days_since_maintenance desc, truck_id),
         max(days_since_maintenance)) as detail
     from gold.fleet_truck_performance where maintenance_status = 'OVERDUE' having count(*) > 0`,
  ],
};
