import { expect } from 'vitest';
import { recordErasure } from '../../../shared/operate/corrections/erase.js';
import { guests, placesOf, stays } from '../../operate/corrections/erasure.js';
import type { TestLake } from '../../support/lake.js';
import { faultsAt } from './each-write.js';
import { withFault } from './faulty-lake.js';

/**
 * Erases one guest after another, each with a fault at a later write, until one erasure ends untouched. With a `stride`
 * it strikes only every so many writes.
 */
export async function strikeEachErasure(lake: TestLake, stride = 1) {
  const struck: string[] = [];
  let n = 0;
  for (let nth = 1 + (Number(process.env.SEED ?? 0) % stride); ; nth += stride) {
    for (const fault of faultsAt(Math.floor(nth / stride))) {
      const [id, name] = [`G${++n}`, `Zelda${n}x`];
      await lake.drop({ [`${n}.csv`]: guests(`${id},${name},,Goa`, `K${n},Kept,,Goa`, `${id},${name},"cut`) });
      await lake.run({ [`stays${n}.csv`]: stays(`S${n},${id},1`) });
      const write = await withFault(lake, fault, nth, async (faulty) => {
        await recordErasure(faulty.engine, 'guests', [id]);
        await faulty.attempt();
      });
      // From the moment that it is recorded, it has happened.
      if ((await lake.rows('from ops.erasures')).length < n) await recordErasure(lake.engine, 'guests', [id]);
      await lake.run();
      const where = `after ${fault} at ${write}`;
      expect(await placesOf(lake, name), where).toEqual([]);
      const counts = ['bronze.guests', 'gold.dim_guest', 'silver.stays'].map(
        (table) => `(select count(*) from ${table})`,
      );
      expect(await lake.values(`select ${counts}, sum(erased_count) from ops.processed_files_log`), where).toEqual([
        [n, n, n, 2 * n],
      ]);
      if (!write) return struck;
      struck.push(write);
    }
  }
}

/** The same for files that hold a key which was erased before they came. */
export async function strikeEachLaterFile(lake: TestLake) {
  await lake.run({ 'first.csv': guests('G1,Zelda,,Goa') });
  await recordErasure(lake.engine, 'guests', ['G1']);
  await lake.run();
  const struck: string[] = [];
  let n = 0;
  for (let nth = 1; ; nth++) {
    for (const fault of faultsAt(nth)) {
      await lake.drop({ [`${++n}.csv`]: guests('G1,Zelda,,Goa', `K${n},Kept,,Goa`) });
      const write = await withFault(lake, fault, nth, (faulty) => faulty.attempt());
      await lake.run();
      expect(await placesOf(lake, 'Zelda'), `after ${fault} at ${write}`).toEqual([]);
      expect(await lake.values('select count(*) from gold.dim_guest')).toEqual([[n]]);
      if (!write) return struck;
      struck.push(write);
    }
  }
}
