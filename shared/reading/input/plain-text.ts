import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { RefusedFileError } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import type { Session } from '../../lake/sql/session.js';
import { readParquet } from '../../lake/sql/text.js';
import { contentOf, firstBytes, take } from './bytes.js';
import { detectEncoding, utf8Of } from './text.js';
import type { InputFile } from './types.js';
import { ZIP_SIGNATURE } from './zip.js';

const SAMPLE_BYTES = 4096;
const MAX_NESTING = 4;
const ROWS_AT_A_TIME = 20_000;
/** Longer than any key. */
const OVERLAP = 256;
const BREAKS = /[\s,;|"<>]/;

/** Each piece starts a little before the last one's end, and both cuts fall between words. */
async function* decoded(file: InputFile, gzip: boolean, limits: Limits): AsyncGenerator<string> {
  const encoding = detectEncoding(await take(contentOf(file, gzip, limits), SAMPLE_BYTES));
  let rest = '';
  for await (const chunk of utf8Of(file, { gzip, encoding }, limits)) {
    // Old workbooks hold UTF-16 among their bytes.
    const text = rest + chunk.toString().replaceAll('\0', '');
    let end = text.length;
    while (end > text.length - OVERLAP && end > 0 && !BREAKS.test(text.charAt(end - 1))) end--;
    yield text.slice(0, end);
    const overlap = text.slice(Math.max(0, end - OVERLAP));
    rest = end > OVERLAP ? overlap.slice(Math.max(0, overlap.search(BREAKS))) : overlap;
  }
  yield rest;
}

async function* parquetText(session: Session, file: InputFile): AsyncGenerator<string> {
  const rows = `select to_json(stored)::varchar from ${readParquet([await file.localPath()])} as stored`;
  for (let offset = 0; ; offset += ROWS_AT_A_TIME) {
    const lines = await session.values<string>(`${rows} limit ${ROWS_AT_A_TIME} offset ${offset}`);
    if (lines.length === 0) return;
    yield lines.join('\n');
  }
}

async function* zipText(session: Session, file: InputFile, limits: Limits, depth: number): AsyncGenerator<string> {
  const { default: yauzl } = await import('yauzl');
  const zip = await yauzl.openPromise(await file.localPath(), { autoClose: false });
  try {
    for await (const entry of zip.eachEntry()) {
      if (entry.isEncrypted() || entry.uncompressedSize > limits.maxFileBytes) continue;
      const open = async (): Promise<Readable> => Readable.from(await zip.openReadStreamPromise(entry));
      const localPath = async (path = session.scratchPath()): Promise<string> =>
        pipeline(await open(), createWriteStream(path)).then(() => path);
      yield* plainText(
        session,
        { name: entry.fileName, size: entry.uncompressedSize, open, localPath },
        limits,
        depth + 1,
      );
    }
  } finally {
    zip.close();
  }
}

/** All the text that can be got out of a file of any kind, in pieces, even where it cannot be read as a table. */
export async function* plainText(session: Session, file: InputFile, limits: Limits, depth = 0): AsyncGenerator<string> {
  if (file.size === 0) return;
  const start = (await firstBytes(file, 4)).toString('hex', 0, 4);
  const unpacked =
    start === '50415231'
      ? parquetText(session, file)
      : start === ZIP_SIGNATURE && depth < MAX_NESTING && zipText(session, file, limits, depth);
  try {
    if (unpacked) return yield* unpacked;
  } catch (error) {
    // A damaged one may still show text among its bytes. A fault of storage comes again below.
    if (error instanceof Error && 'syscall' in error) throw error;
  }
  try {
    yield* decoded(file, start.startsWith('1f8b'), limits);
  } catch (error) {
    if (!(error instanceof RefusedFileError)) throw error;
  }
}
