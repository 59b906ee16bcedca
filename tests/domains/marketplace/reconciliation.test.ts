import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { marketplace } from '../../../domains/marketplace/index.js';
import { scratchFolder, testLake } from '../../support/lake.js';
import { olistFiles } from './support.js';

test('models that lose a column or a row between layers fail the run', async () => {
  const folder = scratchFolder();
  cpSync(marketplace.folder, folder, { recursive: true });
  const edit = (file: string, change: (sql: string) => string) =>
    writeFileSync(join(folder, file), change(readFileSync(join(folder, file), 'utf8')));
  edit('gold/dim_product.sql', (sql) => sql.replace('exclude (', 'exclude (product_photos_qty, '));
  edit('gold/dim_seller.sql', (sql) => `${sql} where seller_state = 'SP'`);

  const lake = await testLake({}, { domains: [{ ...marketplace, folder: pathToFileURL(join(folder, '/')) }] });
  const { failures } = await lake.attempt(olistFiles({ sellers: ['s1,SP', 's2,RJ'] }));
  expect(failures.map(({ error }) => error)).toEqual([
    expect.stringMatching(/keeps_every_column.*gold\.dim_product\.product_photos_qty/),
    expect.stringContaining('silver.olist_sellers has 2 rows, but gold.dim_seller accounts for 1.'),
  ]);
});
