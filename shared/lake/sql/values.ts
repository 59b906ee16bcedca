import type { DuckDBDataChunk, DuckDBMaterializedResult, DuckDBValue } from '@duckdb/node-api';
import { duckdb } from './duckdb.js';

export type Plain = string | number | boolean | null | Plain[] | { [key: string]: Plain };
export type Row = Record<string, Plain>;

const MAX_DATE_MILLIS = 8.64e15;

function isoInstant(micros: bigint): string {
  const fraction = ((micros % 1000n) + 1000n) % 1000n;
  const millis = Number((micros - fraction) / 1000n);
  if (Math.abs(millis) > MAX_DATE_MILLIS) return millis > 0 ? 'infinity' : '-infinity';
  const text = new Date(millis).toISOString();
  return fraction === 0n ? text : `${text.slice(0, -1)}${String(fraction).padStart(3, '0')}Z`;
}

/** JSON's view of a value: numbers as numbers, dates as YYYY-MM-DD, instants as ISO 8601 UTC. */
export function toPlain(value: DuckDBValue): Plain {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return value;
  // Past 2^53 a number would lose digits silently.
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof duckdb.DuckDBDecimalValue) return Number(value.toString());
  if (value instanceof duckdb.DuckDBDateValue) return value.toString();
  if (value instanceof duckdb.DuckDBTimestampTZValue || value instanceof duckdb.DuckDBTimestampValue)
    return isoInstant(value.micros);
  if (value instanceof duckdb.DuckDBListValue) return value.items.map(toPlain);
  if (value instanceof duckdb.DuckDBStructValue) {
    return Object.fromEntries(Object.entries(value.entries).map(([key, entry]) => [key, toPlain(entry)]));
  }
  return value.toString();
}

/** The rows are in memory already, and fetching them would cost a trip to another thread for each chunk. */
export function chunksOf(result: DuckDBMaterializedResult): DuckDBDataChunk[] {
  return Array.from({ length: result.chunkCount }, (_, i) => result.getChunk(i));
}
