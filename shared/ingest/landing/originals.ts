import { createHash } from 'node:crypto';
import { chmod, copyFile, open as openFile, rm } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { RefusedFileError } from '../../base/errors.js';
import { formatCount } from '../../base/words.js';
import type { Session } from '../../lake/sql/session.js';
import type { Storage } from '../../lake/storage/storage.js';
import type { InputFile } from '../../reading/input/types.js';

export const ORIGINALS = 'bronze/_originals';

/** Bronze keeps each file byte for byte, under the SHA-256 of its content. */
export function originalPath(checksum: string): string {
  return `${ORIGINALS}/${checksum.slice(0, 2)}/${checksum}`;
}

export interface Original {
  checksum: string;
  size: number;
}

export async function digest(stream: Readable): Promise<Original> {
  const hash = createHash('sha256');
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { checksum: hash.digest('hex'), size };
}

/** Up to this size a file is read once, into memory. A larger one is streamed twice: to hash it, then to copy it. */
const IN_MEMORY_BYTES = 16 * 2 ** 20;

/** Stores a file's bytes unless the lake has them. Undefined if they changed while being read. */
export async function keepOriginal(
  storage: Storage,
  size: number,
  open: () => Promise<Readable>,
): Promise<Original | undefined> {
  const chunks = size <= IN_MEMORY_BYTES ? await (await open()).toArray() : undefined;
  const original = await digest(chunks ? Readable.from(chunks) : await open());
  if (original.size !== size) return undefined;
  const path = originalPath(original.checksum);
  if ((await storage.stat(path))?.size === size) return original;

  let hasChanged = false;
  async function* verified(): AsyncGenerator<Buffer> {
    const hash = createHash('sha256');
    for await (const chunk of (await open()) as AsyncIterable<Buffer>) {
      hash.update(chunk);
      yield chunk;
    }
    hasChanged = hash.digest('hex') !== original.checksum;
    if (hasChanged) throw new Error('The file changed while it was copied.');
  }
  try {
    await storage.write(
      path,
      chunks?.length === 1 ? chunks[0] : Readable.from(chunks ?? verified(), { objectMode: false }),
    );
    return original;
  } catch (error) {
    if (hasChanged) return undefined;
    throw error;
  }
}

/** Up to this size a local file is copied by the system, which is several times cheaper than passing it through Node. */
const MAX_COPIED_BYTES = 128 * 2 ** 20;
const HASH_CHUNK_BYTES = 2 ** 20;

export function isWorthCopying(size: number): boolean {
  return size > HASH_CHUNK_BYTES && size <= MAX_COPIED_BYTES;
}

/** As keepOriginal, by way of a private copy, which cannot change while it is hashed. */
export async function keepLocalOriginal(
  session: Session,
  localPath: string,
  size: number,
): Promise<Original | undefined> {
  const copy = session.scratchPath();
  await copyFile(localPath, copy);
  // The copy of a read-only file is read-only, and could not be flushed.
  await chmod(copy, 0o644);
  const [hash, chunk, file] = [createHash('sha256'), Buffer.allocUnsafe(HASH_CHUNK_BYTES), await openFile(copy)];
  let copied = 0;
  try {
    for (let read; (read = (await file.read(chunk, 0, chunk.length)).bytesRead) > 0; copied += read) {
      hash.update(chunk.subarray(0, read));
    }
  } finally {
    await file.close();
  }
  const checksum = hash.digest('hex');
  const isWanted = copied === size && (await session.storage.stat(originalPath(checksum)))?.size !== size;
  await (isWanted ? session.storage.moveIn(copy, originalPath(checksum)) : rm(copy));
  return copied === size ? { checksum, size } : undefined;
}

/** A full disk would fail the whole intake, and again at every later run. A refusal costs only this file. */
function checkRoomFor({ largestLocalCopy = Infinity }: Storage, size: number): void {
  if (size <= largestLocalCopy) return;
  throw new RefusedFileError(
    `It has ${formatCount(size)} bytes. Parquet, Excel and zip files are read from local disk, where there is room for ` +
      `${formatCount(largestLocalCopy)}. Split it, send it as CSV, or load it from a machine with more disk: ` +
      '"freightlake run FILE --again --lake URL".',
  );
}

/** An immutable lake file, as the reader takes it. */
export function storedInput(session: Session, name: string, path: string, size: number): InputFile {
  return {
    name,
    size,
    open: (range) => session.storage.openStream(path, range),
    async localPath() {
      checkRoomFor(session.storage, size);
      return (await session.localFiles([path]))[0] ?? '';
    },
  };
}
