import { expect, test } from 'vitest';
import { orders } from '../../../domains/orders/index.js';
import { testLake } from '../../support/lake.js';
import { halves, sampleFiles } from '../marketplace/sample-files.js';

const ordersLake = () => testLake({}, { domains: [orders] });

function files(promised: string[], delivered: string[]) {
  return {
    'a.csv': ['order_id,expected_delivery_date,order_country,warehouse_id', ...promised].join('\n'),
    'b.csv': ['order_id,actual_delivery_date,shipping_cost,order_country', ...delivered].join('\n'),
  };
}

const WAREHOUSES = `
  select warehouse_id, warehouse_name, order_count, late_count, late_pct, avg_delivery_time_delta, total_shipping_cost
  from gold.avg_delivery_time_delta order by 1`;
const NAMES = 'select warehouse_id, warehouse_name, order_count from gold.avg_delivery_time_delta order by 1';

test('countries stand in for warehouses, numbered by order count and then for good', async () => {
  const lake = await ordersLake();
  await lake.run(
    files(
      [
        '1,2024-03-10,Peru,',
        '2,2024-03-10,,',
        '3,2024-03-10,Mali,',
        '4,2024-03-10,Chad,',
        '5,2024-03-10,,',
        'open,2024-03-10,Mali,',
      ],
      [
        '1,2024-03-13,10.10,Fiji',
        '2,2024-03-10,0.20,Peru',
        '3,2024-03-08,,',
        '4,2024-03-11,5,',
        '5,2024-03-10,1,',
        'stray,2024-03-10,9,Mali',
      ],
    ),
  );
  expect(await lake.values(WAREHOUSES)).toEqual([
    ['-1', 'UNKNOWN', 1, 0, 0, 0, 1],
    ['0', 'Peru', 2, 1, 50, 1.5, 10.3],
    ['1', 'Chad', 1, 1, 100, 1, 5],
    ['2', 'Mali', 1, 0, 0, -2, null],
  ]);

  const ids = ['6', '7', '8'];
  await lake.run(
    files(
      ids.map((id) => `${id},2024-03-10,Benin,`),
      [...ids, 'open'].map((id) => `${id},2024-03-10,,`),
    ),
  );
  await lake.rebuild();
  expect(await lake.values(NAMES)).toEqual([
    ['-1', 'UNKNOWN', 1],
    ['0', 'Peru', 2],
    ['1', 'Chad', 1],
    ['2', 'Mali', 2],
    ['3', 'Benin', 3],
  ]);
});

test('an order that never came counts against its warehouse from the day after it was expected', async () => {
  const lake = await ordersLake();
  const SERVICE = `
    select warehouse_id, warehouse_name, order_count, overdue_count, open_count, service_level_pct
    from gold.avg_delivery_time_delta order by 1`;
  const promised = ['03-10,Togo,', '03-10,Togo,', '03-11,Togo,', '03-12,Togo,', '03-01,Chad,', '03-01,Oman,W7'];
  // A delivery that is dated after its file came must not make every open order overdue.
  const nextYear = `${new Date().getUTCFullYear() + 1}-12-31`;
  const { 'a.csv': promises, 'b.csv': deliveries } = files(
    promised.map((row, id) => `${id},2024-${row}`),
    ['0,2024-03-10,,', '1,2024-03-12,,', `stray,${nextYear},,`],
  );
  await lake.run({ 'a.csv': promises });
  await lake.run({ 'b.csv': deliveries });
  expect(await lake.values(SERVICE)).toEqual([
    ['0', 'Togo', 2, 1, 1, 100 * (1 / 3)],
    ['1', 'Chad', 0, 1, 0, 0],
    ['W7', 'Oman', 0, 1, 0, 0],
  ]);

  await lake.configure({ asOf: '2024-03-13' });
  await lake.run();
  expect((await lake.values(SERVICE))[0]).toEqual(['0', 'Togo', 2, 2, 0, 25]);
});

test("a file's own warehouse ids are kept, and never merge with a country's number", async () => {
  const lake = await ordersLake();
  const promised = ['Peru,29.0', 'Peru,29', 'Chad,29', 'Mali,007', 'Fiji,', 'Togo,', 'Oman,0'];
  await lake.run(
    files(
      promised.map((row, id) => `${id},2024-03-10,${row}`),
      promised.map((_, id) => `${id},2024-03-10,,`),
    ),
  );
  expect(await lake.values(NAMES)).toEqual([
    ['0', 'Oman', 1],
    ['007', 'Mali', 1],
    ['1', 'Togo', 1],
    ['29', 'Peru', 3],
    ['country-0', 'Fiji', 1],
  ]);
});

test('files in pieces, deliveries first, and corrected later give the same tables as one load', async () => {
  const [atOnce, inPieces] = [await ordersLake(), await ordersLake()];
  const sample = await sampleFiles(atOnce, orders, { seed: 3, rows: 600 });
  expect(await sampleFiles(inPieces, orders, { seed: 3, rows: 600 })).toEqual(sample);
  await atOnce.run(sample);

  const [promised, delivered] = [halves(sample['order_info.csv']), halves(sample['logistics_info.csv'])];
  await inPieces.run({ 'wrong.csv': delivered[0].replaceAll('2025-', '2027-') });
  for (const piece of [promised[1], delivered[1], promised[0], delivered[0]])
    await inPieces.run({ 'piece.csv': piece });

  // A country's number is a surrogate key, which follows from the first batch.
  const answers = async (lake: typeof atOnce) =>
    Object.entries(await lake.contents()).map(([name, rows]) => ({
      name,
      rows: rows.map((row) => row.replace(/"warehouse_id":"\d+"/, '')).sort(),
    }));
  const expected = await answers(atOnce);
  expect(expected.filter(({ rows }) => rows.length === 0)).toEqual([]);
  expect(await answers(inPieces)).toEqual(expected);
});
