import { expect, test } from 'vitest';
import { alertsOf, assignments, coldchainLake, orders, probes, shipments, vehicles } from './support.js';

const at = (minute) => new Date(Date.parse('2026-03-01T20:00:00Z') + 60_000 * minute).toISOString();

/** Each shipment has been on a truck of its own since minute 0. */
function underWay(ids, delivered = []) {
  return {
    'orders.csv': orders('O'),
    'vehicles.csv': vehicles(...ids),
    'shipments.csv': shipments(
      ...ids.map((id) => `${id},O,Refrigerated,${delivered.includes(id) ? 'Delivered' : 'In Transit'},${at(270)}`),
    ),
    'trucks.csv': assignments(...ids.map((id) => `${id},${id},${id},${at(0)},,`)),
  };
}

test('a failing cooler is named before its first reading out of range, beside a silent sensor and a used allowance', async () => {
  // The cooler fails at minute 210, and its first reading above 8 °C would be at minute 315.
  const failing = (minute) => 4 + Math.max(0, minute - 210) / 25;
  const curves = {
    FAILING: failing,
    DELIVERED: failing,
    CHILLING: (minute) => 10 - failing(minute),
    DOOR: (minute) => (minute >= 30 && minute < 60 ? 9 : 5),
    AJAR: (minute) => (minute === 30 ? 9 : 5),
    SILENT: (minute) => (minute <= 135 ? 5 : undefined),
    SLOW: (minute) => 4 + minute / 200,
  };
  const batch = (from, until) =>
    probes(
      ...Object.entries(curves).flatMap(([id, degrees]) =>
        Array.from({ length: (until - from) / 15 + 1 }, (_, step) => from + 15 * step)
          .filter((minute) => degrees(minute) !== undefined)
          .map((minute) => `${id},,${at(minute)},${degrees(minute)}`),
      ),
    );
  const lake = await coldchainLake();
  const listed = () =>
    lake.values('select shipment_id, warning, minutes_to_limit, verdict from gold.coldchain_at_risk order by 1');
  await lake.run({ ...underWay(Object.keys(curves), ['DELIVERED']), 'first.csv': batch(0, 210) });
  expect(await listed()).toEqual([['DOOR', 'ALLOWANCE', 30, 'REVIEW']]);

  await lake.run({ 'second.csv': batch(225, 270) });
  expect(await listed()).toEqual([
    ['CHILLING', 'TREND', 40, 'PASS'],
    ['DOOR', 'ALLOWANCE', 30, 'REVIEW'],
    ['FAILING', 'TREND', 40, 'PASS'],
    ['SILENT', 'SILENT', null, 'PASS'],
  ]);
  expect((await alertsOf(lake, 'gold.coldchain_at_risk')).map(({ key, detail }) => `${key}: ${detail}`)).toEqual([
    'DOOR: It has used 30 of its 60 allowed minutes out of range.',
    'CHILLING: It is at 3.6 °C and cooling by 2.4 °C an hour, and would pass its limit of 2 °C in about 40 minutes.',
    'FAILING: It is at 6.4 °C and warming by 2.4 °C an hour, and would pass its limit of 8 °C in about 40 minutes.',
    'SILENT: Its sensor has been silent for 135 minutes.',
  ]);
});

test('steady loads seldom raise a warning', async () => {
  let state = 19;
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const sent = [];
  const ids = [];
  for (const setPoint of [5, 6.5]) {
    for (const apart of [5, 15, 30]) {
      for (let n = 0; n < 400; n++) {
        const id = `${setPoint}/${apart}/${n}`;
        // A thermostat swings by 0.5 °C every 20 to 60 minutes, and the sensor adds up to 0.3 °C of noise.
        const [period, phase] = [20 + 40 * random(), random()];
        ids.push(id);
        for (let minute = 0; minute <= 90; minute += apart) {
          const degrees = setPoint + 0.5 * Math.sin(2 * Math.PI * (phase + minute / period)) + 0.6 * (random() - 0.5);
          sent.push(`${id},,${at(minute)},${degrees.toFixed(1)}`);
        }
      }
    }
  }
  const lake = await coldchainLake();
  await lake.run({ ...underWay(ids), 'steady.csv': [probes(), ...sent].join('\n') });
  // docs/forecasts.md gives these counts.
  expect(
    await lake.values(`
      select regexp_extract(subject_id, '.*/'), count(*), count(shipment_id)
      from gold.temperature_verdicts left join gold.coldchain_at_risk on shipment_id = subject_id
      where is_under_way group by 1 order by 1`),
  ).toEqual([
    ['5/15/', 400, 0],
    ['5/30/', 400, 0],
    ['5/5/', 400, 0],
    ['6.5/15/', 400, 0],
    ['6.5/30/', 400, 17],
    ['6.5/5/', 400, 0],
  ]);
});
