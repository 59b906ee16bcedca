import type { Mode } from '../../catalog/settings/reading.js';
import type { StoredFile } from '../../lake/storage/storage.js';
import type { Recognition } from '../../reading/recognise.js';
import type { Remnant } from '../../reading/remnants.js';

/** A file that the intake has to deal with. */
export interface Arrival {
  /** Its place in the order of all files that came to the lake. */
  arrival: number;
  name: string;
  size: number;
  /** Set once its bytes are kept. */
  checksum?: string;
  folder?: string;
  forcedSource?: string;
  /** What a flag said that it means. */
  mode?: Mode;
  again?: boolean;
  force?: boolean;
  /** When it was last written, in milliseconds. Absent for a file that the product made in memory. */
  modifiedAt?: number;
  /** The product wrote it, in the source's own columns, so no mapping applies. */
  isOwn?: boolean;
  /** The arrival whose rejected rows it corrects. It is withdrawn with that one. */
  copyOf?: number;
  /** The same for files that were landed together. */
  ticket?: string;
  /** Where it lies, if it came through `raw/`. */
  raw?: StoredFile;
  /** The checksum of the zip that it came in. */
  zip?: string;
  /** It came in an earlier run, and is read again because the settings changed. */
  isRevisit?: boolean;
  /** When it was first loaded, if it was. Its dates are judged as of then. */
  arrivedAt?: string;
  /** By source, if it is read again and its original was deleted in an erasure. */
  erased?: Record<string, { rows: number; isSpent: boolean; remnants: Remnant[] }>;
}

export type Identity =
  | { status: 'recognised'; recognitions: Recognition[] }
  | { status: 'refused'; reason: string }
  | { status: 'empty' | 'changing' };

export type Identified = Arrival & Identity;
