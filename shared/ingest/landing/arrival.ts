import type { StoredFile } from '../../lake/storage/storage.js';
import type { Recognition } from '../../reading/recognise.js';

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
  again?: boolean;
  /** Where it lies, if it came through `raw/`. */
  raw?: StoredFile;
  /** It came in an earlier run, and is read again because the settings changed. */
  isRevisit?: boolean;
  /** When it was first loaded, if it was. Its dates are judged as of then. */
  arrivedAt?: string;
}

export type Identity =
  | { status: 'recognised'; recognitions: Recognition[] }
  | { status: 'refused'; reason: string }
  | { status: 'empty' | 'changing' };

export type Identified = Arrival & Identity;
