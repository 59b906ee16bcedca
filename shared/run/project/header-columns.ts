import { messageOf } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import type { Header } from '../../catalog/models/header.js';
import { REJECT_COLUMNS } from '../../catalog/models/keying.js';
import { ROW_ID_COLUMNS } from '../../catalog/sources/bronze.js';
import { toSchemaString } from '../../lake/delta/schema.js';
import type { Column } from '../../lake/sql/text.js';

export function lacking(
  field: string,
  wanted: readonly string[],
  columns: readonly Column[],
  owner = 'The query',
): string[] {
  const names = columns.map(({ name }) => name);
  return wanted
    .filter((name) => !names.includes(name))
    .map((name) => `${field}: ${owner} has no column "${name}".${suggestion(name, names)}`);
}

export function repeatedNames(columns: readonly Column[]): string[] {
  const names = columns.map(({ name }) => name.toLowerCase());
  return names
    .filter((name, i) => names.indexOf(name) !== i)
    .map((name) => `Two columns are named "${name}". Rename one with AS, or leave it out.`);
}

/** Delta, Synapse and Power BI all have to take these names. */
export function nameProblems(columns: readonly Column[]): string[] {
  const odd = columns.filter(({ name }) => !/^[a-z_]\w{0,119}$/i.test(name));
  return [
    ...odd.map(({ name }) => `The column "${name}" has no plain name. Give it one with AS.`),
    ...repeatedNames(columns),
  ];
}

export function typeProblems(table: string, columns: readonly Column[]): string[] {
  return columns.flatMap((column) => {
    try {
      toSchemaString(table, [column]);
      return [];
    } catch (error) {
      return [messageOf(error)];
    }
  });
}

/** The columns that a header names, or that its kind needs, and that the table or an input lacks. */
export function headerProblems(header: Header, columns: Column[], inputs: ReadonlyMap<string, Column[]>): string[] {
  const own = (field: string, names: readonly (string | undefined)[]): string[] =>
    lacking(
      field,
      names.filter((name) => name !== undefined),
      columns,
    );
  const ofInput = (field: string, input: string, name: string): string[] => {
    const found = inputs.get(input) ?? inputs.get(input.replace('bronze.', 'source.'));
    return found ? lacking(field, [name], found, input) : [];
  };
  const typeOf = (name: string): string | undefined => columns.find((column) => column.name === name)?.type;
  const problems = [
    ...(['grain', 'partition', 'cluster', 'flags'] as const).flatMap((field) => own(field, header[field])),
    ...own('columns', Object.keys(header.columns)),
    ...header.flags
      .filter((flag) => (typeOf(flag) ?? 'BOOLEAN') !== 'BOOLEAN')
      .map((flag) => `flags: "${flag}" is not boolean.`),
    ...(['rejects', 'outliers'] as const).flatMap((field) =>
      header[field] ? own(field, [...ROW_ID_COLUMNS, ...REJECT_COLUMNS]) : [],
    ),
  ];
  if (header.kind === 'latest' || header.kind === 'append') {
    problems.push(...own('order', header.order), ...own('days', [header.days]));
    if (['_source_file', ...ROW_ID_COLUMNS].some((name) => !typeOf(name)))
      problems.push(`A model of kind ${header.kind} must select {{ provenance }} too.`);
  }
  if (header.kind === 'incremental') {
    const { by, follows, lookups, margin, revisits = {} } = header;
    problems.push(
      ...own('by', [by]),
      ...own(
        'revisits',
        Object.values(revisits).map(({ column }) => column),
      ),
      ...follows.flatMap((input) => ofInput('follows', input, by)),
      ...Object.entries(lookups).flatMap(([input, name]) =>
        [input, follows[0] ?? ''].flatMap((each) => ofInput('lookups', each, name)),
      ),
    );
    if (margin > 0 && (typeOf(by) ?? 'DATE') !== 'DATE') problems.push(`margin: "${by}" is not a date.`);
  }
  return problems;
}
