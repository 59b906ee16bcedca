import { PermanentError } from '../../base/errors.js';
import type { Storage, StoredFile, Written } from '../storage/storage.js';
import type { Action } from './actions.js';
import type { Commit } from './table-state.js';

/** How many storage calls to have in flight. */
export const CONCURRENT_CALLS = 16;

export interface LogFile extends StoredFile {
  version: number;
}

/** Oldest first. */
export interface LogListing {
  commits: LogFile[];
  checkpoints: LogFile[];
}

export function toLines(actions: readonly Action[]): string {
  return actions.map((action) => `${JSON.stringify(action)}\n`).join('');
}

/** The files of one table's `_delta_log`. */
export class Log {
  readonly folder: string;
  readonly hintPath: string;

  constructor(
    readonly storage: Storage,
    readonly root: string,
  ) {
    this.folder = `${root}/_delta_log`;
    this.hintPath = `${this.folder}/_last_checkpoint`;
  }

  commitPath(version: number): string {
    return `${this.folder}/${String(version).padStart(20, '0')}.json`;
  }

  checkpointPath(version: number): string {
    return this.commitPath(version).replace(/json$/, 'checkpoint.parquet');
  }

  async list(): Promise<LogListing> {
    const files = (await this.storage.list(this.folder)).map((file) => ({
      ...file,
      version: Number.parseInt(file.path.slice(this.folder.length + 1), 10),
    }));
    return {
      commits: files.filter(({ path, version }) => path === this.commitPath(version)),
      checkpoints: files.filter(({ path, version }) => path === this.checkpointPath(version)),
    };
  }

  async read(version: number): Promise<Commit | undefined> {
    const content = await this.storage.read(this.commitPath(version));
    if (!content) return undefined;
    try {
      const lines = content.toString().trim().split(/\n\s*/);
      return { version, actions: lines.map((line) => ({ ...(JSON.parse(line) as Action) })) };
    } catch (cause) {
      throw new PermanentError(`The log of ${this.root} is damaged: ${this.commitPath(version)} is not JSON.`, {
        cause,
      });
    }
  }

  /** The unbroken run of commits that starts at `first`. */
  async readFrom(first: number, last = Infinity): Promise<Commit[]> {
    const commits: Commit[] = [];
    for (let version = first; version <= last; version++) {
      const commit = await this.read(version);
      if (!commit) break;
      commits.push(commit);
    }
    return commits;
  }

  /** False if a rival took the version. The actions must be unique to this writer. */
  async append({ version, actions }: Commit): Promise<Written | false> {
    const path = this.commitPath(version);
    const content = toLines(actions);
    const ifOurs = (found: Buffer | undefined): Written | false => found?.toString() === content && {};
    let written: Written | false;
    try {
      written = await this.storage.writeIfAbsent(path, content);
    } catch (error) {
      // The write may have landed although its answer was lost.
      const found = await this.storage.read(path).catch(() => undefined);
      if (!found) throw error;
      return ifOurs(found);
    }
    // A client's retry may have collided with its own first attempt.
    return written || ifOurs(await this.storage.read(path));
  }

  /** The version that `_last_checkpoint` names. It may lag, or be gone. */
  async hintedCheckpoint(): Promise<number | undefined> {
    const version = /"version"\s*:\s*(\d+)/.exec(String(await this.storage.read(this.hintPath)))?.[1];
    return version === undefined ? undefined : Number(version);
  }
}
