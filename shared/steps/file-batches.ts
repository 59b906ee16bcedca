import { evenBatchesOf } from '../base/batches.js';
import type { Engine } from '../catalog/engine.js';
import { scanSql } from '../lake/delta/scan.js';
import type { DataFile, FileSet } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { literal, readParquet } from '../lake/sql/text.js';

/** The most lake data that one session holds on local disk, well inside an instance's 0.8 GB. */
const MAX_LOCAL_BYTES = 160 * 2 ** 20;

export function fileBatches(files: readonly DataFile[], maxRows = Infinity): DataFile[][] {
  return evenBatchesOf(files, (file) => Math.max(file.rows / maxRows, file.size / MAX_LOCAL_BYTES));
}

export function withoutFiles(files: readonly DataFile[], unwanted: readonly DataFile[]): DataFile[] {
  const paths = new Set(unwanted.map((file) => file.path));
  return files.filter((file) => !paths.has(file.path));
}

export interface Search {
  /** The table in `session` that gets the result. */
  into: string;
  fileSet: FileSet;
  /** A query in `session`. Its rows are the relation `wanted`. */
  wantedSql: string;
  /** A query over `wanted` and `searched`, which is some of the files at a time. */
  sql: string;
}

/** Runs a selective query over any amount of a table, without ever holding much of it on local disk. */
export async function searchFiles({ lake }: Engine, session: Session, search: Search): Promise<void> {
  const { into, fileSet, wantedSql, sql } = search;
  const batches = fileBatches(fileSet.files);
  if (batches.length <= 1) {
    await session.defineView('wanted', wantedSql);
    await session.defineView('searched', await scanSql(session, fileSet));
    return session.defineTable(into, sql);
  }
  const wanted = session.scratchPath('.parquet');
  await session.run(`copy (${wantedSql}) to ${literal(wanted)}`);
  const parts: string[] = [];
  for (const files of batches) {
    const part = session.scratchPath('.parquet');
    parts.push(part);
    await lake.database.withSession(async (inner) => {
      await inner.defineView('wanted', `from ${readParquet([wanted])}`);
      await inner.defineView('searched', await scanSql(inner, { ...fileSet, files }));
      await inner.run(`copy (${sql}) to ${literal(part)}`);
    });
  }
  await session.defineTable(into, `from ${readParquet(parts)}`);
}
