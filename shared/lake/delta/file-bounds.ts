import type { Session } from '../sql/session.js';
import { rowsSql } from '../sql/text.js';
import { boundsOf } from './skipping.js';
import type { DataFile } from './types.js';

/** A query for `position, low, high` of each file. Comparing in DuckDB gives every type its own order. */
export function boundsSql(files: readonly DataFile[], column: string, type: string): string {
  return rowsSql(
    [
      { name: 'position', type: 'INTEGER' },
      { name: 'low', type },
      { name: 'high', type },
    ],
    files.map((file, position) => ({ position, low: boundsOf(file, column)?.min, high: boundsOf(file, column)?.max })),
  );
}

export async function pickFiles(
  session: Session,
  files: readonly DataFile[],
  positionsSql: string,
): Promise<DataFile[]> {
  return (await session.values<number>(positionsSql)).flatMap((position) => files[position] ?? []);
}
