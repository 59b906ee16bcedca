import type { Mode } from '../../catalog/settings/reading.js';
import type { DataFile } from '../../lake/delta/types.js';
import type { Column } from '../../lake/sql/text.js';
import type { Readable } from 'node:stream';

/** Bytes that do not change while they are read. */
export interface InputFile {
  /** The name it came under, without folders. */
  name: string;
  size: number;
  /** `end` is exclusive. */
  open(range?: { start: number; end: number }): Promise<Readable>;
  /** For formats that cannot be streamed. On a remote lake this downloads the file. */
  localPath(): Promise<string>;
}

/** What is known of a file's source before its header is read. */
export interface SourceHints {
  /** From `--source`. */
  forcedSource?: string;
  /** The folders it lay in below `raw/`, joined by `/`. */
  folder?: string;
  /** From `--mode`. It overrides a mapping's. */
  mode?: Mode;
}

/** What became of one file that was read for one source. */
export type ReadOutcome =
  | {
      status: 'loaded';
      rows: number;
      /** Equal for two readings of the same bytes exactly when they give the same rows and typed values. */
      signature: string;
      /** Headers that match no column of the source, as written. */
      unknownColumns: string[];
      /** Per optional column, how many values could not be read and became null. */
      unreadable: Record<string, number>;
      /** Whole sentences, about what a mapping did or could not do. */
      warnings?: string[];
    }
  | { status: 'refused'; reason: string };

export interface BronzeRows {
  /** Stored, but not yet committed. A refused file has no row in them. */
  files: DataFile[];
  /** The provenance columns, the source's own, and any unknown ones. */
  columns: Column[];
  /** One for each file given, in order. */
  outcomes: ReadOutcome[];
}
