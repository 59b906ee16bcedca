import { isUtf8 } from 'node:buffer';
import { RefusedFileError } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import { contentOf } from './bytes.js';
import type { InputFile } from './types.js';

/** `utf-8`, `windows-1252`, `utf-16le` and their kin, or a code page that a mapping names. */
export type Encoding = string;

export interface TextForm {
  gzip: boolean;
  encoding: Encoding;
}

const UTF8_MARK = Buffer.from('\ufeff');
// `Ã©` is surely UTF-8, even on a damaged line. `ß“` is valid UTF-8 too, yet ordinary German.
const UNLIKELY_IN_1252 = /^[\xc2-\xc5]|^.{3}/;
const MARKS: [string, Encoding][] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** The length up to the last ASCII byte, where no character can be cut in two. */
function wholeCharacters(bytes: Buffer): number {
  let end = bytes.length;
  while (end > 0 && (bytes[end - 1] ?? 0) >= 0x80) end--;
  if (end > 0) return end;
  // With no ASCII at all, cut before the last lead byte.
  return (
    Math.max(0, bytes.length - 4) +
    Math.max(
      0,
      bytes.subarray(-4).findLastIndex((byte) => byte >= 0xc0),
    )
  );
}

export function detectEncoding(head: Buffer): Encoding {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];

  // Without a mark, UTF-16 shows in the zero half of its ASCII characters.
  const sample = head.subarray(0, 512);
  const zeroShare = (parity: number): number =>
    sample.filter((byte, i) => byte === 0 && i % 2 === parity).length / (sample.length / 2);
  if (sample.includes(0)) {
    if (zeroShare(1) > 0.5 && zeroShare(0) < 0.1) return 'utf-16le';
    if (zeroShare(0) > 0.5 && zeroShare(1) < 0.1) return 'utf-16be';
  }
  return isUtf8(head.subarray(0, wholeCharacters(head))) ? 'utf-8' : 'windows-1252';
}

/** A mapping's code page holds unless the bytes are plainly Unicode. */
export function chooseEncoding(head: Buffer, declared: string | undefined): Encoding {
  const detected = detectEncoding(head);
  const isUnicode = (): boolean =>
    detected === 'utf-8'
      ? head.subarray(0, wholeCharacters(head)).some((byte) => byte >= 0x80)
      : detected !== 'windows-1252';
  if (declared !== undefined && !isUnicode()) return declared;
  if (detected === 'windows-1252') refuseOtherCodePage(head);
  return detected;
}

/**
 * Read as Windows-1252, other code pages give long runs of accents and odd signs, such as `¶Æµà½¨`. This catches the
 * likes of Chinese and Russian. No test could tell the other Latin code pages from it.
 */
function refuseOtherCodePage(head: Buffer): void {
  const runs = head.toString('latin1').match(/[\x80-\xff]{6,}(?=[^\x80-\xff])/g) ?? [];
  // A run of UTF-8 with one damaged byte still has whole characters in a row.
  const isForeign = (run: string): boolean =>
    new Set(run).size > 3 &&
    /[¤¦¨¬¯´¶¸¹×÷ÐðÞþ]/.test(run) &&
    !/[^\ufffd]{3}/.test(Buffer.from(run, 'latin1').toString()) &&
    !isUtf8(Buffer.from(run, 'latin1'));
  if (runs.some(isForeign))
    throw new RefusedFileError(
      'The text is in neither UTF-8, UTF-16 nor Windows-1252. Save the file as UTF-8, or name its encoding in a mapping.',
    );
}

export function refuseBinary(sample: string): void {
  // Fixed-width exports pad their fields with NULs.
  const start = sample.slice(0, 4096).replace(/(?<=[^\0])\0+(?=[,;\t|"\r\n])/g, '');
  // eslint-disable-next-line no-control-regex
  const controls = start.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0;
  if (controls > 1 && controls > start.length / 50)
    throw new RefusedFileError('The file is binary, not CSV, JSON, xlsx or Parquet.');
}

/** Decides line by line, since the first accent may come late, and joined files mix the two encodings. */
async function fromUtf8Or1252(bytes: Buffer): Promise<Buffer> {
  if (isUtf8(bytes)) return bytes;
  const { default: iconv } = await import('iconv-lite');
  const bytesOf = (latin1: string): Buffer => Buffer.from(latin1, 'latin1');
  const decodeRun = (run: string): string =>
    UNLIKELY_IN_1252.test(run) && isUtf8(bytesOf(run))
      ? bytesOf(run).toString()
      : iconv.decode(bytesOf(run), 'windows-1252');
  const text = bytes
    .toString('latin1')
    .replace(/[\x80-\xff][^\r\n]*/g, (rest) =>
      isUtf8(bytesOf(rest)) ? bytesOf(rest).toString() : rest.replace(/[\x80-\xff]+/g, decodeRun),
    );
  return Buffer.from(text);
}

async function* decodeNarrow(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  let atStart = true;
  for await (const chunk of chunks) {
    let bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    while (atStart && bytes.subarray(0, 3).equals(UTF8_MARK)) bytes = bytes.subarray(3);
    const end = wholeCharacters(bytes);
    held = bytes.subarray(end);
    atStart &&= end === 0;
    yield await fromUtf8Or1252(bytes.subarray(0, end));
  }
  yield await fromUtf8Or1252(held);
}

async function* decodeWide(chunks: AsyncIterable<Buffer>, encoding: Encoding): AsyncGenerator<Buffer> {
  const decoder = (await import('iconv-lite')).default.getDecoder(encoding);
  let held = '';
  for await (const chunk of chunks) {
    const text = held + decoder.write(chunk);
    held = /[\ud800-\udbff]$/.test(text) ? text.slice(-1) : '';
    yield Buffer.from(text.slice(0, text.length - held.length));
  }
  yield Buffer.from(held + (decoder.end() ?? ''));
}

/** The file's text as valid UTF-8 without a mark, in chunks of whole characters. */
export function utf8Of(file: InputFile, { gzip, encoding }: TextForm, limits: Limits): AsyncGenerator<Buffer> {
  const content = contentOf(file, gzip, limits);
  return encoding === 'utf-8' || encoding === 'windows-1252' ? decodeNarrow(content) : decodeWide(content, encoding);
}
