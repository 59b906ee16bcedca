import { PermanentError } from '../../base/errors.js';
import { INSTANT, type Column } from '../sql/text.js';

const DELTA_TYPES: Record<string, string> = {
  VARCHAR: 'string',
  BIGINT: 'long',
  INTEGER: 'integer',
  SMALLINT: 'short',
  TINYINT: 'byte',
  DOUBLE: 'double',
  FLOAT: 'float',
  BOOLEAN: 'boolean',
  BLOB: 'binary',
  DATE: 'date',
  [INSTANT]: 'timestamp',
};
const DUCKDB_TYPES = new Map(Object.entries(DELTA_TYPES).map(([duckdb, delta]) => [delta, duckdb]));
const DECIMAL = /^decimal\(\d+,\d+\)$/i;

interface Field {
  name: string;
  type: unknown;
  nullable: boolean;
  metadata: Record<string, unknown>;
}

function cureFor(type: string): string {
  if (/[[(]/.test(type)) return 'Flatten it, or cast it to VARCHAR.';
  if (type.startsWith('TIMESTAMP')) return 'Cast it to TIMESTAMPTZ.';
  if (type.includes('INT')) return 'Cast it to BIGINT or DECIMAL.';
  return 'Cast it to VARCHAR.';
}

function deltaType(root: string, { name, type }: Column): string {
  const delta = DECIMAL.test(type) ? type.toLowerCase() : DELTA_TYPES[type];
  if (delta) return delta;
  throw new PermanentError(`Column ${name} of ${root} is ${type}, which a Delta table cannot hold. ${cureFor(type)}`);
}

/** Throws unless a Delta table can hold these columns. */
export function toSchemaString(root: string, columns: readonly Column[]): string {
  const names = new Set<string>();
  const fields = columns.map((column): Field => {
    if (names.has(column.name.toLowerCase())) {
      throw new PermanentError(`${root} would have two columns named ${column.name}. Rename one.`);
    }
    names.add(column.name.toLowerCase());
    return { name: column.name, type: deltaType(root, column), nullable: true, metadata: {} };
  });
  return JSON.stringify({ type: 'struct', fields });
}

export function fieldsOf(schemaString: string): Field[] {
  return (JSON.parse(schemaString) as { fields: Field[] }).fields;
}

export function toColumns(root: string, schemaString: string): Column[] {
  return fieldsOf(schemaString).map(({ name, type }) => {
    const known = typeof type === 'string' && (DECIMAL.test(type) ? type.toUpperCase() : DUCKDB_TYPES.get(type));
    if (known) return { name, type: known };
    throw new PermanentError(
      `Column ${name} of ${root} has a type that Freightlake cannot read: ${JSON.stringify(type)}.`,
    );
  });
}

export function columnNamed({ root, columns }: { root: string; columns: readonly Column[] }, name: string): Column {
  const column = columns.find((candidate) => candidate.name === name);
  if (!column) throw new PermanentError(`${root} has no column named ${name}.`);
  return column;
}
