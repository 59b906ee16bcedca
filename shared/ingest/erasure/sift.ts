import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { RefusedFileError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import type { Settings } from '../../catalog/settings/settings.js';
import type { Session } from '../../lake/sql/session.js';
import { MissingFileError } from '../../lake/storage/storage.js';
import type { TableReading } from '../../reading/choose-table.js';
import { textOf, type Cell, type RawRecord } from '../../reading/formats/format.js';
import { fieldsOf, remnantLines } from '../../reading/formats/remnant.js';
import type { InputFile } from '../../reading/input/types.js';
import type { Recognition } from '../../reading/recognise.js';
import { describeRemnant, recordsOf, type Remnant } from '../../reading/remnants.js';
import type { KeySearch } from '../../steps/key-traces.js';

export const REMNANTS = 'bronze/_remnants';

/** What one arrival of some bytes gave one source. */
export interface Feed {
  source: string;
  arrival: number;
  /** How many rows that was, erased ones included. */
  rowCount: number;
  settings: Settings;
  /** Absent where today's settings cannot read the file. */
  recognition: Recognition | undefined;
  input: (session: Session) => InputFile;
}

export interface Sifted {
  feed: Feed;
  /** The rows to erase. */
  rows: Set<number>;
  /** Lists that nested JSON has copied into other rows, and that hold an erased record. */
  lists: Set<string>;
  /** Absent if the file could not be read as it was for bronze, or if none was asked for. */
  remnants?: Remnant[];
}

const isList = (cell: Cell): cell is string => typeof cell === 'string' && /^\[\s*\{/.test(cell);
const tablesOf = ({ recognition }: Feed): TableReading[] =>
  recognition ? [recognition, ...(recognition.more ?? [])] : [];
const pathOf = ({ form }: TableReading): string | undefined => (form.format === 'json' ? form.records : undefined);

function lineOf(record: RawRecord): string {
  return 'keys' in record ? JSON.stringify(record.cells.map(textOf)) : record.raw;
}

function valuesOf(record: RawRecord): string[] {
  const { keys = [], cells = [] } = fieldsOf(record) ?? {};
  return keys.flatMap((key, i) => (textOf(cells[i]).startsWith('[') ? [] : JSON.stringify([key, textOf(cells[i])])));
}

/** Follows erased records from one source into the others that the same bytes fed, and keeps what is left of them. */
export class Sieve {
  /** The text of the erased cells, for as long as it takes to clear it from messages. */
  readonly texts = new Set<string>();
  private lines = new Set<string>();
  private nested: { path: string; values: string[] }[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly search: KeySearch,
    private readonly keepsRemnants: boolean,
  ) {}

  /** The feeds of one original, each with the rows found in it so far. */
  async sift(all: Sifted[]): Promise<void> {
    [this.lines, this.nested] = [new Set(), []];
    if (all.length === 1 && !this.keepsRemnants) return;
    const found = all.filter(({ rows }) => rows.size > 0).map((each) => ({ ...each, rows: new Set(each.rows) }));
    const unread = new Set<Feed>();
    for (const each of all.length > 1 ? found : []) if (!(await this.pass(each, false))) unread.add(each.feed);
    for (const each of all) {
      const isRead = await this.pass(each, this.keepsRemnants);
      // Without the records to go by, as many rows are taken for the same lines.
      for (const { feed, rows } of found.filter((other) => other.feed.rowCount === each.feed.rowCount))
        if (!isRead || unread.has(feed)) for (const row of rows) each.rows.add(row);
      if (unread.size > 0) each.remnants = undefined;
    }
  }

  /** A nested record carries the values of those above it. */
  private isErased(record: RawRecord, path: string | undefined): boolean {
    if (this.lines.has(lineOf(record))) return true;
    const above = this.nested.filter(
      (each) => path && path !== each.path && `.${path}`.startsWith(`${each.path && '.'}${each.path}.`),
    );
    const values = new Set(above.length > 0 ? valuesOf(record) : []);
    return above.some((each) => each.values.every((value) => values.has(value)));
  }

  /** False, and nothing is changed, if the records are not those that bronze has. */
  private pass(sifted: Sifted, keepsRemnants: boolean): Promise<boolean> {
    const { feed } = sifted;
    const { recognition, settings, arrival } = feed;
    const reader = { source: this.engine.catalog.source(feed.source), settings };
    return this.engine.lake.database.withSession(async (session) => {
      if (!recognition) return false;
      const arrived = { file: feed.input(session), recognition, arrival };
      const erased = new Map<number, [RawRecord, path: string | undefined]>();
      const written: [localPath: string, Remnant][] = [];
      let row = 0;
      const sieve = (record: RawRecord | null, path: string | undefined): RawRecord | null => {
        row++;
        if (!record) return null;
        if (sifted.rows.has(row) || this.isErased(record, path)) return erased.set(row, [record, path]) && null;
        if (path === undefined || !('keys' in record)) return record;
        for (const cell of record.cells) if (isList(cell) && this.search.isIn(cell)) sifted.lists.add(cell);
        return { ...record, cells: record.cells.map((cell) => (isList(cell) && sifted.lists.has(cell) ? null : cell)) };
      };
      try {
        for (const table of tablesOf(feed)) {
          const [header, localPath] = [new Set<string>(), session.scratchPath()];
          const kept = async function* (): AsyncGenerator<RawRecord | null> {
            for await (const record of recordsOf(session, reader, arrived, table)) {
              const left = sieve(record, pathOf(table));
              for (const key of (left && fieldsOf(left)?.keys) || []) header.add(key);
              if (keepsRemnants) yield left;
            }
          };
          await pipeline(remnantLines(kept()), createGzip(), createWriteStream(localPath));
          const path = `${REMNANTS}/${arrival}-${randomUUID()}.jsonl.gz`;
          // What stood above rows that are all gone may be the very person.
          const known = header.size > 0 ? table : { ...table, stated: undefined };
          written.push([localPath, await describeRemnant(session, reader, known, { path, header: [...header] })]);
        }
      } catch (error) {
        if (error instanceof RefusedFileError || error instanceof MissingFileError) return false;
        throw error;
      }
      if (row !== feed.rowCount) return false;

      for (const [number, [record, path]] of erased) {
        sifted.rows.add(number);
        this.lines.add(lineOf(record));
        if (path !== undefined && valuesOf(record).length > 0) this.nested.push({ path, values: valuesOf(record) });
        for (const cell of fieldsOf(record)?.cells ?? []) this.texts.add(textOf(cell).trim());
      }
      if (!keepsRemnants) return true;
      for (const [localPath, { path }] of written) await session.storage.moveIn(localPath, path);
      sifted.remnants = written.map(([, remnant]) => remnant);
      return true;
    });
  }
}
