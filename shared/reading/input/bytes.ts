import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { RefusedFileError } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import { checkLimit } from './limits.js';
import type { InputFile } from './types.js';

const GUNZIP_CHUNK = 256 * 1024;

/** A small file that was fetched once, so that looking at it again costs no request and no stream. */
class HeldFile implements InputFile {
  readonly name: string;
  readonly size: number;

  constructor(
    private readonly original: InputFile,
    readonly bytes: Buffer,
  ) {
    this.name = original.name;
    this.size = bytes.length;
  }

  open(range?: { start: number; end: number }): Promise<Readable> {
    return Promise.resolve(Readable.from([this.bytes.subarray(range?.start, range?.end)]));
  }

  localPath(): Promise<string> {
    return this.original.localPath();
  }
}

export async function inMemory(file: InputFile): Promise<InputFile> {
  return new HeldFile(file, file.size === 0 ? Buffer.alloc(0) : await take(await file.open(), file.size));
}

/** The file must not be empty. */
export async function firstBytes(file: InputFile, count: number): Promise<Buffer> {
  if (file instanceof HeldFile) return file.bytes.subarray(0, count);
  return take(await file.open({ start: 0, end: Math.min(count, file.size) }), count);
}

function isZlibError(error: unknown): error is Error {
  return error instanceof Error && 'code' in error && String(error.code).startsWith('Z_');
}

async function* gunzipped(file: InputFile, limits: Limits, sizeIsChecked: boolean): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: GUNZIP_CHUNK });
  // A fault of either stream reaches the loop below.
  pipeline(await file.open(), gunzip, () => undefined);
  let expanded = 0;
  try {
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      expanded += chunk.length;
      checkLimit(limits, 'maxFileBytes', expanded);
      const projected = (expanded / Math.max(gunzip.bytesWritten, 1)) * file.size;
      if (!sizeIsChecked && expanded > 16 * GUNZIP_CHUNK && projected > limits.maxFileBytes) {
        // Expanding alone is far quicker than loading up to the limit and refusing then.
        const rehearsal = gunzipped(file, limits, true);
        while (!(await rehearsal.next()).done);
        sizeIsChecked = true;
      }
      yield chunk;
    }
  } catch (error) {
    throw isZlibError(error) ? new RefusedFileError(`The gzip data is cut off or damaged (${error.message}).`) : error;
  }
}

export async function* contentOf(file: InputFile, gzip: boolean, limits: Limits): AsyncGenerator<Buffer> {
  if (gzip) yield* gunzipped(file, limits, false);
  else if (file instanceof HeldFile) yield file.bytes;
  else yield* (await file.open()) as AsyncIterable<Buffer>;
}

/** At least `count` bytes from the start of a stream, unless it is shorter. */
export async function take(chunks: AsyncIterable<Buffer>, count: number): Promise<Buffer> {
  const taken: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    taken.push(chunk);
    size += chunk.length;
    if (size >= count) break;
  }
  return Buffer.concat(taken);
}
