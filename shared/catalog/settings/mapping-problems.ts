import { messageOf } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import { checkExpression, type CheckedExpression } from '../../lake/sql/check-sql.js';
import type { Session } from '../../lake/sql/session.js';
import { foldCase, parseSelect, usageOf } from '../../lake/sql/syntax-tree.js';
import { identifier } from '../../lake/sql/text.js';
import { headersOf, partOf, type ColumnForm, type Mapping } from '../sources/mapping.js';
import type { Source, SourceColumn } from '../sources/source.js';
import { unitsLike } from '../sources/units.js';
import type { ReadingSettings } from './reading.js';

/** The functions by which an expression reads text as typed columns do, and what each gives. */
const TEXT_READERS = { as_number: 'double', as_date: 'date', as_instant: 'timestamptz' };

const suggest = (name: string, known: readonly { name: string }[]): string =>
  suggestion(
    name,
    known.map((each) => each.name),
  );

function unitProblems(form: ColumnForm, { name, unit: own }: SourceColumn): string[] {
  const units = new Set([partOf(form, 'unit'), ...headersOf(form).map(({ unit }) => unit)]);
  return [...units].flatMap((unit) => {
    if (unit === undefined) return [];
    if (!own) return [`${name} has no unit to convert to. An expression in sql can scale it.`];
    const fits = typeof unit === 'object' || unitsLike(own).includes(unit);
    return fits ? [] : [`${name} is in ${own}, which ${unit} cannot become. Use one of ${unitsLike(own).join(', ')}.`];
  });
}

function combineProblem(rule: string, { name, type }: SourceColumn, { key }: Source): string | false {
  if (key?.includes(name)) return `${name} is part of the key, which the lines share.`;
  return rule === 'sum' && !['integer', 'number', 'money'].includes(type) && `${name} is no number, so it has no sum.`;
}

/** Each is a path within the mapping, and a sentence. */
function problemsOf(mapping: Mapping, source: Source): string[] {
  const unknown = (['columns', 'values', 'combine'] as const).flatMap((part) =>
    Object.keys(mapping[part] ?? {})
      .filter((name) => !source.columns.some((column) => column.name === name))
      .map((name) => `${part}: ${source.name} has no column "${name}".${suggest(name, source.columns)}`),
  );
  const ofColumns = source.columns.flatMap((column) => {
    const [form, rule] = [mapping.columns[column.name], mapping.combine?.[column.name]];
    const uncombinable = rule && combineProblem(rule, column, source);
    const isKey = !source.key || source.key.includes(column.name);
    return [
      ...unitProblems(form ?? null, column).map((problem) => `columns.${column.name}: ${problem}`),
      form === null &&
        column.required === 'value' &&
        isKey &&
        `columns.${column.name}: every row needs it, so it cannot be null.`,
      uncombinable && `combine.${column.name}: ${uncombinable}`,
    ];
  });
  return [
    mapping.files === undefined &&
      mapping.contains === undefined &&
      'files: say which files it is for, here or in contains.',
    mapping.combine && !source.key && `combine: ${source.name} has no key to combine lines by.`,
    ...unknown,
    ...ofColumns,
  ].filter((problem) => typeof problem === 'string');
}

/** A sentence for each thing that a mapping asks of its source and that the source cannot give. */
export function mappingProblems(settings: ReadingSettings, sources: readonly Source[]): string[] {
  return settings.mappings.flatMap((mapping, i) => {
    const source = sources.find(({ name }) => name === mapping.source);
    const problems = source
      ? problemsOf(mapping, source)
      : [`source: there is no source "${mapping.source}".${suggest(mapping.source, sources)}`];
    return problems.map((problem) => `mappings[${i}].${problem}`);
  });
}

/** By their paths within the mapping. */
function expressionsOf({ where, columns }: Mapping): [path: string, sql: string][] {
  const all = [
    ['where', where],
    ...Object.entries(columns).map(([name, form]) => [`columns.${name}`, partOf(form, 'sql')]),
  ];
  return all.filter((each): each is [string, string] => each[1] !== undefined);
}

/** Fails its row. DuckDB allows no error() inside try(), where every expression runs. */
export const FAIL_MACRO = `create or replace macro _fail(text) as list_transform([('?' || text)::int], lambda _each: null)[1]`;

async function withoutError(session: Session, sql: string): Promise<string> {
  const tree = /error/i.test(sql) && (await parseSelect(session, `select ${sql}\n`));
  const bytes = Buffer.from(`select ${sql}`);
  for (const { function_name: name = '', query_location: at = 0 } of typeof tree === 'object'
    ? usageOf(tree).calls
    : [])
    if (foldCase(name) === 'error' && foldCase(bytes.toString('latin1', at, at + 5)) === 'error')
      bytes.write('_fail', at);
  return bytes.toString().slice('select '.length);
}

export interface CompiledExpression extends CheckedExpression {
  /** As it is to be run. */
  sql: string;
  /** Of its result, as DuckDB spells it. */
  type: string;
}

/** Checks an expression, and finds the type of its result. It replaces the session's text readers. */
export async function compileExpression(session: Session, written: string): Promise<CompiledExpression> {
  const { columns, faults } = await checkExpression(session, written, Object.keys(TEXT_READERS));
  if (faults.length > 0) return { columns, faults, sql: written, type: '' };
  const sql = await withoutError(session, written);
  await session.run(FAIL_MACRO);
  for (const [name, type] of Object.entries(TEXT_READERS))
    await session.run(`create or replace macro ${name}(text) as try_cast(text::varchar as ${type})`);
  const row = [...new Set(columns.map(foldCase))].map((name) => `, unnest(['']) as ${identifier(name)}`);
  try {
    const [result] = await session.describe(`select try((${sql}\n)) from (select 1 as " "${row.join('')})`);
    return { columns, faults, sql, type: result?.type ?? '' };
  } catch (error) {
    const [cause = ''] = messageOf(error)
      .replace(/^\w+ Error: /, '')
      .split(/\n| You might need/);
    const hint = cause.includes('VARCHAR') ? ' Columns are text, which as_number, as_date and as_instant read.' : '';
    return { columns, faults: [`It does not compile: ${cause}${hint}`], sql, type: '' };
  }
}

async function compileFaults(session: Session, sql: string, isCondition: boolean): Promise<string[]> {
  const { faults, type } = await compileExpression(session, sql);
  return faults.length === 0 && isCondition && type !== 'BOOLEAN'
    ? ['It must be a condition, which is true or false.']
    : faults;
}

async function encodingFaults(encoding: string | undefined): Promise<string[]> {
  if (encoding === undefined || (await import('iconv-lite')).default.encodingExists(encoding)) return [];
  return [`There is no encoding "${encoding}". Names are such as windows-1250, shift_jis and gbk.`];
}

export function needsCompiling({ mappings }: ReadingSettings): boolean {
  return mappings.some((mapping) => mapping.encoding !== undefined || expressionsOf(mapping).length > 0);
}

/** The faults that mappingProblems cannot see. No expression may be run unless there is none. */
export async function compileMappings(session: Session, { mappings }: ReadingSettings): Promise<string[]> {
  const problems: string[] = [];
  for (const [i, mapping] of mappings.entries()) {
    const note = (path: string, faults: string[]): number =>
      problems.push(...faults.map((fault) => `mappings[${i}].${path} (${mapping.files ?? mapping.source}): ${fault}`));
    note('encoding', await encodingFaults(mapping.encoding));
    for (const [path, sql] of expressionsOf(mapping)) note(path, await compileFaults(session, sql, path === 'where'));
  }
  return problems;
}
