import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { DeltaTable } from '../../../shared/lake/delta/delta-table.js';
import { scanSql } from '../../../shared/lake/delta/scan.js';
import type { FileSet, TableChange } from '../../../shared/lake/delta/types.js';
import { writeDataFiles } from '../../../shared/lake/delta/write-files.js';
import { Database, type DatabaseLimits } from '../../../shared/lake/sql/database.js';
import { FolderStorage } from '../../../shared/lake/storage/folder-storage.js';

export const ids = (...values: number[]) => `select unnest([${values}]::int[]) as id`;

/** Moves the clock, but not the times of files. */
export function passDays(days: number) {
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + days * 86_400_000);
}

/** A table in a folder of its own, removed when the test ends. */
export async function testTable({
  partitionBy = [] as string[],
  folderName = 'lake',
  limits = {} as Partial<DatabaseLimits>,
} = {}) {
  const parent = await mkdtemp(join(tmpdir(), 'freightlake-delta-'));
  const storage = new FolderStorage(join(parent, folderName));
  const database = await Database.open(storage, limits);
  onTestFinished(async () => {
    await database.close();
    await rm(parent, { recursive: true, force: true });
  });
  const root = 'silver/things';
  const reopen = () => new DeltaTable(storage, database, root);
  const table = reopen();
  const latest = async () => (await table.snapshot())!;

  const write = (sql: string, options = {}) =>
    database.withSession((session) => writeDataFiles(session, { root, sql, partitionBy, ...options }));

  async function change(sql: string, rest: Partial<TableChange> = {}): Promise<TableChange> {
    const { columns, files } = await write(sql, { partitionBy: rest.partitionBy ?? partitionBy });
    return { operation: 'WRITE', columns, partitionBy, add: files, remove: [], ...rest };
  }

  async function append(sql: string, rest: Partial<TableChange> = {}) {
    const result = await table.commit(await table.snapshot(), await change(sql, rest));
    if (result.outcome !== 'committed') throw new Error('The commit conflicted.');
    return result.snapshot;
  }

  /** As on a remote lake, the file gets a filter of its column `id`. */
  async function appendIndexed(sql: string) {
    Object.assign(storage, { isRemote: true });
    const { columns, files } = await write(sql, { indexed: ['id'] });
    if (!files[0].keyFilters) throw new Error('The file got no key filter.');
    await table.commit(await table.snapshot(), { operation: 'WRITE', columns, partitionBy, add: files, remove: [] });
  }

  /** Runs `sql` over a view `t` of these files, or of the latest version as a new reader sees it. */
  const query = (sql: string, files?: FileSet) =>
    database.withSession(async (session) => {
      await session.defineView('t', await scanSql(session, files ?? (await reopen().snapshot())!));
      return session.rows(sql);
    });

  return {
    storage,
    database,
    table,
    reopen,
    latest,
    write,
    change,
    append,
    appendIndexed,
    query,
    replace: async (sql: string, rest: Partial<TableChange> = {}) =>
      append(sql, { remove: (await latest()).files, ...rest }),
    readIds: async (files?: FileSet) => (await query('select id from t order by id', files)).map((row) => row.id),
    localPath: (path = '') => join(storage.location, root, path),
    async actions(version: number) {
      const text = await readFile(join(storage.location, table.log.commitPath(version)), 'utf8');
      return text
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line));
    },
    async appendEach(count: number) {
      for (let id = 0; id < count; id++) await append(ids(id));
    },
  };
}
