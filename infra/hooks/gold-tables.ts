import { domains } from '../../domains/index.js';
import { openEngine } from '../../shared/catalog/engine.js';
import { Lake } from '../../shared/lake/lake.js';
import type { OpenedStorage } from '../../shared/lake/storage/opened-storage.js';
import { createEmptyTables } from '../../shared/run/empty-tables.js';

/** Leaves the tables that exist as they are. */
export async function createGoldTables({ storage, records }: OpenedStorage): Promise<void> {
  const lake = await Lake.over(storage, records);
  try {
    await createEmptyTables(await openEngine({ domains, lake }));
  } finally {
    await lake.close();
  }
}
