import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import type { InputFile } from '../reading/types.js';
import type { Session } from '../sql/session.js';
import type { Storage } from '../storage/storage.js';

/** Bronze keeps each file byte for byte, under the SHA-256 of its content. */
export function originalPath(checksum: string): string {
  return `bronze/_originals/${checksum.slice(0, 2)}/${checksum}`;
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

/** An immutable lake file, as the reader takes it. */
export function storedInput(session: Session, name: string, path: string, size: number): InputFile {
  return {
    name,
    size,
    open: (range) => session.storage.openStream(path, range),
    localPath: async () => (await session.localFiles([path]))[0] ?? '',
  };
}
