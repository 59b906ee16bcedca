import { expect, it, onTestFinished } from 'vitest';
import { listFiles } from '../../../shared/operate/corrections/files.js';
import { startAzurite } from '../../support/azurite.js';
import { testLake } from '../../support/lake.js';
import { cratesDomain, load, remove, withdraw } from '../../transform/corrections/crates.js';

it('merges, deletes and withdraws on Azure Storage', async () => {
  const azurite = await startAzurite();
  onTestFinished(() => azurite.stop());
  const lake = await testLake({}, { domains: [cratesDomain()], lake: 'azurite', env: azurite.env });
  const crates = () => lake.values('select crate_id, gross, colour from silver.crates order by 1');
  await load(lake, { 'a.csv': 'crate_id,packed,gross\nA,2026-03-01,1\nB,2026-03-01,2\n' });
  await load(lake, { 'b.csv': 'crate_id,packed,colour\nA,2026-03-01,red\n' });
  await remove(lake, 'crates', 'b');
  expect(await crates()).toEqual([['A', 1, 'red']]);
  await withdraw(lake, 'b.csv');
  expect(await crates()).toEqual([['A', 1, null]]);
  expect((await listFiles(lake.engine)).map(({ state }) => state)).toEqual(['loaded', 'withdrawn', 'loaded']);
});
