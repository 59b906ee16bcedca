import { suggestion } from '../../base/words.js';
import { checkExpression, checkQuery } from '../../lake/sql/check-sql.js';
import type { Session } from '../../lake/sql/session.js';
import type { Header } from '../models/header.js';
import { tableBehind } from '../models/model.js';
import { isTyped, namingTables, parseQuery, unknownTables } from './project-sql.js';

export interface CheckedHeader {
  /** With each of its queries fit to be nested. */
  header: Header;
  /** What its audits, warnings and touches read. */
  reads: string[];
  problems: string[];
}

/** Each holds no SQL, or is checked below. A text field that is added to the header is refused until it is listed. */
export const CHECKED_FIELDS =
  `description kind grain columns partition cluster audits warnings flags sameRowsAs rejects outliers
  alerts summary order keep days parents by follows lookups touches revisits surrogate numberBy conflictsOf`.split(
    /\s+/,
  );

/** Parsed on its own and where it will stand, so that it can close no bracket. */
async function orderProblems(session: Session, order: string): Promise<string[]> {
  for (const sql of [`select 1 order by ${order}`, `select row_number() over (order by ${order})`]) {
    const { tables, faults } = await checkQuery(session, sql);
    if (faults.length + tables.length > 0) return [...faults, ...tables.map((name) => `It may not read ${name}.`)];
  }
  return [];
}

/** Checks each field of a header that holds SQL or names a table. `inputs` are what the model's query reads. */
export async function checkHeaderSql(
  session: Session,
  written: Header,
  inputs: readonly string[],
  known: ReadonlySet<string>,
): Promise<CheckedHeader> {
  const header = structuredClone(written);
  const found: CheckedHeader = { header, reads: [], problems: [] };
  const report = (field: string, problems: string[]): void => {
    found.problems.push(...problems.map((problem) => `${field}: ${problem}`));
  };
  const checkAll = async (field: string, queries: Record<string, string>, own: string): Promise<void> => {
    for (const [key, sql] of Object.entries(queries)) {
      const query = await parseQuery(session, sql);
      report(`${field}.${key}`, [...query.faults, ...unknownTables(query.tables, new Set([own, ...known]))]);
      found.reads.push(...query.tables.filter((name) => name !== own));
      queries[key] = own === 'changed' ? namingTables(query) : query.sql;
    }
  };
  const mustBeRead = (field: string, names: readonly string[]): void => {
    const strays = names.filter((name) => !inputs.includes(name) && !inputs.map(tableBehind).includes(name));
    report(
      field,
      strays.map((name) => `The query does not read "${name}".${suggestion(name, inputs)}`),
    );
  };

  for (const [field, value] of Object.entries(header)) {
    const holdsText = JSON.stringify(value)?.includes('"');
    if (holdsText && !CHECKED_FIELDS.includes(field)) report(field, ['Only a built-in model can have it.']);
  }
  await checkAll('audits', header.audits, 'this');
  await checkAll('warnings', header.warnings, 'this');
  const tables = new Set([...known].filter((name) => !isTyped(name)));
  for (const field of ['alerts', 'summary'] as const) {
    const sql = header[field];
    if (sql === undefined) continue;
    const query = await parseQuery(session, sql);
    report(field, [...query.faults, ...unknownTables(query.tables, tables)]);
    header[field] = namingTables(query);
  }
  if (header.sameRowsAs !== undefined) report('sameRowsAs', unknownTables([header.sameRowsAs], tables));
  if (header.kind === 'incremental') {
    await checkAll('touches', header.touches, 'changed');
    mustBeRead('follows', header.follows);
    mustBeRead('lookups', Object.keys(header.lookups));
    mustBeRead('touches', Object.keys(header.touches));
    mustBeRead('revisits', Object.keys(header.revisits ?? {}));
    for (const [input, revisit] of Object.entries(header.revisits ?? {})) {
      const range = await parseQuery(session, revisit.range);
      const { faults } = await checkExpression(session, revisit.where);
      report(`revisits.${input}`, [...range.faults, ...unknownTables(range.tables, new Set(['changed'])), ...faults]);
      revisit.range = range.sql;
    }
  }
  if (header.kind === 'latest' || header.kind === 'append') mustBeRead('parents', header.parents);
  if (header.kind === 'full' && header.conflictsOf !== undefined) mustBeRead('conflictsOf', header.conflictsOf);
  if (header.kind === 'dimension' && header.numberBy !== undefined)
    report('numberBy', await orderProblems(session, header.numberBy));
  return found;
}
