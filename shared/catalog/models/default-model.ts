import { identifier } from '../../lake/sql/text.js';
import type { Source } from '../sources/source.js';
import type { HeaderInput } from './header.js';

/** What takes in a source that has no model of its own: the latest row by its key, or every row if it has none. */
export function defaultModel({ name, description, key = [], columns }: Source): { header: HeaderInput; sql: string } {
  const names = columns.filter((column) => !column.implicit).map((column) => identifier(column.name));
  return {
    header: {
      description: `${key.length > 0 ? 'The latest row of each key' : 'Every valid row'}. ${description}`,
      kind: key.length > 0 ? 'latest' : 'append',
      grain: key,
    },
    sql: `select ${names.join(', ')}, _source_file, _arrival, _source_row from source.${name}\n`,
  };
}
