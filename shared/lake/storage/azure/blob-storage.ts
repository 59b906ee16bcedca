import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { BlobServiceClient, BlockBlobClient } from '@azure/storage-blob';
import { PermanentError, hasCode } from '../../../base/errors.js';
import { FileCache } from '../file-cache.js';
import { PRIVATE_FOLDER, segmentsOf, sortedByPath } from '../paths.js';
import {
  CONTAINERS,
  MissingFileError,
  type PinnedFiles,
  type Storage,
  type StoredFile,
  type Traffic,
  type Written,
} from '../storage.js';
import { emptyStream, metered } from '../streams.js';
import { explainAzureError, explained, hasStatus, unlessStatus } from './errors.js';
import { detectNamespace, isDirectory, storedFile, type Namespace, type Retries } from './namespace.js';
import { upload } from './upload.js';

/** A lake in Blob Storage, ADLS Gen2 or Azurite. Data moves through the Blob API only, which all three have. */
export class BlobStorage implements Storage {
  readonly location: string;
  readonly isRemote = true;
  readonly traffic: Traffic = { bytesRead: 0, bytesWritten: 0 };
  private readonly cache: FileCache;
  private detected: Promise<Namespace> | undefined;

  constructor(
    private readonly service: BlobServiceClient,
    cacheBytes: number,
    private readonly options: Retries,
    readonly largestLocalCopy?: number,
  ) {
    this.location = service.url.replace(/\/?(\?.*)?$/, '');
    this.cache = new FileCache(cacheBytes, (path) => this.download(path));
  }

  async prepare(): Promise<void> {
    await this.ask(() =>
      Promise.all(CONTAINERS.map((name) => this.service.getContainerClient(name).createIfNotExists())),
    );
  }

  async read(path: string): Promise<Buffer | undefined> {
    try {
      return await buffer((await this.download(path)).stream);
    } catch (error) {
      if (error instanceof MissingFileError) return undefined;
      throw error;
    }
  }

  async openStream(path: string, range?: { start: number; end: number }): Promise<Readable> {
    if (!range || range.end > range.start) return (await this.download(path, range)).stream;
    if (!(await this.stat(path))) throw new MissingFileError(path);
    return emptyStream();
  }

  async stat(path: string): Promise<StoredFile | undefined> {
    const found = await this.ask(() => unlessStatus([404], this.blob(path).getProperties()));
    return found && !isDirectory(found) ? storedFile(path, found) : undefined;
  }

  async list(folder: string): Promise<StoredFile[]> {
    const [container, name] = split(folder);
    const files = await this.ask(async () => unlessStatus([404], (await this.namespace()).list(container, name)));
    return sortedByPath((files ?? []).filter((file) => !file.path.includes(`/${PRIVATE_FOLDER}/`)));
  }

  async folders(container: string): Promise<string[]> {
    const names = await this.ask(async () => unlessStatus([404], (await this.namespace()).folders(container)));
    return (names ?? []).filter((name) => name !== PRIVATE_FOLDER);
  }

  async write(path: string, content: Buffer | string | Readable): Promise<void> {
    const source = content instanceof Readable ? content : Readable.from([content]);
    const counted = metered(source, (count) => (this.traffic.bytesWritten += count));
    try {
      await upload(this.blob(path), counted, (request) => this.ask(() => this.inContainer(path, request)));
    } finally {
      counted.destroy();
      this.cache.forget(path);
    }
  }

  async writeIfAbsent(path: string, content: Buffer | string): Promise<Written | false> {
    const blob = this.blob(path);
    const bytes = Buffer.from(content);
    const writer = randomUUID();
    const options = { conditions: { ifNoneMatch: '*' }, metadata: { writer } };
    this.traffic.bytesWritten += bytes.length;
    return this.ask(async () => {
      const stored = await unlessStatus(
        [409, 412],
        this.inContainer(path, () => blob.upload(bytes, bytes.length, options)),
      );
      // If the answer to the first try was lost, the SDK's second try collides with our own file.
      // A rival's file, such as a run's ticket, may be gone again by now.
      if (!stored && (await unlessStatus([404], blob.getProperties()))?.metadata?.writer !== writer) return false;
      this.cache.forget(path);
      return stored ? { etag: storedFile(path, stored).etag } : {};
    });
  }

