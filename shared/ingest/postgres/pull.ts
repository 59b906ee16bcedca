import { randomUUID } from 'node:crypto';
import { appendFile } from 'node:fs/promises';
import type { Client } from 'pg';
import { UsageError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import { settingAt } from '../../catalog/settings/settings.js';
import { prepareLake } from '../../lake/lake-format.js';
import { readJson } from '../../lake/storage/read-json.js';
import { ownMappings } from '../../reading/mapping/applicable.js';
import { SourceMapping, missingColumns } from '../../reading/source-mapping.js';
import { withLock } from '../../steps/run-lock.js';
import { land } from '../landing/landing.js';
import { findLocalFiles } from '../landing/local-files.js';
import { POSTGRES_SETTING, withPostgres, type SourceDatabase } from './connection.js';
import { findTable, readNewRows, type Position, type Reading, type Table } from './read-table.js';

export interface PullOptions {
  /** Reads every table whole, whatever its cursor. */
  full?: boolean;
  /** Called if a run has the lock, before waiting for it. */
  onWait?: () => void;
}

export interface PullReport {
  tables: { source: string; table: string; rows: number; cursor: string | null }[];
  warnings: string[];
}

/** JSON, because its numbers and times read the same whatever the lake's decimal mark and date order. */
const fileName = (source: string): string => `postgres_${source}.jsonl`;

/** Only the columns that the source or its mapping knows leave the database. */
async function columnsToRead(
  { catalog, settings, lake }: Engine,
  sourceName: string,
  table: Table,
): Promise<Table['columns']> {
  const source = catalog.sourceInUse(sourceName);
  const numbers = ownMappings(fileName(source.name), settings).flatMap(({ number, mapping }) =>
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
        `An entry in mappings for the file ${fileName(source.name)} can name your columns.`,
    );
  }
  const positions = [
    ...[...matches.values()].map(([best]) => best?.position),
    ...mapping.inputs.flatMap(({ pattern }) => pattern.findIn(header)),
  ];
  return [...new Set(positions)].flatMap((position) => table.columns[position ?? -1] ?? []);
}

/** The position is stored after the rows are landed: a crash between the two repeats rows, and never skips one. */
function pullTable(
  engine: Engine,
  client: Client,
  source: string,
  reading: Omit<Reading, 'from'>,
): Promise<PullReport['tables'][number]> {
  const { storage, database } = engine.lake;
  const positionPath = `control/postgres/${source}.json`;
  return database.withSession(async (session) => {
    const from = await readJson<Position>(storage, positionPath);
    const path = session.scratchPath('.jsonl');
    let rows = 0;
    const position = await readNewRows(client, { ...reading, from }, (lines) => {
      rows += lines.length;
      return appendFile(path, `${lines.join('\n')}\n`);
    });
    const files = (await findLocalFiles(rows > 0 ? [path] : [])).map((file) => ({ ...file, name: fileName(source) }));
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
  whole: boolean,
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

  const found: [source: string, table: Table, columns: Table['columns']][] = [];
  for (const [source, names] of Object.entries(database.tables)) {
    const table = await findTable(client, names);
    if (table) found.push([source, table, await columnsToRead(engine, source, table)]);
    else report.warnings.push(`The database has no table ${names.join(' or ')}.`);
  }
  if (found.length === 0) {
    throw new UsageError(
      `The database has none of the tables ${Object.keys(database.tables).join(', ')}. "freightlake pull --load-sample" creates them.`,
    );
  }
  if (
    rows[0]?.differs &&
    found.some(([, , columns]) => columns.some(({ type }) => type === 'timestamp without time zone'))
  ) {
    report.warnings.push(
      `Times without a zone are read as ${zone}, but the server is in ${rows[0].zone}. If they are its local times, set timeZone.`,
    );
  }
  const overlapMinutes = Number(settingAt(engine.settings, database.overlapSetting));
  for (const [source, table, columns] of found) {
    const reading = { table, columns: columns.map(({ name }) => name), overlapMinutes, whole };
    report.tables.push(await pullTable(engine, client, source, reading));
  }
  return report;
}

/** Lands the rows that are new or changed since the last pull. The next run loads them. */
export function pull(
  engine: Engine,
  database: SourceDatabase,
  { full = false, onWait }: PullOptions = {},
): Promise<PullReport> {
  return withPostgres(engine.env, async (client) => {
    await prepareLake(engine.lake);
    return withLock(engine.lake.storage, randomUUID(), () => pullTables(engine, client, database, full), onWait);
  });
}

/** For the timer. Undefined, and nothing is loaded or contacted, where no database is configured. */
export async function pullIfConfigured(engine: Engine, database: SourceDatabase): Promise<PullReport | undefined> {
  return engine.env[POSTGRES_SETTING] ? pull(engine, database) : undefined;
}
