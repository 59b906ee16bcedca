import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { shipments } from '../../domains/shipments/index.js';
import { Catalog } from '../../shared/catalog/catalog.js';
import type { Model } from '../../shared/catalog/models/model.js';
import { parseSettings } from '../../shared/catalog/settings/settings.js';
import type { Source } from '../../shared/catalog/sources/source.js';
import { PARQUET_OPTIONS } from '../../shared/lake/delta/copy-parquet.js';
import { MACROS } from '../../shared/lake/sql/macros.js';
import { literal } from '../../shared/lake/sql/text.js';

/*
 * The yardstick: the same tables from the same model SQL, as plain Parquet. It trusts its input, so it has no hashing,
 * recognition or forgiving casts; and it has no log, partitions, audits, rejected records or increments.
 */

export interface BaselinePlan {
  copies: [from: string, to: string][];
  stages: string[][];
}

const CASTS = {
  text: 'varchar',
  integer: 'bigint',
  number: 'double',
  money: 'decimal(18,2)',
  boolean: 'boolean',
  date: 'date',
  instant: 'timestamp',
};

function typedViews({ name, columns }: Source, bronze: string): string {
  const typed = columns.map(
    (column) =>
      `${column.type === 'text' ? `trim(${column.name})` : `try_cast(${column.name} as ${CASTS[column.type]})`} as ${column.name}`,
  );
  const required = columns
    .filter((column) => column.required === 'value')
    .map((column) => `${column.name} is not null`);
  return `
    create view received.${name} as
    select ${typed.join(', ')}, _source_file, _arrival, file_row_number as _source_row, _file_date, false as _unreadable_delivery_date
    from read_parquet(${literal(join(bronze, `${name}-*.parquet`))}, file_row_number = true);
    create view source.${name} as from received.${name} where ${required.join(' and ')}`;
}

function tableSql({ header, sql }: Model): string {
  const key = header.grain.join(', ');
  if (header.kind === 'dimension') {
    return `select * replace (coalesce(${header.surrogate}, row_number() over (order by ${key})) as ${header.surrogate}) from (${sql})`;
  }
  if (header.kind !== 'latest') return sql;
  const ranking = [...header.order, '_arrival', '_source_row'].map((column) => `${column} desc nulls last`).join(', ');
  // Ranking only the repeated keys is the quickest way known.
  return `
    with offered as not materialized (${sql}),
    narrow as materialized (select hash(${key}) as key, ${[...header.order, '_arrival', '_source_row'].join(', ')} from offered),
    losers as (
      select _arrival, _source_row from narrow
      where key in (select key from narrow group by key having count(*) > 1)
      qualify row_number() over (partition by key order by ${ranking}) > 1
    )
    from offered anti join losers using (_arrival, _source_row)`;
}

export function baselinePlan(input: string, out: string): BaselinePlan {
  const { models, sources } = new Catalog([shipments], parseSettings([shipments], {}));
  const [originals, bronze] = [join(out, 'originals'), join(out, 'bronze')];
  for (const folder of [originals, bronze]) mkdirSync(folder);
  const names = readdirSync(input).sort();
  const toBronze = names.map((name, arrival) => {
    const source = sources.find(({ exampleFile }) => exampleFile.slice(0, 8) === name.slice(0, 8))?.name;
    const provenance = `${literal(name)} as _source_file, ${arrival} as _arrival, ${literal(/\d{4}-\d\d-\d\d/.exec(name)?.[0])}::date as _file_date`;
    return `
      copy (select *, ${provenance} from read_csv(${literal(join(input, name))}, all_varchar = true, header = true, delim = ',', sample_size = 100))
      to ${literal(join(bronze, `${source}-${arrival}.parquet`))} (${PARQUET_OPTIONS})`;
  });

  const depths = new Map<string, number>();
  const tables: string[][] = [];
  for (const model of models) {
    const depth = Math.max(-1, ...model.inputs.map((name) => depths.get(name) ?? -1)) + 1;
    depths.set(model.name, depth);
    const path = literal(join(out, `${model.name}.parquet`));
    (tables[depth] ??= []).push(
      `copy (${tableSql(model)}) to ${path} (${PARQUET_OPTIONS}); create view ${model.name} as from ${path}`,
    );
  }
  const schemas = ['received', 'source', 'silver', 'gold'].map((schema) => `create schema ${schema};`).join('');
  return {
    copies: names.map((name) => [join(input, name), join(originals, name)]),
    stages: [
      [`set global TimeZone = 'UTC'; ${schemas} ${MACROS}`],
      toBronze,
      ['set global preserve_insertion_order = false', ...sources.map((source) => typedViews(source, bronze))],
      ...tables,
    ],
  };
}
