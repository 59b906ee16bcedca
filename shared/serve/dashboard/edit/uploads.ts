import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UsageError } from '../../../base/errors.js';
import { makeScratchFolder, removeQuietly } from '../../../base/scratch-folder.js';
import { formatCount } from '../../../base/words.js';
import { findLocalFiles, type LocalFile } from '../../../ingest/landing/local-files.js';
import type { SampleTable } from '../../../reading/inspect/table.js';
import { NotFoundError, TooLargeError } from '../request.js';

const IDLE_MILLIS = 30 * 60_000;
const LONGEST_NAME = 255;

export interface Upload {
  file: LocalFile;
  /** Kept, since each change of a picker needs them. */
  tables?: SampleTable[];
}

/** The name is only ever a label and something to match patterns against. */
function plainName(given: string): string {
  const name = given
    .replace(/^.*[/\\]/s, '')
    .replace(/\p{Cc}/gu, '')
    .trim();
  if (/^\.*$/.test(name) || name.length > LONGEST_NAME)
    throw new UsageError(`Give the file a name, of up to ${LONGEST_NAME} characters.`);
  return name;
}

/** Files on their way in. Each has a temp folder of its own, until it is loaded, given up or left idle. */
export class Uploads {
  private readonly held = new Map<string, { upload: Upload; folder: string; timer: NodeJS.Timeout }>();

  async receive(request: IncomingMessage, givenName: string, maxBytes: number): Promise<string> {
    const name = plainName(givenName);
    const requireRoom = (bytes: number): void => {
      if (bytes > maxBytes)
        throw new TooLargeError(
          `${name} is larger than ${formatCount(maxBytes)} bytes. Split it, or raise the setting limits.maxFileBytes.`,
        );
    };
    requireRoom(Number(request.headers['content-length'] ?? 0));
    const folder = makeScratchFolder();
    try {
      const path = join(folder, 'upload');
      await pipeline(
        async function* () {
          let bytes = 0;
          // The connection must outlive a refusal, to carry it.
          for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
            requireRoom((bytes += chunk.length));
            yield chunk;
          }
        },
        createWriteStream(path, { mode: 0o600 }),
      );
      const [file] = (await findLocalFiles([path])) as [LocalFile];
      const id = randomUUID();
      const timer = setTimeout(() => this.discard(id), IDLE_MILLIS).unref();
      this.held.set(id, { upload: { file: { ...file, name } }, folder, timer });
      return id;
    } catch (error) {
      removeQuietly(folder);
      throw error;
    }
  }

  get(id: string): Upload {
    const held = this.held.get(id);
    if (!held) throw new NotFoundError('This upload is no longer held. Choose the file again.');
    held.timer.refresh();
    return held.upload;
  }

  /** Hands an upload to `work` for good, so that nothing can discard it meanwhile. */
  async consume<T>(id: string, work: (upload: Upload) => Promise<T>): Promise<T> {
    const upload = this.get(id);
    const folder = this.release(id);
    try {
      return await work(upload);
    } finally {
      if (folder) removeQuietly(folder);
    }
  }

  discard(id: string): void {
    const folder = this.release(id);
    if (folder) removeQuietly(folder);
  }

  discardAll(): void {
    for (const id of this.held.keys()) this.discard(id);
  }

  private release(id: string): string | undefined {
    const held = this.held.get(id);
    clearTimeout(held?.timer);
    this.held.delete(id);
    return held?.folder;
  }
}
