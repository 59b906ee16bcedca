import type {
  DuckDBDateValue,
  DuckDBResult,
  DuckDBTimestampTZValue,
  DuckDBTimestampValue,
  DuckDBType,
  DuckDBValue,
} from '@duckdb/node-api';
import * as arrow from 'apache-arrow';
import type { Engine } from '../catalog/engine.js';
import { duckdb } from '../lake/sql/duckdb.js';
import { toPlain } from '../lake/sql/values.js';
import { streamQuery, type QueryOptions } from './query.js';

const { DuckDBDecimalType, DuckDBDecimalValue, DuckDBTypeId } = duckdb;

function fixedWidth(type: arrow.DataType, values: DuckDBValue[], data: arrow.Data['values']): arrow.Data {
  const nullBitmap = new Uint8Array(Math.ceil(values.length / 8));
  values.forEach((value, i) => {
    if (value !== null) nullBitmap[i >> 3] = (nullBitmap[i >> 3] ?? 0) | (1 << (i & 7));
  });
  const nullCount = values.filter((value) => value === null).length;
  return new arrow.Data(type, 0, values.length, nullCount, [undefined, data, nullBitmap]);
}

function decimals(values: DuckDBValue[], precision: number, scale: number): arrow.Data {
  const halves = new BigInt64Array(values.length * 2);
  values.forEach((value, i) => {
    const unscaled = value instanceof DuckDBDecimalValue ? value.value : BigInt((value as bigint | null) ?? 0);
    halves.set([BigInt.asIntN(64, unscaled), unscaled >> 64n], i * 2);
  });
  return fixedWidth(new arrow.Decimal(scale, precision, 128), values, new Uint32Array(halves.buffer));
}

function built(values: unknown[], type: arrow.DataType): arrow.Data {
  const builder = arrow.makeBuilder({ type, nullValues: [null] });
  for (const value of values) builder.append(value);
  return builder.finish().flush();
}

/** Decimals and instants are copied as integers, because a trip through a JavaScript number would round them. */
function toArrow(type: DuckDBType, values: DuckDBValue[]): arrow.Data {
  if (type instanceof DuckDBDecimalType) return decimals(values, type.width, type.scale);
  switch (type.typeId) {
    case DuckDBTypeId.BOOLEAN:
      return built(values, new arrow.Bool());
    case DuckDBTypeId.TINYINT:
    case DuckDBTypeId.SMALLINT:
    case DuckDBTypeId.INTEGER:
      return built(values, new arrow.Int32());
    case DuckDBTypeId.BIGINT:
      return built(values, new arrow.Int64());
    case DuckDBTypeId.UBIGINT:
    case DuckDBTypeId.HUGEINT:
      return decimals(values, 38, 0);
    case DuckDBTypeId.FLOAT:
    case DuckDBTypeId.DOUBLE:
      return built(values, new arrow.Float64());
    case DuckDBTypeId.DATE:
      return fixedWidth(
        new arrow.DateDay(),
        values,
        Int32Array.from(values, (value) => (value as DuckDBDateValue | null)?.days ?? 0),
      );
    case DuckDBTypeId.TIMESTAMP:
    case DuckDBTypeId.TIMESTAMP_TZ: {
      const micros = BigInt64Array.from(
        values,
        (value) => (value as DuckDBTimestampValue | DuckDBTimestampTZValue | null)?.micros ?? 0n,
      );
      return fixedWidth(
        new arrow.TimestampMicrosecond(type.typeId === DuckDBTypeId.TIMESTAMP_TZ ? 'UTC' : null),
        values,
        micros,
      );
    }
    default: {
      const texts = values
        .map(toPlain)
        .map((value) => (value === null || typeof value === 'string' ? value : JSON.stringify(value)));
      return built(texts, new arrow.Utf8());
    }
  }
}

/** At least one batch, so that an empty result still has its schema. */
export async function* arrowBatches(result: DuckDBResult): AsyncGenerator<arrow.RecordBatch> {
  const names = result.deduplicatedColumnNames();
  const batchOf = (columns: DuckDBValue[][]): arrow.RecordBatch => {
    const children = names.map((_name, i) => toArrow(result.columnType(i), columns[i] ?? []));
    const fields = children.map((child, i) => new arrow.Field(names[i] ?? '', child.type, true));
    const rows = arrow.makeData({ type: new arrow.Struct(fields), length: columns[0]?.length ?? 0, children });
    return new arrow.RecordBatch(new arrow.Schema(fields), rows);
  };
  let isEmpty = true;
  for await (const chunk of result) {
    isEmpty = false;
    yield batchOf(chunk.getColumns());
  }
  if (isEmpty) yield batchOf([]);
}

export function queryArrow(engine: Engine, sql: string, options: QueryOptions = {}): Promise<arrow.Table> {
  return streamQuery(engine, sql, options, async (result) => {
    const batches: arrow.RecordBatch[] = [];
    for await (const batch of arrowBatches(result)) batches.push(batch);
    return new arrow.Table(batches);
  });
}
