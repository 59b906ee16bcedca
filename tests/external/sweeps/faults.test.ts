import { it } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { expectEveryKindOfWrite, strikeEachWrite } from '../../run/faults/each-write.js';
import { survivesProcesses } from '../../run/faults/processes.js';
import { testLake } from '../../support/lake.js';
import { parcelsLake } from '../../support/parcels.js';

it('reaches the clean result after a fault at any write to a folder', async () => {
  expectEveryKindOfWrite(await strikeEachWrite(await parcelsLake()));
});

it('survives SIGKILL, and two runs with maintenance at once', async () => {
  const lake = await testLake({}, { domains: [shipments] });
  await survivesProcesses({ lake, env: { FREIGHTLAKE_LAKE: lake.folder } });
});
