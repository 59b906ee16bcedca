import { counted, formatCount } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { MARKED, allSnapshots, snapshotKey } from '../../catalog/sources/arrival-marks.js';
import type { TableChange } from '../../lake/delta/types.js';
import type { ReadOutcome } from '../../reading/input/types.js';
import { NO_PROGRESS } from '../../steps/freshness.js';
import type { Run } from '../../steps/step.js';
import { CAPTURE_FIELDS } from '../events/capture-fields.js';
import { REPLAY_FIELDS } from '../replays/copies.js';
import { confirmed, entryOf, keptAsLoaded, reportOf, type Decisions, type Load, type Verdict } from './decisions.js';
import { lackingKeyWarnings, refusedSnapshots } from './key-checks.js';
import { fileKey } from './known-content.js';
import { blankChange, dropping, revise } from './withdrawal.js';

/** Records what the loads of one source came to, and returns the commit for its bronze table, if one is needed. */
export async function settleLoads(
  engine: Engine,
  run: Run,
  source: string,
  loads: readonly Load[],
  decisions: Decisions,
): Promise<TableChange | undefined> {
  const base = await engine.lake.table(`bronze.${source}`).snapshot();
  const progress: Record<string, number> = {};
  const dropped = decisions.dropped.filter((entry) => entry.source === source);
  for (const { checksum } of dropped) progress[fileKey(checksum ?? '')] = NO_PROGRESS;
  let change = blankChange(engine, source, base);
  const columns = new Map(change.columns.map((column) => [column.name, column]));
  const refusals = await refusedSnapshots(engine, run, source, loads);
  decisions.warnings.push(...(await lackingKeyWarnings(engine, source, loads)));

  for (const { jobs, rows } of loads) {
    const outcomes = jobs.map(({ file }, i): ReadOutcome | undefined => {
      const reason = refusals.get(file.arrival);
      return reason ? { status: 'refused', reason } : rows.outcomes[i];
    });
    const readsAsBefore = jobs.every(({ earlier }, i) => {
      const outcome = outcomes[i];
      return earlier && (outcome?.status !== 'loaded' || outcome.signature === earlier.reading_signature);
    });
    const hasNewColumns = !readsAsBefore && rows.columns.some((column) => !columns.has(column.name));
    const unknown = new Set<string>();

    jobs.forEach(({ file, earlier, recognition: { mode } }, i) => {
      const outcome = outcomes[i];
      if (!outcome) throw new Error(`The reader gave no outcome for ${file.name}.`);
      if (earlier && (readsAsBefore || outcome.status === 'refused')) {
        decisions.entries.push(confirmed(engine, earlier));
        if (outcome.status === 'refused') decisions.warnings.push(keptAsLoaded(file.name, outcome.reason));
        return;
      }
      const verdict: Verdict =
        outcome.status === 'refused'
          ? { source, status: 'REFUSED', message: outcome.reason, mode }
          : {
              source,
              status: 'LOADED',
              mode,
              rows: outcome.rows,
              signature: outcome.signature,
              message: earlier ? 'Read again under changed settings.' : undefined,
            };
      const entry = entryOf(engine, run, file, verdict);
      decisions.entries.push(entry);
      if (outcome.status === 'loaded' || !file.isRevisit) decisions.reports.push(reportOf(file, verdict));
      if (outcome.status === 'refused') return;
      progress[fileKey(file.checksum)] = file.arrival;
      if (earlier) dropped.push(earlier);
      if (mode === 'snapshot')
        progress[
          snapshotKey({ _arrival: file.arrival, _file_date: entry.file_date, _ingested_at: entry.processing_timestamp })
        ] = MARKED;
      for (const header of outcome.unknownColumns)
        if (![...CAPTURE_FIELDS, ...REPLAY_FIELDS].includes(header)) unknown.add(header);
      decisions.warnings.push(...(outcome.warnings ?? []));
      for (const [column, count] of Object.entries(outcome.unreadable)) {
        if (count > 0)
          decisions.warnings.push(
            `${file.name}: ${counted(count, 'value')} of ${column} could not be read, and became null.`,
          );
      }
    });
    if (readsAsBefore) continue;
    change.add.push(...rows.files);
    for (const column of rows.columns) columns.set(column.name, column);
    if (hasNewColumns && unknown.size > 0) decisions.warnings.push(unknownColumnsWarning(source, [...unknown]));
  }
  if (Object.keys(progress).length === 0) return undefined;
  const arrivals = dropped.map(({ arrival }) => arrival);
  for (const snapshot of allSnapshots(base))
    if (arrivals.includes(snapshot._arrival)) progress[snapshotKey(snapshot)] ??= NO_PROGRESS;
  change = { ...change, progress, columns: [...columns.values()] };
  change = await revise(engine, source, change, change.add, dropping([...refusals.keys()]));
  return revise(engine, source, change, base?.files ?? [], dropping(arrivals));
}

function unknownColumnsWarning(source: string, headers: readonly string[]): string {
  const shown = headers.slice(0, 10).map((header) => `"${header}"`);
  const more = headers.length > shown.length ? ` and ${formatCount(headers.length - shown.length)} more` : '';
  return `${source} does not use ${shown.join(', ')}${more}. The values are kept in bronze.${source}.`;
}
