import { expect, it } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { scratchFolder, testLake } from '../../support/lake.js';
import { DEPOTS, parcels, parcelsDomain, parcelsLake } from '../../support/parcels.js';
import { KINDS_OF_WRITE, expectEveryKindOfWrite, strikeEachWrite } from './each-write.js';
import { withFault } from './faulty-lake.js';
import { DAMAGE, repairsDamage, survivesLostLease } from './mishaps.js';
import { survivesProcesses } from './processes.js';

// tests/external/sweeps strikes every write.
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

it('survives SIGKILL, and two runs with maintenance at once', async () => {
  const lake = await testLake({}, { domains: [shipments] });
  await survivesProcesses({ lake, env: { FREIGHTLAKE_LAKE: lake.folder } });
});

it('doubles no row when a run loses its lease', async () => {
  await survivesLostLease(await parcelsLake());
});

it('names a missing or damaged file, and repairs it by a rebuild', async () => {
  const options = { domains: [parcelsDomain()], lake: scratchFolder() };
  await repairsDamage(() => testLake({}, options), Object.keys(DAMAGE));
});
