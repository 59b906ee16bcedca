import { expect, test } from 'vitest';
import { fleet } from '../../../domains/fleet/index.js';
import { fleetLake, jsonLines, plan, reading, update } from './support.js';

const DIMENSIONS = {
  'drivers.csv': 'driver_id,driver_name,experience_level\nA,Driver A,Senior\n',
  'trucks.csv':
    'truck_id,truck_model,emission_standard,last_maintenance_date\nT1,Gaur,BS-VI,2025-07-14\nT2,Yak,BS-III,2025-07-13\n',
  'locations.csv': 'location_name,region,traffic_index\nPune,West,6\nSurat,West,3\n',
};

const EVENTS = {
  'fleet_events.json': jsonLines(
    update('D1', 'Delayed', { actual_delivery_time: '2026-01-10T12:30:00Z' }),
    plan('D1', {
      driver_id: 'A',
      truck_id: 'T1',
      delivery_time: '2026-01-10T12:00:00Z',
      trip_distance_km: 200,
      cargo_weight_ton: 10,
      location: 'PUNE',
    }),
    plan('D2', {
      driver_id: 'A',
      truck_id: 'T2',
      pickup_time: '2025-12-31T23:00:00Z',
      delivery_time: '2026-01-01T01:00:00Z',
      trip_distance_km: 100,
      delivery_location: 'Surat',
    }),
    update('D2', 'In Transit', { truck_id: 'T1' }),
    update('D2', 'Completed', { actual_delivery_time: '2026-01-01T00:30:00Z' }),
    // No readings, no arrival, and a driver and a place that are not on file.
    plan('D3', {
      driver_id: 'Z',
      truck_id: 'T2',
      delivery_time: '2026-01-10T11:00:00Z',
      trip_distance_km: 300,
      location: 'Atlantis',
    }),
    update('D4', 'Completed'),
    plan('D5', { event_type: 'Invoice' }),
  ),
  'truck_events.json': jsonLines(
    reading('D1', 1, { speed: 40, fuel_used: 30, co2_emitted: 80, engine_temp: 90 }),
    // Exactly half of the trip after the first, which is enough.
    reading('D1', 136, {
      speed: 61,
      fuel_used: 20,
      co2_emitted: 54,
      engine_temp: 104.126,
      alert_type: 'HighEngineTemp',
    }),
    reading('D1', 1, { speed: 40, fuel_used: 30, co2_emitted: 80, engine_temp: 90 }),
    reading('D2', 1, { speed: 70, fuel_used: 50, co2_emitted: 130 }),
    reading('D2', 80),
    reading('D9', 1, { speed: 10, fuel_used: 1 }),
  ),
};

test('deliveries, their dimensions and the aggregates match answers worked out on paper', async () => {
  const lake = await fleetLake();
  await lake.run({ ...EVENTS, ...DIMENSIONS });

  expect(
    await lake.values(`
      select delivery_id, delivery_status, truck_id, delivery_duration_hours, avg_speed_kmh, max_engine_temp_celsius,
        total_fuel_used_liters, total_co2_emitted_kg, fuel_efficiency_km_per_liter, co2_efficiency_kg_per_km
      from silver.delivery_summary order by 1`),
  ).toEqual([
    ['D1', 'DELAYED', 'T1', 4.5, 50.5, 104.13, 50, 134, 4, 0.67],
    ['D2', 'COMPLETED', 'T1', 1.5, 70, null, 50, 130, 2, 1.3],
    ['D3', 'SCHEDULED', 'T2', 3, null, null, null, null, null, null],
    ['D4', 'COMPLETED', null, null, null, null, null, null, null, null],
  ]);
  expect(
    await lake.values(`
      select delivery_date, driver_name, truck_model, delivery_location_name, region, co2_g_per_tonne_km, minutes_late
      from gold.enriched_delivery_performance order by delivery_id`),
  ).toEqual([
    ['2026-01-10', 'Driver A', 'Gaur', 'Pune', 'West', 67, 30],
    ['2025-12-31', 'Driver A', 'Gaur', 'Surat', 'West', null, 0],
    ['2026-01-10', null, 'Yak', 'Atlantis', null, null, null],
    [null, null, null, null, null, null, null],
  ]);
  // Means of the deliveries' own figures would give 60.25 km/h and 0.985 kg/km.
  expect(
    await lake.values(`
      select driver_id, delivery_count, late_pct, avg_delivery_duration_hours, avg_speed_kmh, total_distance_km,
        fuel_efficiency_km_per_liter, co2_efficiency_kg_per_km, co2_g_per_tonne_km, alert_count
      from gold.fleet_driver_performance order by 1`),
  ).toEqual([
    ['A', 2, 50, 3, 57, 300, 3, 0.88, 67, 1],
    ['UNKNOWN', 1, null, null, null, null, null, null, null, 0],
    ['Z', 1, null, 3, null, 300, null, null, null, 0],
  ]);
  expect(
    await lake.values(
      'select truck_id, days_since_maintenance, maintenance_status from gold.fleet_truck_performance order by 1',
    ),
  ).toEqual([
    ['T1', 180, 'OK'],
    ['T2', 181, 'OVERDUE'],
    ['UNKNOWN', null, 'UNKNOWN'],
  ]);
  expect(
    await lake.values('select region, delivery_count, avg_traffic_index from gold.fleet_region_performance order by 1'),
  ).toEqual([
    ['UNKNOWN', 2, null],
    ['West', 2, 4.5],
  ]);
  expect(await lake.values(fleet.headline)).toEqual([[4, 600, 3, 50, 0.264, expect.closeTo(0.318183, 9), 1]]);
  expect(await lake.values('select rejection_reason, rejection_detail from bronze.rejected_records')).toEqual([
    ['SCHEMA_VALIDATION_FAILED', 'event_type is neither FleetEvent nor FleetUpdateEvent: Invoice'],
  ]);
});

