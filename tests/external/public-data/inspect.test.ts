import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/lake.js';

test("USAID's delivery history is read as it was saved: a mark, bare CR, 2-Jun-06, and text among the costs", () => {
  const columns = {
    order_id: 'ID',
    actual_delivery_date: 'Delivered to Client Date',
    shipping_cost: 'Freight Cost (USD)',
  };
  const settings = { mappings: [{ files: 'SCMS_*.csv', source: 'logistics_info', columns }] };
  const folder = scratchFolder({ 'settings.json': JSON.stringify(settings) });
  const file = '../shared/data/orders/SCMS_Delivery_History_Dataset.csv';
  const flags = ['--json', '--config', join(folder, 'settings.json'), '--lake', join(folder, 'lake')];
  const [found] = JSON.parse(
    String(execFileSync(process.execPath, ['--import', 'tsx', 'cli/main.ts', 'inspect', file, ...flags])),
  ).sources;

  expect(found).toMatchObject({
    rows: 10_324,
    rejectedRows: 0,
    form: { encoding: 'utf-8', delimiter: ',', headerLine: 1 },
  });
  expect(found.firstRows[0]).toMatchObject({
    order_id: '1',
    actual_delivery_date: '2006-06-02',
    shipping_cost: 780.34,
  });
  // 6,198 rows have a price.
  expect(found.columns).toContainEqual(expect.objectContaining({ name: 'shipping_cost', unreadable: 10_324 - 6198 }));
});
