import { writeFile } from 'node:fs/promises';
import { expect, it, vi } from 'vitest';
import { DEPOTS, parcels, parcelsLake } from '../../support/parcels.js';

vi.mock('node:fs/promises', { spy: true });

it('names a full disk, publishes nothing by halves, and catches up once there is room', async () => {
  const lake = await parcelsLake();
  await lake.run({ ...DEPOTS, 'a.csv': parcels('P1,2026-01-05,D1,1,1') });

  // The disk fills up when silver comes to commit, and stays full.
  const realWriteFile = (await vi.importActual<typeof import('node:fs/promises')>('node:fs/promises')).writeFile;
  let isFull = false;
  vi.mocked(writeFile).mockImplementation((path, content, options) => {
    isFull ||= String(content).includes('input:bronze.parcels');
    // A real process would exit and so free its lease. This one lives on, so its release has to get through.
    return isFull && !String(content).includes('expiresAt')
      ? Promise.reject(Object.assign(new Error('no space'), { code: 'ENOSPC' }))
      : realWriteFile(path, content, options);
  });
  await expect(lake.attempt({ 'b.csv': parcels('P1,2026-01-06,D1,5,2', 'P2,2026-01-06,D1,2,1') })).rejects.toThrow(
    /disk.*full/,
  );
  expect(await lake.values('select parcel_id, kg from silver.parcels')).toEqual([['P1', 1]]);

  vi.mocked(writeFile).mockRestore();
  await lake.run();
  expect(await lake.values('from gold.total_weight')).toEqual([[7]]);
});
