import { expect } from 'vitest';
import { withdrawFiles } from '../../../shared/operate/corrections/withdraw.js';
import type { TestLake } from '../../support/lake.js';
import { DEPOTS, parcels } from '../../support/parcels.js';
import { faultsAt } from './each-write.js';
import { withFault } from './faulty-lake.js';

const STATE = `
  select
    (select status from ops.processed_files_log where file_name = 'wrong.csv') as status,
    (select kg from gold.total_weight) as kg,
    (select count(*) from silver.parcels) as parcels,
    (select count(*) from bronze.parcels) as received,
    (select count(*) from bronze.rejected_records) as rejected`;
const LOADED = { status: 'LOADED', kg: 30, parcels: 2, received: 4, rejected: 1 };
const WITHDRAWN = { status: 'WITHDRAWN', kg: 1, parcels: 1, received: 4, rejected: 0 };

/** Withdraws a file and puts it back, again and again, with a fault at a later write each time, until one ends untouched. */
export async function strikeEachWithdrawal(lake: TestLake) {
  await lake.run({
    ...DEPOTS,
    'right.csv': parcels('P1,2026-01-05,D1,1,1'),
    'wrong.csv': parcels('P1,2026-01-06,D1,10,2', 'P2,2026-01-06,D1,20,1', ',2026-01-06,D1,1,1'),
  });
  const struck: string[] = [];
  for (let nth = 1; ; nth++) {
    for (const fault of faultsAt(nth)) {
      let isAccepted = false;
      const write = await withFault(lake, fault, nth, async (faulty) => {
        await withdrawFiles(faulty.engine, ['wrong.csv']);
        isAccepted = true;
        await faulty.attempt();
      });
      if (!write) {
        for (const path of [
          'intents',
          'bronze/parcels/_delta_log',
          'set_aside',
          'silver/parcels/_delta_log',
          'rejected_records',
        ])
          expect(struck.join('\n')).toContain(path);
        return;
      }
      // From the moment that its intent is stored, it has happened.
      const isStored = isAccepted || (await lake.engine.lake.storage.list('control/intake/intents')).length > 0;
      struck.push(write);
      await lake.run();
      const [found] = await lake.rows(STATE);
      expect(isStored ? [WITHDRAWN] : [LOADED, WITHDRAWN], `after ${fault} at ${write}`).toContainEqual(found);
      await withdrawFiles(lake.engine, ['wrong.csv'], { undo: true });
      await lake.run();
      expect(await lake.rows(STATE)).toEqual([LOADED]);
    }
  }
}
