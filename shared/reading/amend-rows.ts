import { groupBy } from '../base/batches.js';
import { rowCount } from '../lake/delta/scan.js';
import { isEmptyIn } from '../lake/delta/scan.js';
import type { DataFile } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { PARQUET_OPTIONS } from '../lake/delta/copy-parquet.js';
import { literal, readParquet } from '../lake/sql/text.js';
import type { BronzeWriter } from './bronze-writer.js';
import { MIXED_CURRENCIES, combinedLines } from './combine-lines.js';
import type { Conventions } from './conventions.js';
import type { Finding } from './evidence.js';
import type { FileLoad } from './file-load.js';
import { firstPasses, timeOfSeries } from './repeated-hour.js';

/*
 * Some values follow from several lines of a file: a sum, or which pass of a repeated hour a time is in. They are found
 * once all of its rows are stored, and kept in `_amended` beside the line's own text.
 */

async function applyAmendments(
  session: Session,
  writer: BronzeWriter,
  files: DataFile[],
  queries: readonly string[],
): Promise<DataFile[]> {
  const paths: string[] = [];
  for (const query of queries) {
    paths.push(session.scratchPath('.parquet'));
    await session.run(`copy (${query}\n) to ${literal(paths.at(-1))} (${PARQUET_OPTIONS})`);
  }
  if (paths.length === 0 || (await session.count(readParquet(paths))) === 0) return files;
  const merged = (old: string, added: string): string =>
    `if(new._amended is null, ${old}, json_merge_patch(coalesce(${old}, '{}'), ${added})::varchar)`;
  const amended: DataFile[] = [];
  for (const file of files) {
    const rows = await writer.scan([file]);
    amended.push(
      ...(await writer.rewrite(
        file,
        `select old.* replace (coalesce(new._left_out, old._left_out) as _left_out, coalesce(new._stated, old._stated) as _stated,
           ${merged('old._amended', 'new._amended')} as _amended, ${merged('old._reading', `'{"isAmended":true}'`)} as _reading)
         from (${rows}) as old left join ${readParquet(paths)} as new using (_arrival, _source_row) order by _arrival, _source_row`,
      )),
    );
  }
  return amended;
}

/** Tells each load of the amounts that its lines' currencies kept from being combined. */
async function noteMixedCurrencies(session: Session, loads: readonly FileLoad[], bronzeSql: string): Promise<void> {
  const findings = await session.rows<Finding>(
    `select _arrival as arrival, 'currency' as "column", 'mixed' as kind, count(*) as count, min(_source_row) as row, '' as value
     from (${bronzeSql}) where contains(_amended, ${literal(MIXED_CURRENCIES)}) group by _arrival`,
  );
  for (const finding of findings)
    loads.find(({ arrived }) => arrived.arrival === finding.arrival)?.findings.push(finding);
}

/** The stored files of these loads, which share a mapping, with their amendments. */
export async function amendRows(
  session: Session,
  writer: BronzeWriter,
  loads: readonly FileLoad[],
  stored: DataFile[],
): Promise<DataFile[]> {
  const { source, rules } = loads[0]?.mapping ?? {};
  if (!source || stored.length === 0) return stored;
  let files = stored;
  const queries: string[] = [];
  for (const [reading, alike] of timeOfSeries(source) ? groupBy(loads, (load) => load.reading) : []) {
    const conventions = JSON.parse(reading ?? '{}') as Conventions;
    if (!conventions.timeZone) continue;
    const rows = `from (${await writer.scan(files)}) where _arrival in (${alike.map(({ arrived }) => arrived.arrival).join(', ')})`;
    queries.push(...[await firstPasses(session, source, rows, conventions)].filter((query) => query !== undefined));
  }
  files = await applyAmendments(session, writer, files, queries);
  if (!rules?.combine) return files;

  const filled = source.columns.map(({ name }) => name).filter((name) => rules.values[name] || !isEmptyIn(files, name));
  const bronze = { sql: await writer.scan(files), rows: rowCount(files), filled };
  files = await applyAmendments(session, writer, files, await combinedLines(session, source, rules.combine, bronze));
  if (filled.includes('currency')) await noteMixedCurrencies(session, loads, await writer.scan(files));
  return files;
}
