import { groupBy } from '../base/batches.js';
import type { Engine } from '../catalog/engine.js';
import { ERASURES } from '../catalog/models/system-tables.js';
import { scanSql } from '../lake/delta/scan.js';
import { literal } from '../lake/sql/text.js';
import { KeySearch, type Trace } from './key-traces.js';

/** A row of `ops.erasures`. */
export interface ErasedKey {
  erasure: number;
  source: string;
  /** Those of the source's key columns that were named, joined by commas. */
  key_columns: string;
  key_hash: string;
  /** `Trace[]`, as JSON. */
  traces: string;
  /** The same throughout a lake, so that a row is hashed once however many keys are erased. */
  salt: string;
}

/** The progress of a bronze table, and of the file log, holds the last erasure that changed it. */
export const LAST_ERASURE = 'erasure';

/** The numbers of the last erasure that was asked for, and of the last that left nothing to do. */
export async function erasureProgress({ lake }: Engine): Promise<{ asked: number; finished: number }> {
  const { asked = 0, finished = 0 } = (await lake.table(ERASURES.name).snapshot())?.progress ?? {};
  return { asked, finished };
}

/** SQL for the hash of a key's values, as its model spells them. */
export function keyHashSql(salt: string, values: readonly string[]): string {
  return `sha256(${literal(salt)} || json_array(${values.map((value) => `(${value})::varchar`).join(', ')})::varchar)`;
}

/** The keys of one source that name the same columns. */
export interface KeyShape {
  names: string[];
  /** SQL for whether these values, one for each name, make an erased key. */
  matchSql: (values: readonly string[]) => string;
}

export class ErasedKeys {
  constructor(readonly keys: readonly ErasedKey[]) {}

  /** Those of the erasures after this one. */
  static async read({ lake }: Engine, after = 0): Promise<ErasedKeys> {
    const snapshot = await lake.table(ERASURES.name).snapshot();
    if (!snapshot) return new ErasedKeys([]);
    return lake.database.withSession(
      async (session) =>
        new ErasedKeys(await session.rows(`from (${await scanSql(session, snapshot)}) where erasure > ${after}`)),
    );
  }

  get salt(): string | undefined {
    return this.keys[0]?.salt;
  }

  /** With no source, all of them. */
  of(source: string | null | undefined): ErasedKey[] {
    return this.keys.filter((key) => (source ?? key.source) === key.source);
  }

  shapes(source: string): KeyShape[] {
    return [...groupBy(this.of(source), (key) => key.key_columns)].map(([columns, keys]) => {
      const hashes = `select unnest([${keys.map((key) => literal(key.key_hash)).join(', ')}])`;
      return {
        names: columns.split(','),
        matchSql: (values) => `${keyHashSql(this.salt ?? '', values)} in (${hashes})`,
      };
    });
  }

  search(source?: string | null): KeySearch {
    return new KeySearch(
      this.salt ?? '',
      this.of(source).map(({ traces }) => JSON.parse(traces) as Trace[]),
    );
  }
}
