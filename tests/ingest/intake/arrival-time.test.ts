import { statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { domains } from '../../../domains/index.js';
import { testLake } from '../../support/lake.js';

const orders = { domains: domains.filter(({ name }) => name === 'orders') };
const HEADER = 'order_id,expected_delivery_date,updated_at\n';

afterEach(() => vi.useRealTimers());

test("dates are judged as of their file's arrival, also when it is read again years later", async () => {
  const lake = await testLake({}, orders);
  const year = new Date().getUTCFullYear();
  const name = `orders_${year + 2}-01-05.csv`;
  const rows = `A,${year}-01-05,${year - 1}-01-05 10:00\nB,${year + 7}-01-05,\nC,${year}-01-05,${year + 2}-01-05 10:00`;
  const { warnings } = await lake.run({ [name]: HEADER + rows });
  expect(warnings).toContainEqual(expect.stringMatching(/the date in its name, .* lies in the future/));
  const state = () =>
    lake.values(`select (select list(order_id) from silver.order_info), (select max(_file_date) from bronze.order_info),
      (select list(rejection_reason order by source_row) from bronze.rejected_records)`);
  const first = [[['A'], null, ['SCHEMA_VALIDATION_FAILED', 'BUSINESS_RULE_VIOLATION']]];
  expect(await state()).toEqual(first);

  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(year + 4, 0), shouldAdvanceTime: true });
  await lake.configure({ timeZone: 'Asia/Tokyo' });
  expect((await lake.run()).files).toMatchObject([{ name, status: 'LOADED' }]);
  expect(await state()).toEqual(first);
});

test('new content in raw/ is taken, though its size and modification time are the old ones', async () => {
  const lake = await testLake({}, orders);
  await lake.drop({ 'orders.csv': `${HEADER}A,2026-01-05,` });
  const path = join(lake.folder, 'raw/orders.csv');
  utimesSync(path, 1e9, 1e9);
  await lake.run();
  writeFileSync(path, `${HEADER}A,2026-01-09,`);
  utimesSync(path, 1e9, 1e9);
  expect(statSync(path).mtimeMs).toBe(1e12);
  await lake.run();
  expect(await lake.values('select expected_delivery_date from silver.order_info')).toEqual([['2026-01-09']]);
});
