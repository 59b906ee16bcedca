import { expect, test } from 'vitest';
import { marketplace } from '../../../domains/marketplace/index.js';
import type { Files } from '../../support/lake.js';
import { halves, sampleFiles } from './sample-files.js';
import { marketplaceLake } from './support.js';

const SAMPLE = { seed: 3, days: 70, rows: 500 };
const mapValues = (files: Record<string, string>, change: (text: string) => string): Files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));

test('files in pieces, children first, and corrected later give the same tables as one load', async () => {
  const [atOnce, inPieces] = [await marketplaceLake(), await marketplaceLake({ engine: { unitRows: 400 } })];
  const files = await sampleFiles(atOnce, marketplace, SAMPLE);
  expect(await sampleFiles(inPieces, marketplace, SAMPLE)).toEqual(files);
  expect(await sampleFiles(inPieces, marketplace, { ...SAMPLE, seed: 4 })).not.toEqual(files);
  expect((await atOnce.run(files)).warnings).toEqual([]);

  const {
    'olist_orders_dataset.csv': orders = '',
    'olist_products_dataset.csv': products = '',
    'olist_customers_dataset.csv': customers = '',
    ...others
  } = files;
  // Half the orders come first, in a month and a status that are later put right.
  const [wrongOrders, lateOrders] = halves(orders);
  await inPieces.run({
    ...mapValues(others, (text) => halves(text)[0]),
    'early.csv': wrongOrders.replaceAll('2025-05-', '2025-03-').replaceAll('canceled', 'delivered'),
    'products.csv': products.replaceAll('bebes', 'perfumaria'),
    'customers.csv': customers.replaceAll(',SP', ',AC'),
  });
  await inPieces.run({ 'corrected.csv': wrongOrders, 'late.csv': lateOrders });
  // No order changes now, so only the lookups can tell which months are touched.
  await inPieces.run({ ...mapValues(others, (text) => halves(text)[1]), 'customers.csv': customers });
  await inPieces.run({ 'products.csv': products });

  const [expected, found] = [await atOnce.contents(), await inPieces.contents()];
  expect(Object.keys(expected).filter((name) => expected[name]?.length === 0)).toEqual([]);
  // It counts the rows received, which the corrections add to.
  const received = { 'gold.marketplace_reconciliation': [] };
  expect({ ...found, ...received }).toEqual({ ...expected, ...received });
});
