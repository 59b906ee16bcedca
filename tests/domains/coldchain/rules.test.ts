import { expect, test } from 'vitest';
import { markRejects } from '../../../shared/operate/rejects/decisions.js';
import { assignments, coldchainLake, lakeWith, orders, readings, shipments, vehicles } from './support.js';

test('temperatures are judged against the range, over the readings of each assignment', async () => {
  const cargo = {
    ON_LIMIT: 'perishable',
    MINOR: 'Refrigerated',
    MAJOR: 'Refrigerated',
    CRITICAL: 'Frozen',
    THAW: 'Refrigerated',
    RELAY: 'Ambient',
  };
  const lake = await coldchainLake();
  await lake.run({
    'orders.csv': orders('O'),
    'vehicles.csv': vehicles('1', '2', '3', '4', '5', '6', '7'),
    'types.csv': 'type_name,min_temperature,max_temperature\nPerishable,0,0.2',
    'shipments.csv': shipments(
      ...Object.entries(cargo).map(([id, type]) => `${id},O,${type},In Transit,1 06:00`),
      'OFF,O,Dry Goods,Cancelled,1 06:00',
    ),
    'assignments.csv': assignments(
      'A1,ON_LIMIT,1,1 08:00,,',
      'A2,MINOR,2,1 08:00,,',
      'A3,MAJOR,3,1 08:00,,',
      'A4,CRITICAL,4,1 08:00,,',
      'A5,THAW,5,1 20:00,2 02:10,',
      'A6,RELAY,6,1 08:00,1 09:00,',
      'A7,RELAY,6,1 09:00,1 10:00,',
      'A8,RELAY,7,1 10:00,1 11:00,',
      'A9,OFF,1,1 08:00,,Canceled',
    ),
    'readings.csv': readings(
      ...['1,1 08:00,0.1', '1,1 09:00,0.2', '1,9 09:00,0.3', '2,1 08:00,10', '3,1 08:00,-3', '4,1 08:00,-12.9'].map(
        (row) => `${row},,`,
      ),
      ...[
        '1 20:00,2',
        '1 21:00,2',
        '1 22:00,2',
        '1 23:00,15',
        '2 00:00,99',
        '2 01:00,2',
        '2 02:00,13',
        '2 03:00,30',
      ].map((row) => `5,${row},,`),
      ...['6,1 07:59,50', '6,1 09:00,16', '6,1 10:00,18', '7,1 10:00,20', '7,1 11:00,22', '7,1 11:01,50'].map(
        (row) => `${row},,`,
      ),
    ),
  });
  expect(
    await lake.values(`
      select shipment_id, reading_count, round(avg_temperature, 6), temperature_alert, alert_severity, has_excursion, minutes_out_of_range
      from gold.shipment_analytics order by 1`),
  ).toEqual([
    ['CRITICAL', 1, -12.9, true, 'CRITICAL', true, 0],
    ['MAJOR', 1, -3, true, 'MAJOR', true, 0],
    ['MINOR', 1, 10, true, 'MINOR', true, 0],
    ['OFF', 0, null, false, 'NO_DATA', false, null],
    ['ON_LIMIT', 3, 0.2, false, 'NONE', true, 0],
    ['RELAY', 4, 19, false, 'NONE', false, 0],
    // Two hours over midnight and past an outlier, and ten minutes up to the end of the assignment.
    ['THAW', 6, 6, false, 'NONE', true, 130],
  ]);
  const rates = [2, 2, 2, 15, 2, 13].map((degrees) => Math.exp(-10_000 / (degrees + 273.15)));
  const [thaw] = await lake.rows(`from gold.shipment_analytics where shipment_id = 'THAW'`);
  expect(thaw?.mean_kinetic_temperature).toBeCloseTo(10_000 / -Math.log(rates.reduce((a, b) => a + b) / 6) - 273.15, 3);
  const alerts = lake.engine.catalog.table('gold.shipment_analytics').model?.header.alerts;
  expect(await lake.rows(alerts ?? '')).toMatchObject([
    { key: 'CRITICAL', detail: 'Frozen cargo averaged -12.9 °C, 5.1 °C outside its range.' },
  ]);
});