  async moveIn(localPath: string, path: string): Promise<void> {
    await this.write(path, createReadStream(localPath, { highWaterMark: 1024 * 1024 }));
    await this.cache.adopt(localPath, path);
  }

  async delete(path: string, etag?: string): Promise<void> {
    const conditions = etag === undefined ? {} : { ifMatch: `"${etag}"` };
    await this.ask(async () => {
      await unlessStatus([404, 412], this.blob(path).delete({ conditions, deleteSnapshots: 'include' }));
      this.cache.forget(path);
      await this.removeEmptiedFolders(path);
    });
  }

  async deleteFolder(folder: string): Promise<void> {
    const [container, name] = split(folder);
    await this.ask(async () => unlessStatus([404], (await this.namespace()).deleteFolder(container, name)));
    this.cache.forgetBelow(segmentsOf(folder).join('/'));
  }

  async pinLocally(paths: readonly string[]): Promise<PinnedFiles> {
    return this.cache.pin(paths);
  }

  async acquireLease(path: string, holder: string, seconds: number): Promise<boolean> {
    const anchor = leaseAnchor(path);
    // Acquiring under the id of the live lease renews it.
    const acquire = (): Promise<unknown> => this.blob(anchor).getBlobLeaseClient(holder).acquireLease(seconds);
    const granted = await this.ask(() =>
      unlessStatus(
        [409],
        acquire().catch(async (error: unknown) => {
          if (!hasStatus(error, 404)) throw error;
          await this.writeIfAbsent(anchor, '');
          return acquire();
        }),
      ),
    );
    return granted !== undefined;
  }

  async releaseLease(path: string, holder: string): Promise<void> {
    const lease = this.blob(leaseAnchor(path)).getBlobLeaseClient(holder);
    await this.ask(() => unlessStatus([404, 409], lease.releaseLease()));
  }

  private async download(
    path: string,
    range?: { start: number; end: number },
  ): Promise<{ size: number; stream: Readable }> {
    try {
      const response = await this.blob(path).download(range?.start, range && range.end - range.start);
      const stream = metered(
        response.readableStreamBody as Readable,
        (count) => (this.traffic.bytesRead += count),
        (error) => explainAzureError(error, this.location),
      );
      if (!isDirectory(response)) return { size: response.contentLength ?? 0, stream };
      stream.destroy();
    } catch (error) {
      if (hasStatus(error, 416)) return { size: 0, stream: emptyStream() };
      if (!hasStatus(error, 404)) throw explainAzureError(error, this.location);
    }
    throw new MissingFileError(path);
  }

  /** Top-level folders and those in `raw` stay, since people set permissions on them. */
  private async removeEmptiedFolders(path: string): Promise<void> {
    const [container = '', ...folders] = segmentsOf(path).slice(0, -1);
    if (container === 'raw') return;
    while (folders.length > 1 && (await (await this.namespace()).deleteIfEmpty(container, folders.join('/'))))
      folders.pop();
  }

  /** As in a folder lake, writing creates what is missing on the way. */
  private async inContainer<T>(path: string, request: () => Promise<T>): Promise<T> {
    try {
      return await request();
    } catch (error) {
      if (!hasCode(error, 'ContainerNotFound')) throw error;
      await this.service.getContainerClient(split(path)[0]).createIfNotExists();
      return request();
    }
  }

  private namespace(): Promise<Namespace> {
    this.detected ??= detectNamespace(this.service, this.options).catch((error: unknown) => {
      this.detected = undefined;
      throw error;
    });
    return this.detected;
  }

  private blob(path: string): BlockBlobClient {
    const [container, name] = split(path);
    if (!name) throw new PermanentError(`"${path}" names a container, not a file in it.`);
    return this.service.getContainerClient(container).getBlockBlobClient(name);
  }

  private ask<T>(work: () => Promise<T>): Promise<T> {
    return explained(this.location, work);
  }
}

function split(path: string): [container: string, name: string] {
  const [container = '', ...rest] = segmentsOf(path);
  return [container, rest.join('/')];
}

/** A lease needs a blob to hold on to. It is kept apart, so that the leased path stays free to write and delete. */
function leaseAnchor(path: string): string {
  const [container, name] = split(path);
  return `${container}/${PRIVATE_FOLDER}/leases/${name}`;
}
