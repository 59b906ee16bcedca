import { join } from 'node:path';
import { expect, it } from 'vitest';
import { rollBack } from '../../../shared/operate/maintenance/table-versions.js';
import { DEPOTS, parcels, parcelsLake } from '../../support/parcels.js';
import { deltaRs } from './delta-rs.js';

it('stops a table that delta-rs has changed and checkpointed, and takes the change back', async () => {
  const lake = await parcelsLake();
  await lake.run({ ...DEPOTS, 'a.csv': parcels('P1,2026-01-01,D1,5,1', 'P2,2026-01-02,D1,7,1') });
  const folder = join(lake.folder, 'gold/daily_weight');
  deltaRs(
    folder,
    `table.update(new_values={'kg': 900}, predicate='kg = 5')\ntable.delete('kg = 7')\ntable.create_checkpoint()`,
  );

  const { failures } = await lake.attempt();
  expect(failures[0].error).toMatch(/another program \(delta-rs.*UPDATE\).*restore gold.daily_weight --version 0/);
  expect(await lake.values('from gold.total_weight')).toEqual([[12]]);

  await rollBack(lake.engine, 'gold.daily_weight', 0);
  await lake.run({ 'b.csv': parcels('P3,2026-01-03,D1,1,1') });
  expect(deltaRs(folder, `result = sorted(table.to_pyarrow_table()['kg'].to_pylist())`)).toEqual([1, 5, 7]);
  expect(await lake.values('from gold.total_weight')).toEqual([[13]]);
});