test('a GPS spike flags itself alone once its successor is in, even days later, and sensor files leave raw/', async () => {
  const lake = await lakeWith([]);
  const outliers = () =>
    lake.values('select truck_id, temperature from silver.iot_telemetry where is_outlier order by all');
  await lake.drop({
    'iot_telemetry_1.csv': readings(
      ...['1,1 08:00,1,19,73', '1,1 08:30,2,19,73', '1,1 08:45,3,,', '1,1 09:00,4,28,73', '1,1 09:00,5,19,73'],
      ...[
        '2,1 08:00,-40,,',
        '2,1 09:00,60,,',
        '2,1 10:00,60.1,,',
        '2,1 11:00,-40.1,,',
        '3,1 08:00,6,0,0',
        '3,1 23:00,7,0,180',
      ],
    ),
  });
  await lake.run();
  expect(await lake.engine.lake.storage.list('raw')).toEqual([]);
  expect((await outliers()).flat()).toEqual(['2', -40.1, '2', 60.1]);

  await lake.run({ 'later.csv': readings('1,1 09:30,8,19,73', '1,1 10:00,9,19,73', '3,7 01:00,9,0,0') });
  expect((await outliers()).flat()).toEqual(['1', 4, '2', -40.1, '2', 60.1, '3', 7]);
  expect(
    await lake.values('select rejection_reason, count(*) from bronze.rejected_records group by 1 order by 1'),
  ).toEqual([
    ['DUPLICATE_DETECTED', 1],
    ['OUTLIER_DETECTED', 4],
  ]);
});

test('orphans wait for their parents, overlaps for a free truck, and discarded rows for nothing', async () => {
  const lake = await coldchainLake();
  const accepted = async () =>
    (await lake.values('select assignment_id from silver.truck_assignments order by 1')).flat();
  await lake.run({
    'vehicles.csv': vehicles('1', '2'),
    'shipments.csv': shipments(
      'S1,O1,Frozen,Created,1 06:00',
      'S2,O1,Flowers,Created,1 06:00',
      'S3,O1,Frozen,Created,1 06:00',
    ),
    'assignments.csv': assignments(
      ...['A,S1,1,1 08:00,1 10:00,', 'OVERLAP,S1,1,1 09:00,,', 'TOUCHING,S1,1,1 10:00,1 11:00,'],
      ...['BACKWARDS,S1,2,1 10:00,1 09:00,', 'ENDLESS,S1,2,1 10:00,soon,', 'ORPHAN,S1,3,1 08:00,,'],
      ...['B,S1,2,1 08:00,,', 'UNWANTED,S1,2,1 06:00,1 07:00,', 'UNWANTED,S1,2,1 09:00,,'],
    ),
  });
  expect(await accepted()).toEqual(['A', 'B', 'TOUCHING']);
  const ids = await lake.values(
    `select record_id from bronze.rejected_records where regexp_matches(raw_payload, 'UNWANTED|S3')`,
  );
  await markRejects(lake.engine, { ids: ids.flat() }, 'DISCARDED');

  await lake.configure({ coldchain: { sharedTrucks: true } });
  await lake.run({
    'orders.csv': orders('O1'),
    'vehicles.csv': vehicles('3'),
    'types.csv': 'type_name,max_temperature\nFlowers,6',
  });
  expect(await accepted()).toEqual(['A', 'B', 'ORPHAN', 'OVERLAP', 'TOUCHING']);
  expect(await lake.values('select shipment_id, max_threshold from gold.shipment_analytics order by 1')).toEqual([
    ['S1', -18],
    ['S2', 6],
  ]);
  expect(
    await lake.values(
      'select reprocessing_status, rejection_reason, count(*) from bronze.rejected_records group by all order by all',
    ),
  ).toEqual([
    ['DISCARDED', 'BUSINESS_RULE_VIOLATION', 1],
    ['DISCARDED', 'INVALID_FOREIGN_KEY', 1],
    ['PENDING', 'BUSINESS_RULE_VIOLATION', 1],
    ['PENDING', 'SCHEMA_VALIDATION_FAILED', 1],
    ['REPROCESSED', 'BUSINESS_RULE_VIOLATION', 1],
    ['REPROCESSED', 'INVALID_FOREIGN_KEY', 3],
  ]);
  const contents = await lake.contents();
  await lake.rebuild();
  expect(await lake.contents()).toEqual(contents);
});
