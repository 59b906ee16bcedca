import type { Engine } from '../../catalog/engine.js';
import { literal } from '../../lake/sql/text.js';
import type { Watermark } from '../../steps/run-record.js';
import { queryLog } from './file-log.js';

/** One misdated file name must not bury the recent gaps under thousands of old ones. */
const MISSING_DAYS_WINDOW = 366;

/** Works each watermark out afresh from the file log, so that none can drift from it. */
export async function updateWatermarks(engine: Engine, sources: readonly string[]): Promise<void> {
  for (const source of sources) {
    const [watermark] = await queryLog<Watermark>(
      engine,
      `with loaded as (from file_log where source = ${literal(source)} and status = 'LOADED'),
       latest as (from loaded where processing_timestamp = (select max(processing_timestamp) from loaded)),
       days as (
         select unnest(generate_series(greatest(min(file_date), max(file_date) - ${MISSING_DAYS_WINDOW}), max(file_date), interval 1 day))::date as day
         from loaded where ${engine.catalog.source(source).daily === true}
       )
       select
         ${literal(source)} as entity,
         (select max(coalesce(file_date, processing_timestamp::date)) from loaded) as last_successful_date,
         max(processing_timestamp) as last_update_ts,
         sum(record_count) as rows_added,
         count(*) as files_added,
         (select coalesce(list(day order by day), []) from days anti join loaded on day = file_date) as missing_days
       from latest
       having count(*) > 0`,
    );
    if (watermark) await engine.lake.records.update('watermarks', source, () => watermark);
    else await engine.lake.records.delete('watermarks', source);
  }
}
