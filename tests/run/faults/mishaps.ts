import { expect } from 'vitest';
import { INTAKE, advanceStep, beginRun, runUnit } from '../../../shared/run/run.js';
import { unlock } from '../../../shared/steps/run-lock.js';
import type { TestLake } from '../../support/lake.js';
import { DEPOTS, parcels } from '../../support/parcels.js';

const TOTAL = 'select kg from gold.total_weight';
const parcel = (n: number, kg: number) => ({ [`p${n}-${kg}.csv`]: parcels(`P${n},2026-01-05,D1,${kg},${kg}`) });

/** A stalled run loses its lease to another, and later wakes up and tries to publish its stale work. */
export async function survivesLostLease(lake: TestLake) {
  await lake.configure({ engine: { unitRows: 1 } });
  const { engine } = lake;
  await lake.drop({ ...DEPOTS, ...parcel(1, 1), ...parcel(2, 2) });
  const stalled = (await beginRun(engine, { runId: 'stalled', trigger: 'test' }))!;
  for (const round of [0, 1]) {
    const advance = await advanceStep(engine, stalled, INTAKE, round);
    for (let i = 0; 'units' in advance && i < advance.units; i++) await runUnit(engine, stalled, INTAKE, round, i);
  }
  await unlock(engine.lake.storage, 'stalled');

  await beginRun(engine, { runId: 'usurper', trigger: 'test' });
  await expect(advanceStep(engine, stalled, INTAKE, 2)).rejects.toThrow('lost the lock');
  await unlock(engine.lake.storage, 'usurper');
  await lake.run();
  await expect(advanceStep(engine, stalled, INTAKE, 2)).rejects.toThrow('changed by another process');
  await unlock(engine.lake.storage, 'stalled');

  await lake.run();
  expect(await lake.values(`select (${TOTAL}), count(*) from bronze.parcels`)).toEqual([[3, 2]]);
}

export const DAMAGE: Record<string, (bytes: Buffer) => Buffer | undefined> = {
  missing: () => undefined,
  'cut short': (bytes) => bytes.subarray(0, 100),
  overwritten: (bytes) => Buffer.from(bytes).fill(0xff, 4, 200),
};

/** `reopen` gives the lake as a new process sees it, with nothing cached. */
export async function repairsDamage(reopen: () => Promise<TestLake>, kinds: string[]) {
  let total = 10;
  await (await reopen()).run({ ...DEPOTS, ...parcel(7, total) });
  for (const kind of kinds) {
    const lake = await reopen();
    const { storage } = lake.engine.lake;
    const [[before]] = await lake.values(TOTAL);
    const { files } = (await lake.engine.lake.table('silver.parcels').snapshot())!;
    for (const path of files.map((file) => `silver/parcels/${file.path}`)) {
      const bytes = DAMAGE[kind]((await storage.read(path))!);
      await (bytes ? storage.write(path, bytes) : storage.delete(path));
    }

    const { failures } = await lake.attempt(parcel(7, ++total));
    expect(failures, kind).toMatchObject([
      {
        step: 'silver.parcels',
        error: expect.stringMatching(/^silver\/parcels\/\S+ is (missing|damaged).*freightlake rebuild/s),
      },
    ]);
    expect(await lake.values(TOTAL)).toEqual([[before]]);
    await lake.rebuild();
    expect(await lake.values(TOTAL)).toEqual([[before + 1]]);
  }
}
