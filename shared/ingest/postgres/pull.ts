import { randomUUID } from 'node:crypto';
import { appendFile } from 'node:fs/promises';
import type { Client } from 'pg';
import { UsageError } from '../../base/errors.js';
import { formatCount } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { settingAt } from '../../catalog/settings/settings.js';
import { prepareLake } from '../../lake/lake-format.js';
import { readJson } from '../../lake/storage/read-json.js';
import { ownMappings } from '../../reading/mapping/applicable.js';
import { SourceMapping, missingColumns } from '../../reading/source-mapping.js';
import { withLock } from '../../steps/run-lock.js';
import { land } from '../landing/landing.js';
import { findLocalFiles, memoryFile } from '../landing/local-files.js';
import { POSTGRES_SETTING, withPostgres, type SourceDatabase } from './connection.js';
import { deletionsFileName, findKeyChanges, rowsFileName } from './deletions.js';
import { findTable, readNewRows, type Position, type Reading, type Table } from './read-table.js';

export interface PullOptions {
  /** Reads every table whole, whatever its cursor. */
  full?: boolean;
  /** Takes deletions even where they are most of a table. */
  force?: boolean;
  /** Called if a run has the lock, before waiting for it. */
  onWait?: () => void;
}

export interface PullReport {
  tables: { source: string; table: string; rows: number; deleted: number; cursor: string | null }[];
  warnings: string[];
}

interface Found {
  table: Table;
  mapping: SourceMapping;
  columns: Table['columns'];
}

const MIN_GUARDED_ROWS = 10;

/** Only the columns that the source or its mapping knows leave the database. */
async function columnsToRead({ catalog, settings, lake }: Engine, sourceName: string, table: Table): Promise<Found> {
  const source = catalog.sourceInUse(sourceName);
  const numbers = ownMappings(rowsFileName(source.name), settings).flatMap(({ number, mapping }) =>
    mapping.source === source.name ? [number] : [],
  );
  const mapping = await lake.database.withSession((session) => SourceMapping.of(session, source, settings, numbers));
  const { matcher } = mapping;
  const header = table.columns.map(({ name }) => name);
  const matches = matcher.match(header);
  const missing = missingColumns(source, (name) => matches.has(name) || mapping.gives(name), mapping.rules.mode, false);
  if (missing.length > 0) {
    throw new UsageError(
      `The table ${table.name} lacks ${missing.map((name) => matcher.describe(name)).join(', ')}. ` +
        `An entry in mappings for the file ${rowsFileName(source.name)} can name your columns.`,
    );
  }
  const positions = [
    ...[...matches.values()].map(([best]) => best?.position),
    ...mapping.inputs.flatMap(({ pattern }) => pattern.findIn(header)),
  ];
  return {
    table,
    mapping,
    columns: [...new Set(positions)].flatMap((position) => table.columns[position ?? -1] ?? []),
  };
}

/** Deletions are landed before the rows, which therefore win where a key has only changed its spelling. */
async function landDeletions(engine: Engine, source: string, lines: readonly string[]): Promise<void> {
  const files = lines.length > 0 ? [memoryFile(deletionsFileName(source), `${lines.join('\n')}\n`)] : [];
  await land(engine, { files, source, mode: 'update', again: true, isOwn: true });
}

