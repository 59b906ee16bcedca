import type { Readable } from 'node:stream';

/** The first segment of every lake path. On Azure each is a container. */
export const CONTAINERS = ['raw', 'bronze', 'silver', 'gold', 'control'] as const;

export interface StoredFile {
  /** From the lake's root, with forward slashes: `raw/shipments/monday.csv`. */
  path: string;
  size: number;
  /** Milliseconds since 1970. */
  modifiedAt: number;
  /** Changes whenever the file is written. */
  etag: string;
}

export type Written = Partial<Pick<StoredFile, 'etag'>>;

export interface PinnedFiles {
  localPaths: string[];
  release: () => void;
}

/** Where a lake's bytes live. A file appears whole or not at all. */
export interface Storage {
  /** For messages. It never holds a secret. */
  readonly location: string;
  /** Whether a file has to be downloaded before DuckDB can read any of it. */
  readonly isRemote?: boolean;
  /** The most bytes that one input file may take on local disk, if it has to be copied there and space is short. */
  readonly largestLocalCopy?: number;
  /** Creates whatever containers or folders are missing. Reading never does. */
  prepare(): Promise<void>;
  read(path: string): Promise<Buffer | undefined>;
  /** Throws MissingFileError if the file is absent. `end` is exclusive. */
  openStream(path: string, range?: { start: number; end: number }): Promise<Readable>;
  stat(path: string): Promise<StoredFile | undefined>;
  /** Every file below a folder, at any depth, sorted by path. A missing folder is empty. */
  list(folder: string): Promise<StoredFile[]>;
  /** The names of the folders directly in a container. Some may be empty. */
  folders(container: string): Promise<string[]>;
  /** If a stream fails, nothing is stored. */
  write(path: string, content: Buffer | string | Readable): Promise<void>;
  /** False if the path was taken: of several racing callers exactly one wins. It gets the etag, where that comes free. */
  writeIfAbsent(path: string, content: Buffer | string): Promise<Written | false>;
  /** Stores a finished local file and removes the local one. */
  moveIn(localPath: string, path: string): Promise<void>;
  /** A missing file is no error. With `etag`, a file that has changed since is left alone. */
  delete(path: string, etag?: string): Promise<void>;
  /** Removes a folder and everything below it. */
  deleteFolder(folder: string): Promise<void>;
  /** Makes immutable files readable from local disk until released. Throws MissingFileError. */
  pinLocally(paths: readonly string[]): Promise<PinnedFiles>;
  /**
   * Takes or renews a lease for 15 to 60 seconds. False while another holder's lease is live.
   * `holder` is a UUID, and may be renewed from any machine.
   */
  acquireLease(path: string, holder: string, seconds: number): Promise<boolean>;
  /** Does nothing unless `holder` has the lease. */
  releaseLease(path: string, holder: string): Promise<void>;
}

export class MissingFileError extends Error {
  override name = 'MissingFileError';

  constructor(readonly path: string) {
    super(`${path} is missing from the lake.`);
  }
}

/** Bytes moved since the storage was opened. A folder lake counts a pinned file whole, each time it is pinned. */
export interface Traffic {
  bytesRead: number;
  bytesWritten: number;
}
