import { readFileSync } from 'node:fs';
import { count, date, number, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Drill, Selection } from '../../../shared/serve/dashboard/layout/page.js';

const DELIVERIES = 'gold.enriched_delivery_performance';
const ROLLUP = 'gold.rollup_fleet_monthly';

/** The models' own sums and ratios, which add up any rows of the rollup. */
export const MEASURES = readFileSync(new URL('../fragments/measures.sql', import.meta.url), 'utf8');

/** A truck's maintenance status is its present one, whatever dates are chosen. */
export const TRUCKS = `(
  select truck_id as member, coalesce(truck_model, 'UNKNOWN') as truck_model,
    coalesce(emission_standard, 'UNKNOWN') as emission_standard, maintenance_status, days_since_maintenance
  from gold.fleet_truck_performance
)`;

const deliveries: Selection = {
  sql: `select deliveries.*, trucks from ${DELIVERIES} as deliveries
    left join ${TRUCKS} as trucks on member = coalesce(truck_id, 'UNKNOWN')`,
  filters: {
    date: 'delivery_date',
    driver: `coalesce(driver_id, 'UNKNOWN')`,
    truck: `coalesce(truck_id, 'UNKNOWN')`,
    region: `coalesce(region, 'UNKNOWN')`,
    model: 'trucks.truck_model',
    standard: 'trucks.emission_standard',
    maintenance: 'trucks.maintenance_status',
  },
};

/** The stored rollup, or under a filter the same sums over the chosen deliveries. */
export const rollup: Dataset = [{ sql: `from ${ROLLUP}` }, { model: ROLLUP, inputs: { [DELIVERIES]: deliveries } }];

/** The rollup, with days in the place of its months. */
export const rollupByDay: Dataset = {
  model: ROLLUP,
  inputs: {
    [DELIVERIES]: { ...deliveries, sql: `select * replace (delivery_date as delivery_month) from (${deliveries.sql})` },
  },
};

export const deliveryCount = count('delivery_count', 'Deliveries');
export const late = percent('late_pct', 'Late');
export const duration = number('avg_delivery_duration_hours', 'Mean duration', { unit: 'h' });
export const speed = number('avg_speed_kmh', 'Mean speed', { unit: 'km/h' });
export const distance = count('total_distance_km', 'Distance', { unit: 'km' });
export const economy = number('fuel_efficiency_km_per_liter', 'Fuel economy', { unit: 'km/L', digits: 2 });
export const co2 = count('total_co2_emitted_kg', 'CO₂', { unit: 'kg' });
export const co2PerKm = number('co2_efficiency_kg_per_km', 'CO₂ intensity', { unit: 'kg/km', digits: 2 });
export const co2e = count('co2e_kg', 'CO₂e', { unit: 'kg' });
const measured = percent('measured_pct', 'Measured');
export const measures = [deliveryCount, late, duration, speed, distance, economy, measured, co2, co2PerKm];

export function toDeliveries(keys: Drill['keys']): Drill {
  const fields = [
    text('delivery_id', 'Delivery'),
    date('delivery_date', 'Picked up'),
    text('delivery_status', 'Status'),
    text('driver', 'Driver'),
    text('truck_id', 'Truck'),
    text('delivery_location_name', 'Destination'),
    number('delivery_duration_hours', 'Duration', { unit: 'h' }),
    count('minutes_late', 'Late by', { unit: 'min' }),
    count('trip_distance_km', 'Distance', { unit: 'km' }),
    economy,
    co2,
    text('telemetry', 'Telemetry'),
  ];
  const sql = `select *, coalesce(driver_name, driver_id) as driver,
      case when reading_count = 0 then 'None' when has_partial_telemetry then 'Partial' else 'Full' end as telemetry
    from data order by pickup_ts desc, delivery_id`;
  const view = { kind: 'table', fields } as const;
  return {
    title: 'Deliveries',
    keys,
    panels: [
      {
        id: 'deliveries',
        title: 'Deliveries',
        subtitle: 'The latest first',
        width: 'full',
        from: deliveries,
        sql,
        view,
      },
    ],
  };
}