/** The position is stored after the rows are landed: a crash between the two repeats rows, and never skips one. */
function pullTable(
  engine: Engine,
  client: Client,
  source: string,
  reading: Omit<Reading, 'from'>,
  restored: readonly string[],
): Promise<Omit<PullReport['tables'][number], 'deleted'>> {
  const { storage, database } = engine.lake;
  const positionPath = `control/postgres/${source}.json`;
  return database.withSession(async (session) => {
    const from = await readJson<Position>(storage, positionPath);
    const path = session.scratchPath('.jsonl');
    let rows = 0;
    const write = (lines: readonly string[]): Promise<void> => {
      rows += lines.length;
      return appendFile(path, `${lines.join('\n')}\n`);
    };
    const position = await readNewRows(client, { ...reading, from }, write);
    if (restored.length > 0) await write(restored);
    const files = (await findLocalFiles(rows > 0 ? [path] : [])).map((file) => ({
      ...file,
      name: rowsFileName(source),
    }));
    // A row that changes back makes a file that the lake has seen before, and must load all the same.
    await land(engine, { files, source, again: true });
    const stored = JSON.stringify(position);
    if (stored !== JSON.stringify(from)) await storage.write(positionPath, stored);
    return { source, table: reading.table.name, rows, cursor: position.cursor };
  });
}

async function pullTables(
  engine: Engine,
  client: Client,
  database: SourceDatabase,
  { full: whole = false, force }: PullOptions,
): Promise<PullReport> {
  const report: PullReport = { tables: [], warnings: [] };
  const zone = engine.settings.timeZone ?? 'UTC';
  // One snapshot for all tables, so that a child is never read without its parent.
  await client.query('begin isolation level repeatable read read only');
  const { rows } = await client.query<{ zone: string; differs: boolean }>(
    `select current_setting('TimeZone') as zone, localtimestamp <> now() at time zone $1 as differs`,
    [zone],
  );
  await client.query(`select set_config('TimeZone', $1, true), set_config('DateStyle', 'ISO', true)`, [zone]);

  const found: Found[] = [];
  for (const [source, names] of Object.entries(database.tables)) {
    const table = await findTable(client, names);
    if (table) found.push(await columnsToRead(engine, source, table));
    else report.warnings.push(`The database has no table ${names.join(' or ')}.`);
  }
  if (found.length === 0) {
    throw new UsageError(
      `The database has none of the tables ${Object.keys(database.tables).join(', ')}. "freightlake pull --load-sample" creates them.`,
    );
  }
  if (
    rows[0]?.differs &&
    found.some(({ columns }) => columns.some(({ type }) => type === 'timestamp without time zone'))
  ) {
    report.warnings.push(
      `Times without a zone are read as ${zone}, but the server is in ${rows[0].zone}. If they are its local times, set timeZone.`,
    );
  }
  const overlapMinutes = Number(settingAt(engine.settings, database.overlapSetting));
  for (const { table, mapping, columns } of found) {
    const source = mapping.source.name;
    const { known, deleted, restored } = await findKeyChanges(engine, client, mapping, { table, columns });
    // A table that is being reloaded looks like that, and so does the wrong database.
    if (!force && known >= MIN_GUARDED_ROWS && deleted.length > known / 2)
      report.warnings.push(
        `The table ${table.name} has lost ${formatCount(deleted.splice(0).length)} of its ${formatCount(known)} rows, so none was deleted ` +
          'from the lake. If that is right, "freightlake pull --force" deletes them.',
      );
    await landDeletions(engine, source, deleted);
    const reading = { table, columns: columns.map(({ name }) => name), overlapMinutes, whole };
    report.tables.push({ ...(await pullTable(engine, client, source, reading, restored)), deleted: deleted.length });
  }
  return report;
}

/** Lands the rows that are new, changed or deleted since the last pull. The next run loads them. */
export function pull(engine: Engine, database: SourceDatabase, options: PullOptions = {}): Promise<PullReport> {
  return withPostgres(engine.env, async (client) => {
    await prepareLake(engine.lake);
    return withLock(
      engine.lake.storage,
      randomUUID(),
      () => pullTables(engine, client, database, options),
      options.onWait,
    );
  });
}

/** For the timer. Undefined, and nothing is loaded or contacted, where no database is configured. */
export async function pullIfConfigured(engine: Engine, database: SourceDatabase): Promise<PullReport | undefined> {
  return engine.env[POSTGRES_SETTING] ? pull(engine, database) : undefined;
}
