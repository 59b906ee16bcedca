import { domains } from '../../domains/index.js';
import { openEngine } from '../../shared/engine.js';
import { Lake } from '../../shared/lake.js';
import { createEmptyTables } from '../../shared/pipeline/empty-tables.js';
import type { OpenedStorage } from '../../shared/storage/open-storage.js';

/** Leaves the tables that exist as they are. */
export async function createGoldTables({ storage, records }: OpenedStorage): Promise<void> {
  const lake = await Lake.over(storage, records);
  try {
    await createEmptyTables(await openEngine({ domains, lake }));
  } finally {
    await lake.close();
  }
}
