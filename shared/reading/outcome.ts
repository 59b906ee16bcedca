import { addCounts } from '../base/batches.js';
import { counted } from '../base/words.js';
import type { FileLoad } from './file-load.js';
import type { ReadOutcome } from './input/types.js';

/** The headers that neither a column nor an expression uses, and that the mapping does not set aside with null. */
function unusedHeaders(load: FileLoad): string[] {
  const { layout, rules } = load;
  const used = new Set([...layout.inputColumns.values()].flatMap((columns) => [...columns]));
  return load
    .unknownColumns()
    .filter(([name]) => !used.has(name) && rules.columns[name.replace(/_2$/, '')] !== null)
    .map(([name, header]) => (header.trim() === '' ? name : header));
}

/** The text that as_number and its kin turned to null. */
function unreadableInputs({ findings, readInputs }: FileLoad): Record<string, number>[] {
  return findings
    .filter(
      ({ kind, column }) =>
        kind === 'unreadable' && readInputs.some(({ name, isCounted }) => isCounted && name === column),
    )
    .map(({ column, count }) => ({ [column]: count }));
}

function mixedCurrencies({ findings, arrived }: FileLoad): string[] {
  return findings
    .filter(({ kind }) => kind === 'mixed')
    .map(
      ({ count, row }) =>
        `${arrived.file.name}: the amounts of ${counted(count, 'key')} (such as that of row ${row}) became null, since "combine" ` +
        'cannot join lines in different currencies. Convert them with "sql", or keep one currency with "where".',
    );
}

/** What became of a file, from the loads of its tables. */
export function outcomeOf(loads: readonly FileLoad[]): ReadOutcome {
  const reason = loads.find(({ refusal }) => refusal !== undefined)?.refusal;
  if (reason !== undefined) return { status: 'refused', reason };
  const distinct = (of: (load: FileLoad) => string[]): string[] => [...new Set(loads.flatMap(of))];
  const warnings = distinct((load) => [
    ...(load.arrived.recognition.absences ?? []).map((absence) => `${load.arrived.file.name}: ${absence}`),
    ...load.warnings(),
    ...mixedCurrencies(load),
  ]);
  return {
    status: 'loaded',
    rows: loads.at(-1)?.rows ?? 0,
    // What it lacks is named, so that a later reading can tell what it lacks anew.
    signature: [...loads.map((load) => load.signature()), ...distinct((load) => load.lacking())].join(','),
    unknownColumns: loads.length > 1 ? distinct(unusedHeaders) : loads.flatMap(unusedHeaders),
    unreadable: addCounts(loads.flatMap((load) => [load.settle().unreadable, ...unreadableInputs(load)])),
    ...(warnings.length > 0 && { warnings }),
  };
}
