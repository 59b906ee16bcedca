import { createWriteStream } from 'node:fs';
import { copyFile, mkdir, rename, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import pLimit from 'p-limit';
import { hasCode } from '../../base/errors.js';
import { makeScratchFolder, removeQuietly } from '../../base/scratch-folder.js';
import { explainDiskError } from './disk.js';
import type { PinnedFiles } from './storage.js';

export type Download = (path: string) => Promise<{ size: number; stream: Readable }>;

interface Entry {
  path: string;
  /** Holds this file alone. */
  folder: string;
  localPath: string;
  size: number;
  pins: number;
  ready: Promise<void>;
}

const PARALLEL_DOWNLOADS = 16;

/**
 * Local copies of immutable remote files; the least recently used go first. Pinned files are never evicted, so the
 * cap is passed while more than it is pinned.
 */
export class FileCache {
  /** In order of use, oldest first. */
  private readonly entries = new Map<string, Entry>();
  private readonly downloads = pLimit(PARALLEL_DOWNLOADS);
  private usedBytes = 0;

  constructor(
    private readonly capacityBytes: number,
    private readonly download: Download,
  ) {}

  async pin(paths: readonly string[]): Promise<PinnedFiles> {
    const pinned = paths.map((path) => this.hold(path, (entry) => this.downloads(() => this.fetch(entry))));
    const localPaths = pinned.map((entry) => entry.localPath);
    const release = (): void => this.release(pinned.splice(0));
    const outcomes = await Promise.allSettled(pinned.map((entry) => entry.ready));
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (!failure) return { localPaths, release };
    release();
    throw failure.reason;
  }

  /** Takes over a local file that has just been stored at `path`, since the next step usually reads it. */
  async adopt(localPath: string, path: string): Promise<void> {
    this.forget(path);
    const held = this.hold(path, async (entry) => {
      this.reserve(entry, (await stat(localPath)).size);
      await rename(localPath, entry.localPath).catch(async (error: unknown) => {
        if (!hasCode(error, 'EXDEV')) throw error;
        await copyFile(localPath, entry.localPath);
      });
    });
    // The file is stored already, so failing to keep a copy costs only a download.
    await held.ready.catch(() => undefined);
    this.release([held]);
    await rm(localPath, { force: true });
  }

  /** Call it when a file is replaced or deleted. Whoever has the old copy pinned keeps it. */
  forget(path: string): void {
    const entry = this.entries.get(path);
    this.entries.delete(path);
    if (entry?.pins === 0) this.discard(entry);
  }

  forgetBelow(folder: string): void {
    for (const path of this.entries.keys()) if (path.startsWith(`${folder}/`)) this.forget(path);
  }

  private hold(path: string, fill: (entry: Entry) => Promise<void>): Entry {
    const entry = this.entries.get(path) ?? this.newEntry(path, fill);
    entry.pins++;
    this.entries.delete(path);
    this.entries.set(path, entry);
    return entry;
  }

  private newEntry(path: string, fill: (entry: Entry) => Promise<void>): Entry {
    const folder = freshFolder();
    const localPath = join(folder, ...localNameOf(path));
    const entry: Entry = { path, folder, localPath, size: 0, pins: 0, ready: Promise.resolve() };
    entry.ready = mkdir(dirname(localPath), { recursive: true })
      .then(() => fill(entry))
      .catch((error: unknown) => {
        if (this.entries.get(path) === entry) this.entries.delete(path);
        throw explainDiskError(error, `a local copy of ${path} in ${tmpdir()}`);
      });
    return entry;
  }

  private async fetch(entry: Entry): Promise<void> {
    const { size, stream } = await this.download(entry.path);
    this.reserve(entry, size);
    await pipeline(stream, createWriteStream(entry.localPath));
  }

  private reserve(entry: Entry, size: number): void {
    entry.size = size;
    this.usedBytes += size;
    this.evict();
  }

  private release(held: Entry[]): void {
    for (const entry of held) {
      if (--entry.pins === 0 && this.entries.get(entry.path) !== entry) this.discard(entry);
    }
    this.evict();
  }

  private evict(): void {
    for (const entry of this.entries.values()) {
      if (this.usedBytes <= this.capacityBytes) return;
      if (entry.pins === 0) this.forget(entry.path);
    }
  }

  private discard(entry: Entry): void {
    this.usedBytes -= entry.size;
    removeQuietly(entry.folder);
  }
}

/**
 * Scans read partition values from the `key=value` folders. Of the file's name only the extension is kept, as it may
 * hold characters that a disk or a glob would not take.
 */
function localNameOf(path: string): string[] {
  const partitions = path
    .split('/')
    .slice(0, -1)
    .filter((segment) => /^[\w%.~-]+=[\w%.~-]*$/.test(segment));
  return [...partitions, `data${/(\.[a-z0-9]{1,10}){1,2}$/i.exec(path)?.[0] ?? ''}`];
}

let processFolder: string | undefined;
let foldersUsed = 0;

function freshFolder(): string {
  processFolder ??= createProcessFolder();
  return join(processFolder, String(++foldersUsed));
}

function createProcessFolder(): string {
  const created = makeScratchFolder();
  process.once('exit', () => removeQuietly(created));
  return created;
}