test('impossible readings, cancelled trips and partial telemetry flatter no figure, and idle trucks fall due', async () => {
  const lake = await fleetLake({ fleet: { co2eKgPerLitre: 2 } });
  const trip = (id: string, trip_distance_km: number, fields: object = {}) =>
    plan(id, { truck_id: 'T9', delivery_time: '2026-01-10T10:00:00Z', trip_distance_km, ...fields });
  await lake.run({
    'trucks.csv': DIMENSIONS['trucks.csv'],
    'fleet_events.json': jsonLines(
      trip('whole', 120),
      trip('partial', 300),
      trip('silent', 80),
      trip('called off', 700, { delivery_status: 'canceled' }),
      trip('long ago', 0, { truck_id: 'T2', pickup_time: '2025-08-01T08:00:00Z', delivery_time: null }),
    ),
    'truck_events.json': jsonLines(
      reading('whole', 0, { speed: 0, fuel_used: 0, co2_emitted: 0, engine_temp: 80 }),
      reading('whole', 10, { speed: 250.1, fuel_used: 9, engine_temp: 140, alert_type: 'Speeding' }),
      reading('whole', 20, { speed: -1, co2_emitted: -3 }),
      reading('whole', 90, { speed: 250, fuel_used: 40, co2_emitted: 90, engine_temp: 90 }),
      reading('partial', 0, { fuel_used: 3, co2_emitted: 7 }),
      reading('partial', 59, { fuel_used: 3, co2_emitted: 7 }),
      reading('partial', 110, { fuel_used: -0.1 }),
      reading('called off', 0, { fuel_used: 1 }),
      reading('called off', 100, { fuel_used: 1 }),
    ),
  });

  expect(
    await lake.values(`
      select delivery_id, reading_count, alert_count, avg_speed_kmh, max_engine_temp_celsius, has_partial_telemetry, co2e_kg
      from silver.delivery_summary where delivery_id in ('whole', 'partial', 'silent') order by 1`),
  ).toEqual([
    ['partial', 2, 0, null, null, true, 12],
    ['silent', 0, 0, null, null, false, null],
    ['whole', 2, 0, 125, 90, false, 80],
  ]);
  const figures = `total_distance_km, total_duration_hours, fuel_efficiency_km_per_liter, co2_efficiency_kg_per_km, co2e_kg, measured_count`;
  for (const table of ['driver', 'truck', 'region']) {
    expect(
      await lake.values(`select ${figures} from gold.fleet_${table}_performance where delivery_count > 1`),
      table,
    ).toEqual([[500, 6, 3, 0.75, 96, 1]]);
  }
  expect(
    await lake.values(
      'select truck_id, delivery_count, round(measured_pct), days_since_maintenance, maintenance_status from gold.fleet_truck_performance order by 1',
    ),
  ).toEqual([
    ['T1', 0, null, 180, 'OK'],
    ['T2', 1, 0, 181, 'OVERDUE'],
    ['T9', 4, 33, null, 'UNKNOWN'],
  ]);
  expect(
    await lake.values('select rejection_reason, rejection_detail from bronze.rejected_records order by source_row'),
  ).toEqual([
    ['OUTLIER_DETECTED', 'The speed 250.1 is outside 0 to 250 km/h'],
    ['OUTLIER_DETECTED', 'The speed -1.0 is outside 0 to 250 km/h; The CO₂ -3.0 is negative'],
    ['OUTLIER_DETECTED', 'The fuel -0.1 is negative'],
  ]);
});

test('the run warns exactly when the readings contradict fleet.fuelReadings', async () => {
  const trips = (name: string, ...fuel: number[][]) => ({
    [`${name}.json`]: jsonLines(
      ...fuel.flatMap((liters, n) => liters.map((fuel_used, i) => reading(`${name}${n}`, i, { fuel_used }))).reverse(),
    ),
  });
  const lake = await fleetLake();
  const fuelOf = (id: string) =>
    lake.values(`select total_fuel_used_liters from silver.delivery_summary where delivery_id = '${id}'`);

  // Two short trips may well rise by chance.
  const few = await lake.run({ ...trips('few', [1, 2], [1, 2, 3]), 'plans.json': jsonLines(plan('rising0')) });
  expect(few.warnings).toEqual([]);
  const rising = await lake.run(trips('rising', [5, 10, 15, 20], [1, 2, 2, 3, 4], [7]));
  expect(rising.warnings).toEqual([expect.stringContaining('set fleet.fuelReadings to "cumulative"')]);
  expect(await fuelOf('rising0')).toEqual([[50]]);

  await lake.configure({ fleet: { fuelReadings: 'cumulative' } });
  expect((await lake.run()).warnings).toEqual([]);
  expect(await fuelOf('rising0')).toEqual([[20]]);
  const uneven = await lake.run(trips('uneven', [2, 1], [2, 1], [2, 1], [3, 4, 1], [1, 2]));
  expect(uneven.warnings).toEqual([expect.stringContaining('set fleet.fuelReadings to "interval"')]);
});
