import { PermanentError } from '../../base/errors.js';

export const DATABASE = 'freightlake';
export const SCHEMA = 'dbo';

/** A gold table as Synapse and Power BI see it. */
export interface ServedTable {
  /** Without its layer: `fact_shipments`. */
  name: string;
  /** One line. */
  description: string;
  /** With Delta's type names: `string`, `long`, `decimal(18,2)`. */
  columns: { name: string; type: string }[];
  partitionBy?: string[];
}

type ServedColumn = ServedTable['columns'][number];

const CODE_BYTES = 256;
/**
 * Synapse grants a query memory by the declared widths, and fails it on a longer value. So only what is plainly a code
 * or a name is narrowed. The rest gets the most that is not varchar(max), which is much slower.
 */
const TEXT_WIDTHS: [RegExp, number][] = [
  [/(^|_)(id|code|prefix|status|type|level|mode|state|severity|segment|currency|verdict)$/, CODE_BYTES],
  [/(^|_)(name|city|region|country|category|location|model|source)$/, 1000],
];
const WIDEST_TEXT = 8000;

const SQL_TYPES: Record<string, string> = {
  boolean: 'bit',
  // T-SQL's tinyint has no sign.
  byte: 'smallint',
  short: 'smallint',
  integer: 'int',
  long: 'bigint',
  float: 'real',
  double: 'float',
  date: 'date',
  timestamp: 'datetime2(6)',
};

export function viewName(table: string): string {
  return `vw_${table}`;
}

function bracketed(name: string): string {
  return `[${name.replaceAll(']', ']]')}]`;
}

/** Power BI takes `T-19` and `t-19` for one value. So each text id has a twin in its view, its bytes in hexadecimal. */
export function hexTwinOf({ name, type }: ServedColumn): string | undefined {
  return type === 'string' && /(^|_)id$/.test(name) ? `${name}_hex` : undefined;
}

function twinSql(column: ServedColumn): string[] {
  const twin = hexTwinOf(column);
  const bytes = `CONVERT(varbinary(${CODE_BYTES}), ${bracketed(column.name)})`;
  return twin ? [`  CONVERT(varchar(${2 * CODE_BYTES}), ${bytes}, 2) AS ${bracketed(twin)}`] : [];
}

function sqlTypeOf({ name, type }: ServedColumn): string | undefined {
  if (type === 'string') return `varchar(${TEXT_WIDTHS.find(([names]) => names.test(name))?.[1] ?? WIDEST_TEXT})`;
  return /^decimal\(\d+,\d+\)$/.test(type) ? type : SQL_TYPES[type];
}

function columnSql(table: string, column: ServedColumn): string {
  const { name, type } = column;
  const sqlType = sqlTypeOf(column);
  if (!sqlType) throw new PermanentError(`gold.${table}.${name} is of type ${type}, which has no Synapse type here.`);
  return `  ${bracketed(name)} ${sqlType}`;
}

/** The table's description, and how to read less of it. */
export function servedDescription({ description, partitionBy = [] }: ServedTable): string {
  if (partitionBy.length === 0) return description;
  return `${description} Filter on ${partitionBy.join(' and ')} to read only those partitions.`;
}

export function viewSql(table: ServedTable): string {
  const { name, columns } = table;
  return `-- ${servedDescription(table)}
CREATE OR ALTER VIEW ${SCHEMA}.${bracketed(viewName(name))} AS
SELECT ${['*', ...columns.flatMap(twinSql)].join(',\n')}
FROM OPENROWSET(BULK '${name}/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
${columns.map((column) => columnSql(name, column)).join(',\n')}
) AS delta;
GO
`;
}
