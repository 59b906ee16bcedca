import { expect } from 'vitest';
import type { TestLake } from '../../support/lake.js';
import { parcels } from '../../support/parcels.js';
import { FAULTS, withFault } from './faulty-lake.js';

/** Every write meets one kind of fault, chosen by the seed. With FAULTS=all it meets each kind. */
export const faultsAt = (nth: number) =>
  process.env.FAULTS === 'all' ? FAULTS : [FAULTS[(nth + Number(process.env.SEED ?? 0)) % FAULTS.length]];

export const KINDS_OF_WRITE = [
  '_originals',
  'intents',
  'bronze/parcels/_delta_log',
  'processed_files_log',
  'watermarks',
  'set_aside',
  'silver/parcels/_delta_log',
  'gold/total_weight',
  'rejected_records',
  'dq_metrics',
];

const STATE = `
  select
    (select kg from gold.total_weight) as kg,
    (select count(*) from silver.parcels) as parcels,
    (select count(*) from bronze.parcels) as received,
    (select count(*) from bronze.rejected_records) as rejected,
    (select count(*) from ops.processed_files_log where status = 'LOADED') as files,
    (select max(last_successful_date) from ops.watermarks where entity = 'parcels') as watermark`;

/**
 * Strikes the first write of a run, then the second of the next run, and so on until a run ends untouched. Each run
 * brings a new depot and parcel, a rejected row, and a restatement that moves a parcel to another day. Given `paths`,
 * it strikes only the first write to each.
 */
export async function strikeEachWrite(lake: TestLake, paths?: string[]) {
  const struck: string[] = [];
  let round = 0;
  const nextDrop = async () => {
    const day = new Date(Date.UTC(2026, 0, ++round)).toISOString().slice(0, 10);
    await lake.drop({
      [`depots_${round}.csv`]: `depot_id,city\nD${round},Pune\n`,
      [`parcels_${day}.csv`]: parcels(
        `P${round},${day},D${round},1,1`,
        `MOVING,${day},D1,${round},${round}`,
        `,${day},D1,1,1`,
      ),
    });
    return {
      kg: 2 * round,
      parcels: round + 1,
      received: 3 * round,
      rejected: round,
      files: 2 * round,
      watermark: day,
    };
  };
  await nextDrop();
  await lake.run();

  for (let nth = 1; nth <= (paths?.length ?? Infinity); nth++) {
    for (const fault of faultsAt(nth)) {
      const expected = await nextDrop();
      const write = await withFault(lake, fault, paths?.[nth - 1] ?? nth, (faulty) => faulty.attempt());
      if (!write) return struck;
      struck.push(write);
      const [between] = await lake.rows(STATE);
      expect([expected.kg - 2, expected.kg], `readers after ${fault} at ${write}`).toContain(between.kg);
      await lake.run();
      expect(await lake.rows(STATE), `after ${fault} at ${write}`).toEqual([expected]);
    }
  }
  return struck;
}

export function expectEveryKindOfWrite(struck: string[]) {
  for (const path of KINDS_OF_WRITE) expect(struck.join('\n')).toContain(path);
}
