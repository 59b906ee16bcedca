import { counted, formatCount } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { bronzeColumns } from '../../catalog/sources/bronze.js';
import { BRONZE_PARTITION } from '../../catalog/sources/bronze.js';
import { scanSql } from '../../lake/delta/scan.js';
import { filesHolding } from '../../lake/delta/skipping.js';
import type { Snapshot, TableChange } from '../../lake/delta/types.js';
import { writeDataFiles } from '../../lake/delta/write-files.js';
import { rowsSql } from '../../lake/sql/text.js';
import type { BronzeRows } from '../../reading/input/types.js';
import { fileBatches } from '../../steps/file-batches.js';
import { NO_PROGRESS } from '../../steps/freshness.js';
import type { Run } from '../../steps/step.js';
import { CAPTURE_FIELDS } from '../events/capture-fields.js';
import type { LogEntry } from './file-log.js';
import {
  confirmed,
  entryOf,
  fileKey,
  keptAsLoaded,
  reportOf,
  type Decisions,
  type LoadJob,
  type Verdict,
} from './triage.js';

/** Files of one source that were read together. */
export interface Load {
  source: string;
  jobs: LoadJob[];
  rows: BronzeRows;
}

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
  const withdrawn = decisions.withdrawn.filter((entry) => entry.source === source);
  for (const { checksum } of withdrawn) progress[fileKey(checksum ?? '')] = NO_PROGRESS;
  const columns = new Map(
    [...(base?.columns ?? []), ...bronzeColumns(engine.catalog.source(source))].map((column) => [column.name, column]),
  );
  const change: TableChange = {
    operation: 'WRITE',
    columns: [],
    partitionBy: [BRONZE_PARTITION],
    add: [],
    remove: [],
    progress,
  };

  for (const { jobs, rows } of loads) {
    const readsAsBefore = jobs.every(({ earlier }, i) => {
      const outcome = rows.outcomes[i];
      return earlier && (outcome?.status !== 'loaded' || outcome.signature === earlier.reading_signature);
    });
    const hasNewColumns = !readsAsBefore && rows.columns.some((column) => !columns.has(column.name));
    const unknown = new Set<string>();

    jobs.forEach(({ file, earlier }, i) => {
      const outcome = rows.outcomes[i];
      if (!outcome) throw new Error(`The reader gave no outcome for ${file.name}.`);
      if (earlier && (readsAsBefore || outcome.status === 'refused')) {
        decisions.entries.push(confirmed(engine, earlier));
        if (outcome.status === 'refused') decisions.warnings.push(keptAsLoaded(file.name, outcome.reason));
        return;
      }
      const verdict: Verdict =
        outcome.status === 'refused'
          ? { source, status: 'REFUSED', message: outcome.reason }
          : {
              source,
              status: 'LOADED',
              rows: outcome.rows,
              signature: outcome.signature,
              message: file.isRevisit ? 'Read again under changed settings.' : undefined,
            };
      decisions.entries.push(entryOf(engine, run, file, verdict));
      if (outcome.status === 'loaded' || !file.isRevisit) decisions.reports.push(reportOf(file, verdict));
      if (outcome.status === 'refused') return;
      progress[fileKey(file.checksum)] = file.arrival;
      if (earlier) withdrawn.push(earlier);
      for (const header of outcome.unknownColumns) if (!CAPTURE_FIELDS.includes(header)) unknown.add(header);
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
  if (base && withdrawn.length > 0) await withdraw(engine, base, withdrawn, change);
  return { ...change, columns: [...columns.values()] };
}

function unknownColumnsWarning(source: string, headers: readonly string[]): string {
  const shown = headers.slice(0, 10).map((header) => `"${header}"`);
  const more = headers.length > shown.length ? ` and ${formatCount(headers.length - shown.length)} more` : '';
  return `${source} does not use ${shown.join(', ')}${more}. The values are kept in bronze.${source}.`;
}

/** Adds to a change the rewriting of the files that hold these arrivals, without them. */
async function withdraw(
  { lake }: Engine,
  base: Snapshot,
  entries: readonly LogEntry[],
  change: TableChange,
): Promise<void> {
  const arrivals = rowsSql([{ name: 'arrival', type: 'BIGINT' }], entries);
  change.remove = await lake.database.withSession((session) => filesHolding(session, base, '_arrival', arrivals));
  for (const files of fileBatches(change.remove)) {
    await lake.database.withSession(async (session) => {
      const sql = `from (${await scanSql(session, { ...base, files })}) where _arrival not in (${arrivals})`;
      change.add.push(
        ...(await writeDataFiles(session, { root: base.root, partitionBy: base.partitionBy, sql })).files,
      );
    });
  }
}
