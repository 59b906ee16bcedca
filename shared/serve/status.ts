import type { Engine } from '../catalog/engine.js';
import { waitingFiles } from '../ingest/intake/waiting.js';
import { query } from '../query/query.js';
import { planTables } from '../run/plan.js';
import { recentRuns } from '../steps/run-log.js';
import type { RunRecord, Watermark } from '../steps/run-record.js';

const RUNS_SHOWN = 5;
const MILLIS_PER_HOUR = 3_600_000;

export interface LakeStatus {
  lake: string;
  watermarks: (Watermark & { hours_since_update: number })[];
  waitingFiles: { name: string; since: string }[];
  /** Tables that the next run would look at even with no new file. */
  tablesBehind: string[];
  /** Newest first. */
  runs: RunRecord[];
  pendingRejects: { source_table: string; rejection_reason: string; count: number }[];
  /** Files whose latest version was refused. */
  refusedFiles: { file_name: string; message: string; processing_timestamp: string }[];
}

export async function lakeStatus(engine: Engine): Promise<LakeStatus> {
  const { storage, records } = engine.lake;
  const watermarks = await records.list<Watermark>('watermarks');
  const rejects = await query<LakeStatus['pendingRejects'][number]>(
    engine,
    `select source_table, rejection_reason, count(*) as count
     from bronze.rejected_records where reprocessing_status = 'PENDING' group by all order by all`,
  );
  const refused = await query<LakeStatus['refusedFiles'][number]>(
    engine,
    `select file_name, message, processing_timestamp from ops.processed_files_log
     qualify status = 'REFUSED' and arrival = max(arrival) over (partition by file_name, raw_folder)
     order by arrival desc limit 20`,
  );
  return {
    lake: storage.location,
    watermarks: watermarks.map((watermark) => ({
      ...watermark,
      hours_since_update: Math.round((10 * (Date.now() - Date.parse(watermark.last_update_ts))) / MILLIS_PER_HOUR) / 10,
    })),
    waitingFiles: await waitingFiles(engine),
    tablesBehind: (await planTables(engine)).map(({ step }) => step),
    runs: await recentRuns(records, RUNS_SHOWN),
    pendingRejects: rejects.rows,
    refusedFiles: refused.rows,
  };
}
