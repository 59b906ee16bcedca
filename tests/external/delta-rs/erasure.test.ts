import { join } from 'node:path';
import { expect, it } from 'vitest';
import { erase, guests, hotelDomain } from '../../operate/corrections/erasure.js';
import { testLake } from '../../support/lake.js';
import { deltaRs } from './delta-rs.js';

it('leaves tables that delta-rs reads after an erasure has deleted their history', async () => {
  const lake = await testLake({}, { domains: [hotelDomain()] });
  const names = (table: string) =>
    deltaRs(join(lake.folder, table), `result = sorted(table.to_pyarrow_table()['name'].to_pylist())`);
  await lake.run({ 'a.csv': guests('G1,Zelda,,Goa', 'G2,Ann,,Goa') });
  await erase(lake, 'guests', 'G1');
  for (const table of ['bronze/guests', 'silver/guests']) expect(names(table)).toEqual(['Ann']);
  await lake.run({ 'b.csv': guests('G3,Cy,,Goa') });
  expect(names('gold/dim_guest')).toEqual(['Ann', 'Cy']);
});
