import { mkdtempSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { RefusedFileError } from '../../shared/base/errors.js';
import { readingSettings } from '../../shared/catalog/settings/reading.js';
import { BRONZE_PARTITION } from '../../shared/catalog/sources/bronze.js';
import type { Source } from '../../shared/catalog/sources/source.js';
import { rowCount, scanSql } from '../../shared/lake/delta/scan.js';
import { Database } from '../../shared/lake/sql/database.js';
import { FolderStorage } from '../../shared/lake/storage/folder-storage.js';
import type { InputFile, SourceHints } from '../../shared/reading/input/types.js';
import { readIntoBronze, type ReadSizes } from '../../shared/reading/read-into-bronze.js';
import { recognise } from '../../shared/reading/recognise.js';
import { typedRowsSql } from '../../shared/reading/typed-rows.js';
import { afterFile } from '../support/after-file.js';

export const parcels: Source = {
  name: 'parcels',
  description: 'One column of each type.',
  exampleFile: 'parcels.csv',
  columns: [
    { name: 'parcel_id', type: 'text', required: 'value' },
    { name: 'sent_on', type: 'date', required: 'value' },
    { name: 'cost', type: 'money', required: 'header' },
    { name: 'weight_kg', type: 'number' },
    { name: 'pieces', type: 'integer' },
    { name: 'is_fragile', type: 'boolean' },
    { name: 'scanned_at', type: 'instant' },
    { name: 'city', type: 'text', aliases: ['town'] },
  ],
};

const large = { bytes: 2 ** 25, rows: 450_000 };
const nothing = { bytes: 0, rows: 0 };

/** The three routes that a file can take, which must all give the same rows. */
export const ROUTES: Record<string, ReadSizes | undefined> = {
  'as a tiny file': undefined,
  'in bulk': { tiny: nothing, piece: large },
  'in pieces': { tiny: nothing, piece: { ...large, bytes: 120 } },
};

export interface Options {
  name?: string;
  settings?: object;
  hints?: SourceHints;
  sources?: Source[];
  sizes?: ReadSizes;
}

type Content = string | Uint8Array;

let place: { folder: string; database: Promise<Database> } | undefined;
let saved = 0;

/** One folder and database for each test file. */
function workplace() {
  if (place) return place;
  const folder = mkdtempSync(join(tmpdir(), 'reading-'));
  const database = Database.open(new FolderStorage(join(folder, 'lake')), { threads: 1 });
  afterFile(async () => {
    place = undefined;
    await (await database).close();
    await rm(folder, { recursive: true });
  });
  return (place = { folder, database });
}

export const withSession: Database['withSession'] = async (work) => (await workplace().database).withSession(work);
export const scratchFile = (): string => join(workplace().folder, `${++saved} o'brien [1].bin`);

/** Small content comes in chunks of an odd size, which cut through characters and line ends. */
export function inputFile(name: string, content: Content): InputFile {
  const bytes = Buffer.from(content);
  const chunkSize = bytes.length < 20_000 ? 61 : 65_536;
  function* chunks(part: Buffer) {
    for (let at = 0; at < part.length; at += chunkSize) yield part.subarray(at, at + chunkSize);
  }
  return {
    name,
    size: bytes.length,
    open: async (range) => Readable.from(chunks(bytes.subarray(range?.start, range?.end))),
    localPath: async () => {
      const path = scratchFile();
      await writeFile(path, bytes);
      return path;
    },
  };
}

export function recognitionsOf(
  content: Content,
  { name = 'file.csv', settings = {}, hints = {}, sources = [parcels] }: Options = {},
) {
  const context = { sources, settings: readingSettings.parse(settings), hints };
  return withSession((session) => recognise(session, inputFile(name, content), context));
}

/** Reads files of one source in one call. Their rows are fetched on demand. */
export async function readAll(contents: [name: string, content: Content][], options: Options = {}) {
  const files = [];
  for (const [name, content] of contents) {
    const [recognition] = await recognitionsOf(content, { ...options, name });
    files.push({
      file: inputFile(name, content),
      recognition: recognition!,
      arrival: files.length + 1,
    });
  }
  const source = options.sources?.find(({ name }) => name === files[0].recognition.source) ?? parcels;
  const root = `bronze/${source.name}_${++saved}`;
  const request = {
    source,
    root,
    settings: readingSettings.parse(options.settings ?? {}),
    ingestedAt: '2026-03-04T05:06:07.000Z',
    files,
  };
  const result = await withSession((session) => readIntoBronze(session, request, options.sizes));
  const select = (columns: string, typed: boolean) =>
    withSession(async (session) => {
      const bronze = await scanSql(session, { ...result, root, partitionBy: [BRONZE_PARTITION] });
      // As in a run, only a small file is typed by what it is known to hold.
      const known = options.sizes ? undefined : { files: result.files, count: rowCount(result.files) };
      const rows = typed ? await typedRowsSql(session, source, bronze, known) : bronze;
      return session.rows(`select ${columns} from (${rows}) order by _arrival, _source_row`);
    });
  return {
    ...result,
    outcome: result.outcomes[0]!,
    bronze: (columns = '*') => select(columns, false),
    typed: (columns = source.columns.map(({ name }) => name).join(', ')) => select(columns, true),
    storedFiles: () => withSession((session) => session.storage.list(root)),
  };
}

export function read(content: Content, options: Options = {}) {
  return readAll([[options.name ?? 'file.csv', content]], options);
}

/** Why the file is refused, at either step. Undefined if it loads. */
export async function refusalOf(content: Content, options: Options = {}) {
  try {
    if ((await recognitionsOf(content, options)).length === 0) return undefined;
    const { outcome } = await read(content, options);
    return outcome.status === 'refused' ? outcome.reason : undefined;
  } catch (error) {
    if (error instanceof RefusedFileError) return error.message;
    throw error;
  }
}
