import { PermanentError } from '../../base/errors.js';
import { INSTANT, type Column } from '../../lake/sql/text.js';
import type { Source } from '../sources/source.js';
import type { LatestHeader } from './header.js';
import type { Model } from './model.js';

export function takesInSource(model: Model): model is Model<LatestHeader> {
  return model.header.kind === 'latest' || model.header.kind === 'append';
}

export function sourceOf({ name, reads }: Model): string {
  const [relation, ...others] = reads.filter((each) => each.startsWith('source.'));
  if (!relation || others.length > 0) throw new PermanentError(`${name} must read exactly one source.<name>.`);
  return relation.slice('source.'.length);
}

/** How the rows that a table takes in bear on each other. */
export interface Keying {
  /**
   * - `lines`: not at all.
   * - `latest`: the rows of a key merge into one.
   * - `first`: as `latest`, but a repeat changes nothing.
   * - `events`: the grain is finer than the source's key, so a key has several rows, which are deleted together.
   * - `history`: as `events`, but each row completes the one before, and a deletion only marks where it fell.
   */
  shape: 'lines' | 'latest' | 'first' | 'events' | 'history';
  /** Columns of the query, so a key that it normalises is compared in that form. */
  key: string[];
}

export function keyingOf({ kind, grain, keep }: LatestHeader, { key = [] }: Source): Keying {
  if (kind === 'append') return { shape: 'lines', key: ['_arrival', '_source_row'] };
  const isFiner = key.length > 0 && grain.length > key.length && key.every((name) => grain.includes(name));
  if (isFiner) return { shape: keep === 'first' ? 'history' : 'events', key };
  return { shape: keep === 'first' ? 'first' : 'latest', key: grain };
}

/** Numbers the rows of a key from 1, the winner last. */
const RANK = { name: '_rank', type: 'BIGINT' };
/** When the key was deleted, if that is the next thing that happened to it. */
const DELETED_AT = { name: '_deleted_at', type: INSTANT };

/** What the engine stores after the query's own columns. */
export function addedColumns({ shape }: Keying): Column[] {
  return shape === 'history' ? [RANK, DELETED_AT] : shape === 'events' ? [RANK] : [];
}

/** The columns by which a model's query rejects a row. They are not stored. */
export const REJECT_COLUMNS = ['_reject_reason', '_reject_detail'];

export function tableColumns(keying: Keying, queried: readonly Column[]): Column[] {
  return [...queried.filter(({ name }) => !REJECT_COLUMNS.includes(name)), ...addedColumns(keying)];
}
