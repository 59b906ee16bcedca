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
}

const SQL_TYPES: Record<string, string> = {
  // The longest that is not varchar(max), which is much slower. A longer value fails the query.
  string: 'varchar(8000)',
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

function columnSql(table: string, { name, type }: ServedTable['columns'][number]): string {
  const sqlType = /^decimal\(\d+,\d+\)$/.test(type) ? type : SQL_TYPES[type];
  if (!sqlType) throw new PermanentError(`gold.${table}.${name} is of type ${type}, which has no Synapse type here.`);
  return `  ${bracketed(name)} ${sqlType}`;
}

export function viewSql({ name, description, columns }: ServedTable): string {
  return `-- ${description}
CREATE OR ALTER VIEW ${SCHEMA}.${bracketed(viewName(name))} AS
SELECT *
FROM OPENROWSET(BULK '${name}/', DATA_SOURCE = 'gold', FORMAT = 'DELTA')
WITH (
${columns.map((column) => columnSql(name, column)).join(',\n')}
) AS delta;
GO
`;
}
