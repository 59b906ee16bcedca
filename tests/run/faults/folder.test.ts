import { expect, it } from 'vitest';
import { scratchFolder, testLake } from '../../support/lake.js';
import { DEPOTS, parcels, parcelsDomain, parcelsLake } from '../../support/parcels.js';
import { KINDS_OF_WRITE, expectEveryKindOfWrite, strikeEachWrite } from './each-write.js';
import { withFault } from './faulty-lake.js';
import { DAMAGE, repairsDamage, survivesLostLease } from './mishaps.js';

// tests/external/sweeps strikes every write, and kills real processes.
it('reaches the clean result after a fault at each kind of write', async () => {
  expectEveryKindOfWrite(await strikeEachWrite(await parcelsLake(), KINDS_OF_WRITE));
});

it('finishes a landed file after a crash, without being given it again', async () => {
  const lake = await parcelsLake();
  await lake.run(DEPOTS);
  const write = await withFault(lake, 'crash', 3, (faulty) =>
    faulty.attempt({ 'a.csv': parcels('P1,2026-01-05,D1,4,1') }),
  );
  expect(write).toBe('update runs');
  await lake.run();
  expect(await lake.values('from gold.total_weight')).toEqual([[4]]);
});

it('doubles no row when a run loses its lease', async () => {
  await survivesLostLease(await parcelsLake());
});

it('names a missing or damaged file, and repairs it by a rebuild', async () => {
  const options = { domains: [parcelsDomain()], lake: scratchFolder() };
  await repairsDamage(() => testLake({}, options), Object.keys(DAMAGE));
});
