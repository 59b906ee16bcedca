import { pipeline } from 'node:stream/promises';
import type { DuckDBResult } from '@duckdb/node-api';
import { UsageError } from '../../shared/base/errors.js';
import { counted } from '../../shared/base/words.js';
import type { Row } from '../../shared/lake/sql/values.js';
import { csvLines } from '../../shared/query/csv.js';
import { plainRows } from '../../shared/query/query.js';
import { formatExactTable, printable } from './terminal.js';

export type QueryFormat = 'table' | 'csv' | 'json' | 'arrow';

const MAX_TABLE_ROWS = 1000;

async function* asTable(result: DuckDBResult): AsyncGenerator<string> {
  const names = result.deduplicatedColumnNames();
  const shown: Row[] = [];
  let total = 0;
  for await (const rows of plainRows(result)) {
    shown.push(...rows.slice(0, MAX_TABLE_ROWS - shown.length));
    total += rows.length;
  }
  yield `${printable(
    formatExactTable(
      names,
      shown.map((row) => names.map((name) => row[name])),
    ),
  )}\n`;
  yield total > shown.length
    ? `(the first ${shown.length} of ${counted(total, 'row')}; --format csv prints all)\n`
    : `(${counted(total, 'row')})\n`;
}

async function* asCsv(result: DuckDBResult): AsyncGenerator<string> {
  const names = result.deduplicatedColumnNames();
  yield csvLines([names]);
  for await (const rows of plainRows(result)) yield csvLines(rows.map((row) => names.map((name) => row[name])));
}

async function* asJson(result: DuckDBResult): AsyncGenerator<string> {
  let separator = '[\n';
  for await (const rows of plainRows(result)) {
    yield separator + rows.map((row) => JSON.stringify(row)).join(',\n');
    separator = ',\n';
  }
  yield separator === '[\n' ? '[]\n' : '\n]\n';
}

async function* asArrow(result: DuckDBResult): AsyncGenerator<Uint8Array> {
  if (process.stdout.isTTY) throw new UsageError('Arrow is binary. Redirect it to a file: > result.arrows');
  const [{ RecordBatchStreamWriter }, { arrowBatches }] = await Promise.all([
    import('apache-arrow'),
    import('../../shared/query/arrow.js'),
  ]);
  yield* await RecordBatchStreamWriter.writeAll(arrowBatches(result));
}

const PRINTERS = { table: asTable, csv: asCsv, json: asJson, arrow: asArrow };

export function printResult(result: DuckDBResult, format: QueryFormat): Promise<void> {
  return pipeline(PRINTERS[format](result) as AsyncIterable<string | Uint8Array>, process.stdout, { end: false });
}
