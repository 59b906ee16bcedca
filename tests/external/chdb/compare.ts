import { expect } from 'vitest';
import { INSTANT, identifier, literal, type Column } from '../../../shared/lake/sql/text.js';
import { chdbName, chdbText, chdbType, type Chdb } from './chdb.js';

/** One table as Freightlake reads it, and where chdb finds it. */
export interface Subject {
  folder: string;
  columns: Column[];
  /** Runs `select <list> from <the table> <rest>`. */
  select: (list: string, rest: string) => Promise<unknown[][]>;
  version?: number;
}

/** Spellings of a value that lose nothing and that both engines agree on. */
function exactly({ name, type }: Column): { ours: string; theirs: string } {
  const [ours, theirs] = [identifier(name), chdbName(name)];
  if (type === INSTANT)
    return { ours: `epoch_us(${ours})::varchar`, theirs: `toString(toUnixTimestamp64Micro(${theirs}))` };
  const scale = /^DECIMAL\(\d+,(\d+)\)/.exec(type)?.[1];
  if (scale) return { ours: `${ours}::varchar`, theirs: `toDecimalString(${theirs}, ${scale})` };
  return { ours: `${ours}::varchar`, theirs: `toString(${theirs})` };
}

function canonical(columns: Column[], rows: unknown[][]): string[] {
  const isFloat = columns.map(({ type }) => type === 'DOUBLE' || type === 'FLOAT');
  const spell = (value, i) => (isFloat[i] && value !== null ? String(Number(value.replace('inf', 'Infinity'))) : value);
  return rows.map((row) => JSON.stringify(row.map(spell))).sort();
}

function theirRows(chdb: Chdb, { folder, version }: Subject, list: string, rest: string) {
  const settings = version === undefined ? '' : `settings delta_lake_snapshot_version = ${version}`;
  return chdb.rows(`select ${list} from deltaLakeLocal(${chdbText(folder)}) ${rest} ${settings}`);
}

/** Returns how many rows there were. */
export async function expectSameRows(chdb: Chdb, subject: Subject): Promise<number> {
  const { folder, columns } = subject;
  if (subject.version === undefined) {
    expect(chdb.columnsOf(folder), folder).toEqual(columns.map(({ name, type }) => ({ name, type: chdbType(type) })));
  }
  const values = columns.map(exactly);
  const ours = await subject.select(values.map(({ ours }, i) => `${ours} as v${i}`).join(', '), '');
  const theirs = theirRows(chdb, subject, values.map((value) => value.theirs).join(', '), '');
  expect(canonical(columns, theirs), folder).toEqual(canonical(columns, ours));
  return ours.length;
}

/** A wrong bound in the log makes chdb skip a file that matches. */
export async function expectSameCount(chdb: Chdb, subject: Subject, column: Column, operator: string, value: string) {
  const ourValue = `${literal(value)}::${column.type}`;
  const text = chdbText(column.type === INSTANT ? value.replace(/\+00$/, '') : value);
  const theirValue = `cast(${text}, '${chdbType(column.type)}')`;
  const [[ours]] = await subject.select('count(*)', `where ${identifier(column.name)} ${operator} ${ourValue}`);
  const [[theirs]] = theirRows(chdb, subject, 'count()', `where ${chdbName(column.name)} ${operator} ${theirValue}`);
  expect(Number(theirs), `${subject.folder}: ${column.name} ${operator} ${value}`).toBe(ours);
}
