import { expect, it } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { releasedLake } from '../../compatibility/released-lake.js';
import { expectEveryKindOfWrite, strikeEachWrite } from '../../run/faults/each-write.js';
import { withFault } from '../../run/faults/faulty-lake.js';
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

it('migrates a lake of format 1 through a kill at each stage, and reads whole in between', async () => {
  const [{ lake, rowCounts }, { lake: undisturbed }] = [await releasedLake(), await releasedLake()];
  const tables = ['silver.shipments', 'gold.fact_shipments'];
  for (const path of [
    'control/lake.json',
    'silver/shipments/shipment_month=',
    'set_aside_shipments/_delta_log',
    'silver/shipments/_delta_log',
    'gold/shipment_ledger/_delta_log',
    'gold/fact_shipments/_delta_log',
  ]) {
    expect(await withFault(lake, 'crash', path, (dying) => dying.attempt())).toContain(path);
    const counts = await lake.values(`select ${tables.map((table) => `(select count(*) from ${table})`)}`);
    expect(counts, `after a kill at ${path}`).toEqual([tables.map((table) => rowCounts[table])]);
  }
  await lake.run();
  await undisturbed.run();
  expect(await lake.contents()).toEqual(await undisturbed.contents());
});
