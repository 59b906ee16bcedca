import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { PermanentError } from '../../base/errors.js';
import type { Session } from '../sql/session.js';
import { emptyRelationSql, identifier, literal, pathList, type Column } from '../sql/text.js';
import type { DeltaTable } from './delta-table.js';
import { escapeSegment } from './partitions.js';
import type { DataFile, FileSet } from './types.js';
import { storedColumns } from './write-files.js';

export function rowCount(files: readonly DataFile[]): number {
  return files.reduce((total, file) => total + file.rows, 0);
}

function assertWhole({ root, files }: FileSet, localPaths: readonly string[]): void {
  files.forEach((file, i) => {
    const { size } = statSync(localPaths[i] ?? '');
    if (size === file.size) return;
    throw new PermanentError(`${root}/${file.path} is damaged: it has ${size} bytes, and the log says ${file.size}.`);
  });
}

/**
 * A partition value as a function of the file's name, which DuckDB evaluates early to skip files.
 * Its own Hive support would take any `key=value` folder above the lake for a column.
 */
function partitionValueSql({ files, partitionBy }: FileSet, localPaths: readonly string[], name: string): string {
  const values = files.map((file) => file.partition[name] || null);
  if (values.every((value) => value === values[0])) return literal(values[0]);

  const fromEnd = partitionBy.indexOf(name) - partitionBy.length - 1;
  const prefix = `${escapeSegment(name)}=`;
  const foldersTell = values.every(
    (value, i) => value !== null && localPaths[i]?.split(/[\\/]/).at(fromEnd) === prefix + escapeSegment(value),
  );
  // Unlike splitting the path, a regular expression is evaluated once for a file's rows, not for each of them.
  const folderValue = String.raw`=([^=\\/]*)(?:[\\/][^\\/]*){${-fromEnd - 1}}$`;
  if (foldersTell) return `url_decode(regexp_extract(filename, ${literal(folderValue)}, 1))`;
  return `[${values.map(literal).join(', ')}][list_position([${localPaths.map(literal).join(', ')}], filename)]`;
}

/** Whether the log says that none of these files has a value in the column. */
export function isEmptyIn(files: readonly DataFile[], column: string): boolean {
  return files.every(({ nulls, rows }) => nulls[column] === rows);
}

// A column of the table must not hide DuckDB's own `filename`.
const readAs = (name: string): string => (name.toLowerCase() === 'filename' ? '__filename' : name);

/**
 * A stated schema fills in a column that some files lack, and spares opening a partition that a filter rules out. It
 * takes long to bind, so it is left out where neither can happen.
 */
function schemaOption(files: readonly DataFile[], read: readonly Column[]): string {
  const isInAll = (name: string): boolean => files.every(({ nulls, rows }) => (nulls[name] ?? rows) < rows);
  const isOnePartition = files.every(({ partition }) => isDeepStrictEqual(partition, files[0]?.partition));
  if (read.length === 0 || (isOnePartition && read.every(({ name }) => isInAll(name) && readAs(name) === name)))
    return '';
  const schema = read.map(
    ({ name, type }) =>
      `${literal(name)}: {name: ${literal(readAs(name))}, type: ${literal(type)}, default_value: null}`,
  );
  return `schema = map {${schema.join(', ')}},`;
}

/** A SELECT of exactly the file set's columns. It is valid until the session closes. */
export async function scanSql(session: Session, fileSet: FileSet): Promise<string> {
  const { root, columns, partitionBy, files } = fileSet;
  if (files.length === 0) return emptyRelationSql(columns);
  const localPaths = await session.localFiles(files.map((file) => `${root}/${file.path}`));
  assertWhole(fileSet, localPaths);

  // As a constant, an empty column lets DuckDB drop whatever is computed from it.
  const read = storedColumns(fileSet).filter(({ name }) => !isEmptyIn(files, name) || readAs(name) !== name);
  const valueOf = (column: Column): string => {
    if (partitionBy.includes(column.name)) return `(${partitionValueSql(fileSet, localPaths, column.name)})`;
    return read.includes(column) ? `stored.${identifier(readAs(column.name))}` : 'null';
  };
  const outputs = columns.map((column) => `${valueOf(column)}::${column.type} as ${identifier(column.name)}`);
  return `select ${outputs.join(', ')} from read_parquet(${pathList(localPaths)}, ${schemaOption(files, read)}
    filename = ${partitionBy.length > 0}, hive_partitioning = false, explicit_cardinality = ${rowCount(files)}) stored`;
}

/** The table's latest rows. One that does not exist yet reads as empty, with these columns. */
export async function readTable(session: Session, table: DeltaTable, columns: Column[]): Promise<string> {
  const snapshot = await table.snapshot();
  return snapshot ? scanSql(session, snapshot) : emptyRelationSql(columns);
}
