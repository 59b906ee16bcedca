import { mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { shipments } from '../../domains/shipments/index.js';
import { Catalog } from '../../shared/catalog/catalog.js';
import type { Model } from '../../shared/catalog/models/model.js';
import { parseSettings } from '../../shared/catalog/settings/settings.js';
import { SQL_TYPES, type Source } from '../../shared/catalog/sources/source.js';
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

/** `header` is that of the source's files. Without a file, it has no rows. */
function typedViews({ name, columns }: Source, bronze: string, header: readonly string[]): string {
  const typed = columns.map(({ name: column, type }) => {
    const text = header.includes(column) ? column : 'null::varchar';
    return `${type === 'text' ? `trim(${text})` : `try_cast(${text} as ${SQL_TYPES[type]})`} as ${column}`;
  });
  const unreadable = columns.map((column) => `false as _unreadable_${column.name}`);
  const required = columns
    .filter((column) => column.required === 'value')
    .map((column) => `${column.name} is not null`);
  const rows =
    header.length > 0
      ? `read_parquet(${literal(join(bronze, `${name}-*.parquet`))}, file_row_number = true)`
      : `(select '' as _source_file, 0 as _arrival, 0::bigint as file_row_number, null::date as _file_date limit 0)`;
  return `
    create view received.${name} as
    select ${[...typed, ...unreadable].join(', ')}, _source_file, _arrival, file_row_number as _source_row, _file_date,
      now() as _ingested_at, _arrival as _arrival_of_shipment_cost, null::varchar as _left_out, null::varchar as _stated, null::varchar as _mode
    from ${rows};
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
  const { tables: declared, sources } = new Catalog([shipments], parseSettings([shipments], {}));
  const [originals, bronze] = [join(out, 'originals'), join(out, 'bronze')];
  for (const folder of [originals, bronze]) mkdirSync(folder);
  const names = readdirSync(input).sort();
  const headers = new Map<string | undefined, string[]>();
  const toBronze = names.map((name, arrival) => {
    const source = sources.find(({ exampleFile }) => exampleFile.slice(0, 8) === name.slice(0, 8))?.name;
    if (!headers.has(source))
      headers.set(source, /^.*/.exec(readFileSync(join(input, name), 'utf8'))?.[0].split(',') ?? []);
    const provenance = `${literal(name)} as _source_file, ${arrival} as _arrival, ${literal(/\d{4}-\d\d-\d\d/.exec(name)?.[0])}::date as _file_date`;
    return `
      copy (select *, ${provenance} from read_csv(${literal(join(input, name))}, all_varchar = true, header = true, delim = ',', sample_size = 100))
      to ${literal(join(bronze, `${source}-${arrival}.parquet`))} (${PARQUET_OPTIONS})`;
  });

  const depths = new Map<string, number>();
  const tables: string[][] = [];
  for (const model of declared.flatMap((table) => table.model ?? [])) {
    const depth = Math.max(-1, ...model.inputs.map((name) => depths.get(name) ?? -1)) + 1;
    depths.set(model.name, depth);
    const path = literal(join(out, `${model.name}.parquet`));
    (tables[depth] ??= []).push(
      model.header.kind === 'view'
        ? `create view ${model.name} as ${model.sql}`
        : `copy (${tableSql(model)}) to ${path} (${PARQUET_OPTIONS}); create view ${model.name} as from ${path}`,
    );
  }
  const schemas = ['received', 'source', 'silver', 'gold'].map((schema) => `create schema ${schema};`).join('');
  return {
    copies: names.map((name) => [join(input, name), join(originals, name)]),
    stages: [
      [`set global TimeZone = 'UTC'; ${schemas} ${MACROS}`],
      toBronze,
      [
        'set global preserve_insertion_order = false',
        ...sources.map((source) => typedViews(source, bronze, headers.get(source.name) ?? [])),
      ],
      ...tables,
    ],
  };
}
