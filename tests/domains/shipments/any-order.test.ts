import fc from 'fast-check';
import { expect, it } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { testLake } from '../../support/lake.js';

const date = (day: number) => new Date(Date.UTC(2026, 0, 29 + day)).toISOString().slice(0, 10);

// Few ids and few days, so that most rows restate another, often under a different ship date and month.
const shipment = fc.record({
  id: fc.constantFrom('S1', 'S2', 'S3', 'S4', 'S5', 'S6', ''),
  day: fc.nat(4),
  cost: fc.constantFrom('100', '120.50', '90', '', '-5', '90000'),
  status: fc.constantFrom('Delivered', 'In Transit', 'Failed', 'Lost'),
  days: fc.option(fc.integer({ min: -1, max: 5 })),
  carrier: fc.constantFrom('C1', 'C2', 'C3', ''),
  created: fc.option(fc.nat(3)),
  currency: fc.constantFrom('', 'EUR', 'SEK'),
});
const scan = fc.record({
  id: fc.integer({ min: 1, max: 6 }),
  type: fc.constantFrom('DELIVERED', 'IN_TRANSIT'),
  day: fc.nat(8),
});

const files = fc
  .tuple(
    fc.array(fc.array(shipment, { minLength: 2, maxLength: 6 }), { minLength: 3, maxLength: 4 }),
    fc.array(fc.array(scan, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 2 }),
  )
  .map(([extracts, scans]): [string, string][] => [
    ['carriers_a.csv', 'carrier_id,carrier_name,sla_days\nC1,One,1\n'],
    ['carriers_b.csv', 'carrier_id,carrier_name,sla_days\nC2,Two,5\n'],
    ['contracts.csv', `carrier_id,sla_days,valid_from,working_days\nC2,2,${date(1)},yes\nC3,1,,yes\n`],
    ['holidays.csv', `holiday_date\n${date(4)}\n`],
    ['rates_a.csv', `currency,rate_date,rate\nSEK,${date(1)},0.09\n`],
    ['rates_b.csv', `currency,rate_date,rate\nSEK,${date(3)},0.1\n`],
    ...extracts.map((rows, i): [string, string] => [
      `shipment_daily_${date(i)}.csv`,
      'shipment_id,shipment_date,shipment_cost,delivery_status,delivery_date,carrier_id,created_ts,declared_value_inr,currency\n' +
        rows
          .map((row) =>
            [
              row.id,
              date(row.day),
              row.cost,
              row.status,
              row.days === null ? '' : date(row.day + row.days),
              row.carrier,
              row.created === null ? '' : date(row.created),
              i,
              row.currency,
            ].join(),
          )
          .join('\n'),
    ]),
    ...scans.map((rows, i): [string, string] => [
      `scans_${i}.csv`,
      'event_id,shipment_id,event_type,event_ts\n' +
        rows.map((row, j) => `E${i}${j},S${row.id},${row.type},${date(row.day)} 10:00`).join('\n'),
    ]),
  ]);

const deliveries = files.chain((all) =>
  fc.record({
    all: fc.constant(all),
    order: fc.shuffledSubarray([...all, ...all.slice(1, 4)], { minLength: all.length + 3 }),
    runOf: fc.array(fc.nat(3), { minLength: all.length + 3, maxLength: all.length + 3 }),
  }),
);

it('gives the same tables for any order and batching of files, and on a rebuild', async () => {
  let turn = 0;
  const property = fc.asyncProperty(deliveries, async ({ all, order, runOf }) => {
    // Every second turn has tiny units, which make every table take several waves and ranges.
    const unitRows = turn++ % 2 === 0 ? 500_000 : 1;
    const clean = await testLake({ currency: 'EUR' }, { domains: [shipments] });
    await clean.run(Object.fromEntries(all));
    const expected = await clean.contents();

    const lake = await testLake({ currency: 'EUR', engine: { unitRows } }, { domains: [shipments] });
    for (let run = 0; run <= 3; run++) await lake.run(Object.fromEntries(order.filter((_file, i) => runOf[i] === run)));
    expect(await lake.contents()).toEqual(expected);
    await lake.rebuild();
    expect(await lake.contents()).toEqual(expected);
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 2026),
    numRuns: Number(process.env.RUNS ?? 1),
    endOnFailure: true,
  });
});
