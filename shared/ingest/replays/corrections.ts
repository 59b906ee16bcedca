import type { Engine } from '../../catalog/engine.js';
import { rulesFor } from '../../catalog/settings/reading.js';
import { bronzeColumns, isStatedSql, statedList } from '../../catalog/sources/bronze.js';
import type { Source, SourceColumn } from '../../catalog/sources/source.js';
import { identifier, literal, rowsSql } from '../../lake/sql/text.js';
import { readingOf, type Conventions } from '../../reading/conventions.js';
import { typedRowsSql } from '../../reading/typed-rows.js';
import { isNumeric, isTemporal } from '../../reading/values/typed-value.js';
import { REPLAY_EDITS, REPLAY_OF } from './copies.js';
import type { Cells, Original, RowPlace } from './rejected-rows.js';

export interface Correction<R extends RowPlace = RowPlace> {
  original: Original<R>;
  cells: Cells;
  /** The columns whose text differs from the original's. */
  changed: SourceColumn[];
}

/** A JSON line that reads the same under any settings, or what is still wrong with the row. */
export type Retyped = { line: string } | { fault: string };

const MONTHS = 12;

/** A column that the sheet lacks keeps its original text. */
export function correctionOf<R extends RowPlace>(original: Original<R>, edited: Cells): Correction<R> {
  const cells = { ...original.cells, ...edited };
  const plain = (cell: string | null | undefined): string => (cell ?? '').trim().replaceAll('\r\n', '\n');
  const changed = original.source.columns.filter(({ name }) => plain(cells[name]) !== plain(original.cells[name]));
  return { original, cells, changed };
}

/**
 * The conventions of the row's own file. Bronze records only those that changed a value then, so for a corrected cell
 * the file's other numbers and the settings fill in. A date that all of them leave open is a fault, never a guess.
 */
function conventionsFor({ settings }: Engine, { original, cells, changed }: Correction): Conventions | string {
  const recorded = JSON.parse(original.reading ?? '{}') as Conventions;
  const rules = rulesFor(original.fileName, original.source.name, settings);
  let dateOrder = recorded.dateOrder;
  for (const { name } of dateOrder ? [] : changed.filter(({ type }) => isTemporal(type))) {
    const [first = 0, second = 0] =
      /^\s*(\d\d?)\W+(\d\d?)\W+\d/
        .exec(cells[name] ?? '')
        ?.slice(1)
        .map(Number) ?? [];
    if (first === second) continue;
    dateOrder ??= second > MONTHS ? 'MDY' : first > MONTHS ? 'DMY' : rules.dateOrder;
    if (!dateOrder) return `${name} may be day-first or month-first: ${cells[name]}. Write it as YYYY-MM-DD`;
  }
  const usesComma = (original.decimalMark ?? rules.decimalMark) === ',';
  const commaColumns = changed.filter(({ type }) => usesComma && isNumeric(type)).map(({ name }) => name);
  return {
    ...recorded,
    dateOrder,
    timeZone: recorded.timeZone ?? rules.timeZone,
    commaColumns: [...(recorded.commaColumns ?? []), ...commaColumns],
  };
}

/** A retyped line with what it takes to make it again, when its original is read differently. */
export function withOrigin(line: string, { original, cells, changed }: Correction): string {
  const edits = JSON.stringify(Object.fromEntries(changed.map(({ name }) => [name, cells[name] ?? null])));
  return `${line.slice(0, -1)},${JSON.stringify({ [REPLAY_OF]: original.record.record_id, [REPLAY_EDITS]: edits }).slice(1)}`;
}

/** A copy must not clear the columns that its file lacked. */
function statedColumns({ original: { source, stated, mode }, changed }: Correction): string[] {
  const isStated = (column: SourceColumn): boolean =>
    (stated?.includes(`,${column.name},`) ?? true) ||
    changed.includes(column) ||
    (mode !== 'update' && !!column.required);
  return source.columns.filter(isStated).map(({ name }) => name);
}

/** An unreadable cell that nobody touched stays as written, so that it is counted and flagged as before. */
function lineSql({ columns }: Source): string {
  const fields = columns.map(({ name, type }) => {
    const value = `to_json(typed.${identifier(name)})`;
    const kept = `if(${identifier(`_unreadable_${name}`)}, to_json(corrected.${identifier(name)}), ${value})`;
    const field = `${literal(`${JSON.stringify(name)}:`)} || coalesce((${type === 'text' ? value : kept})::varchar, 'null')`;
    return `if(${isStatedSql(name, 'typed._stated')}, ${field}, null)`;
  });
  return `'{' || concat_ws(',', ${fields.join(', ')}) || '}'`;
}

/** Reads corrected rows of one source as their own files were read. One result for each, in order. */
export function retype(engine: Engine, source: Source, corrections: readonly Correction[]): Promise<Retyped[]> {
  const conventions = corrections.map((correction) => conventionsFor(engine, correction));
  const now = new Date().toISOString();
  const rows = corrections.map((correction, i) => {
    const own = conventions[i];
    return {
      ...correction.cells,
      _source_row: i,
      _ingested_at: now,
      _stated: statedList(statedColumns(correction)),
      _mode: correction.original.mode,
      _reading: typeof own === 'object' ? readingOf(own) : null,
    };
  });
  return engine.lake.database.withSession(async (session) => {
    await session.defineTable('corrected', rowsSql(bronzeColumns(source), rows));
    const typed = await session.rows<Record<string, unknown> & { _line: string; _reject_detail: string | null }>(
      `select typed.*, ${lineSql(source)} as _line
       from (${await typedRowsSql(session, source, 'from corrected')}) as typed join corrected using (_source_row)
       order by _source_row`,
    );
    return typed.map((row, i) => {
      const unreadable = corrections[i]?.changed.find(({ name }) => row[`_unreadable_${name}`]);
      const doubt = conventions[i];
      const fault =
        typeof doubt === 'string' ? doubt : (row._reject_detail ?? (unreadable && `${unreadable.name} cannot be read`));
      return fault ? { fault } : { line: row._line };
    });
  });
}
