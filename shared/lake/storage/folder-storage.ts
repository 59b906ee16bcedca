import { readFileSync, statSync } from 'node:fs';
import { mkdir, open, readdir, rm, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { explainDiskError, unlessMissing, unlessMissingNow } from './disk.js';
import { FolderLease } from './folder-lease.js';
import { PRIVATE_FOLDER, segmentsOf, sortedByPath } from './paths.js';
import { Staging } from './staging.js';
import {
  CONTAINERS,
  MissingFileError,
  type PinnedFiles,
  type Storage,
  type StoredFile,
  type Traffic,
  type Written,
} from './storage.js';
import { emptyStream, metered } from './streams.js';

const STREAM_CHUNK_BYTES = 1024 * 1024;

/** A lake in a local folder. Several processes may use it at once. */
export class FolderStorage implements Storage {
  readonly location: string;
  readonly traffic: Traffic = { bytesRead: 0, bytesWritten: 0 };

  constructor(folder: string) {
    this.location = resolve(folder);
  }

  async prepare(): Promise<void> {
    for (const container of CONTAINERS) {
      await mkdir(this.localPath(container), { recursive: true }).catch((error: unknown) => {
        throw explainDiskError(error, this.location);
      });
      await this.stagingFor(`${container}/file`).sweep();
    }
  }

  async read(path: string): Promise<Buffer | undefined> {
    const content = unlessMissingNow(() => readFileSync(this.localPath(path)));
    this.traffic.bytesRead += content?.length ?? 0;
    return content;
  }

  async openStream(path: string, range?: { start: number; end: number }): Promise<Readable> {
    const stored = await this.stat(path);
    const file = stored && (await unlessMissing(open(this.localPath(path))));
    if (!file) throw new MissingFileError(path);
    if (range && range.end <= range.start) {
      await file.close();
      return emptyStream();
    }
    const stream = file.createReadStream({
      // Each read allocates a whole chunk, which for thousands of tiny files would be gigabytes.
      highWaterMark: Math.min(STREAM_CHUNK_BYTES, stored.size + 1),
      ...(range && { start: range.start, end: range.end - 1 }),
    });
    return metered(stream, (count) => (this.traffic.bytesRead += count));
  }

  async stat(path: string): Promise<StoredFile | undefined> {
    const found = unlessMissingNow(() => statSync(this.localPath(path), { bigint: true, throwIfNoEntry: false }));
    if (!found?.isFile()) return undefined;
    // A copy can put back the size and the modification time, but no program can set the change time.
    const etag = [found.ino, found.size, found.mtimeNs, found.ctimeNs].map((part) => part.toString(36)).join('-');
    return { path, size: Number(found.size), modifiedAt: Number(found.mtimeMs), etag };
  }

  async list(folder: string): Promise<StoredFile[]> {
    return sortedByPath(await this.filesBelow(segmentsOf(folder).join('/')));
  }

  async folders(container: string): Promise<string[]> {
    const entries = (await unlessMissing(readdir(this.localPath(container), { withFileTypes: true }))) ?? [];
    return entries.filter((entry) => !entry.isFile() && entry.name !== PRIVATE_FOLDER).map(({ name }) => name);
  }

  async write(path: string, content: Buffer | string | Readable): Promise<void> {
    const source = content instanceof Readable ? content : Readable.from([content]);
    const counted = metered(source, (count) => (this.traffic.bytesWritten += count));
    try {
      await this.stagingFor(path).write(this.localPath(path), counted);
    } finally {
      counted.destroy();
    }
  }

  async writeIfAbsent(path: string, content: Buffer | string): Promise<Written | false> {
    this.traffic.bytesWritten += Buffer.byteLength(content);
    return (await this.stagingFor(path).writeIfAbsent(this.localPath(path), content)) && {};
  }

  async moveIn(localPath: string, path: string): Promise<void> {
    const { size } = await stat(localPath);
    await this.stagingFor(path).moveIn(localPath, this.localPath(path));
    this.traffic.bytesWritten += size;
  }

  async delete(path: string, etag?: string): Promise<void> {
    const file = await this.stat(path);
    if (file && (etag === undefined || etag === file.etag)) await rm(this.localPath(path), { force: true });
  }

  async deleteFolder(folder: string): Promise<void> {
    await rm(this.localPath(folder), { recursive: true, force: true, maxRetries: 3 });
  }

  async pinLocally(paths: readonly string[]): Promise<PinnedFiles> {
    const found = await Promise.all(paths.map((path) => this.stat(path)));
    const missing = paths.find((_, index) => !found[index]);
    if (missing !== undefined) throw new MissingFileError(missing);
    for (const file of found) this.traffic.bytesRead += file?.size ?? 0;
    return { localPaths: paths.map((path) => this.localPath(path)), release: () => undefined };
  }

  async acquireLease(path: string, holder: string, seconds: number): Promise<boolean> {
    return this.leaseOn(path).acquire(holder, seconds);
  }

  async releaseLease(path: string, holder: string): Promise<void> {
    await this.leaseOn(path).release(holder);
  }

  private async filesBelow(folder: string): Promise<StoredFile[]> {
    const entries = (await unlessMissing(readdir(this.localPath(folder), { withFileTypes: true }))) ?? [];
    const found = await Promise.all(
      entries
        .filter((entry) => entry.name !== PRIVATE_FOLDER)
        .map(async (entry) => {
          const path = `${folder}/${entry.name}`;
          return entry.isDirectory() ? this.filesBelow(path) : ((await this.stat(path)) ?? []);
        }),
    );
    return found.flat();
  }

  private localPath(path: string): string {
    return join(this.location, ...segmentsOf(path));
  }

  /** One per container, as containers may be separate mounts. */
  private privateFolderFor(path: string): string {
    const container = segmentsOf(path).slice(0, -1).slice(0, 1);
    return join(this.location, ...container, PRIVATE_FOLDER);
  }

  private stagingFor(path: string): Staging {
    return new Staging(join(this.privateFolderFor(path), 'staging'));
  }

  private leaseOn(path: string): FolderLease {
    const folder = join(this.privateFolderFor(path), 'leases', encodeURIComponent(path));
    return new FolderLease(folder, this.stagingFor(path));
  }
}
