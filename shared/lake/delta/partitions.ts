import { PermanentError } from '../../base/errors.js';
import { columnNamed } from './schema.js';
import type { TableLayout } from './types.js';

/** The types that may partition a table, each with the value under which an empty table keeps its one file. */
const PLACEHOLDERS: Record<string, string> = {
  DATE: '1970-01-01',
  VARCHAR: 'none',
  BOOLEAN: 'false',
  TINYINT: '0',
  SMALLINT: '0',
  INTEGER: '0',
  BIGINT: '0',
};

/** Throws unless every partition column exists and has a fit type. */
export function placeholderPartition(layout: TableLayout): Record<string, string> {
  return Object.fromEntries(
    layout.partitionBy.map((name) => {
      const { type } = columnNamed(layout, name);
      const value = PLACEHOLDERS[type];
      if (value !== undefined) return [name, value];
      throw new PermanentError(
        `${layout.root} cannot be partitioned by ${name}, which is ${type}. Use a date, a whole number or text.`,
      );
    }),
  );
}

/** Leaves only what every file system allows in a name. Windows and Azure drop a final dot. */
export function escapeSegment(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]|\.$/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Such as `year=2024/month=3/`, or empty. */
export function partitionFolder(partitionBy: readonly string[], partition: Record<string, string>): string {
  return partitionBy.map((name) => `${escapeSegment(name)}=${escapeSegment(partition[name] ?? '')}/`).join('');
}
