import { mayHoldArrival } from '../../catalog/sources/bronze.js';
import { rowCount, scanSql } from '../../lake/delta/scan.js';
import type { DataFile, FileChanges, FileSet } from '../../lake/delta/types.js';
import { identifiers } from '../../lake/sql/text.js';
import { fileBatches, withoutFiles } from '../../steps/file-batches.js';
import { arrivedIn, type Subject } from './subject.js';

/** A backlog is taken in waves, so that the keys of one always fit in memory. */
const UNITS_PER_WAVE = 6;

/** Bronze files to take in together, and keys to settle again with them. */
export interface Wave {
  files: DataFile[];
  /** The arrivals to take from those files, if not all. */
  only?: number[];
  /** Arrivals whose rows left bronze or changed. What is left of them is in the files. */
  forget: number[];
  /** Its rows came after all others, and bear no earlier date. */
  isInOrder: boolean;
  /** A parent may have come for the rows that wait. */
  retry?: boolean;
  /** Bronze files whose rows may have lost their parent. */
  recheck?: DataFile[];
  /** A snapshot came or left, which may bear on any key. */
  reopenAll?: boolean;
}

export const EMPTY_WAVE: Wave = { files: [], forget: [], isInOrder: true };

/** SQL for whether a row of the wave's files belongs to it. */
export const isInWave = ({ only }: Wave): string => (only ? arrivedIn(only) : 'true');

function maxRows({ engine }: Subject): number {
  return engine.settings.engine.unitRows * UNITS_PER_WAVE;
}

function isInOrder(files: readonly DataFile[], earlier: readonly DataFile[]): boolean {
  const bounds = (among: readonly DataFile[], side: 'min' | 'max', column: string): string[] =>
    among
      .filter((file) => file.nulls[column] !== file.rows)
      .map((file) => String(file[side][column] ?? (side === 'min' ? '' : '9999')))
      .sort();
  const compare = (column: string): number => {
    const [first, last] = [bounds(files, 'min', column)[0], bounds(earlier, 'max', column).at(-1)];
    return first === undefined || last === undefined || first > last ? 1 : first === last ? 0 : -1;
  };
  return compare('_ingested_at') > 0 && compare('_file_date') >= 0;
}

/** Waves that take in these of the bronze table's files. The rest have been taken in. */
export function wavesOf(subject: Subject, bronze: FileSet, added: readonly DataFile[], only?: number[]): Wave[] {
  const inArrivalOrder = added.toSorted((a, b) => Number(a.min._arrival ?? 0) - Number(b.min._arrival ?? 0));
  const batches = fileBatches(inArrivalOrder, maxRows(subject));
  return batches.map((files, i) => ({
    files,
    only,
    forget: [],
    isInOrder: isInOrder(files, withoutFiles(bronze.files, batches.slice(i).flat())),
  }));
}

export function recheckWaves(subject: Subject, bronze: FileSet): Wave[] {
  return fileBatches(bronze.files, maxRows(subject)).map((recheck) => ({ ...EMPTY_WAVE, recheck }));
}

/** The count and a digest of each arrival's rows in these files. */
async function digests(
  { engine }: Subject,
  bronze: FileSet,
  files: DataFile[],
): Promise<Map<number, [number, bigint]>> {
  const found = new Map<number, [rows: number, digest: bigint]>();
  for (const batch of fileBatches(files)) {
    const parts = await engine.lake.database.withSession(async (session) =>
      session.rows<{ arrival: number; n: number; digest: string }>(
        `select _arrival as arrival, count(*) as n, sum(hash(${identifiers(bronze.columns.map(({ name }) => name))}))::varchar as digest
         from (${await scanSql(session, { ...bronze, files: batch })}) group by all`,
      ),
    );
    for (const { arrival, n, digest } of parts) {
      const [rows, total] = found.get(arrival) ?? [0, 0n];
      found.set(arrival, [rows + n, total + BigInt(digest)]);
    }
  }
  return found;
}

/**
 * Waves that follow any change to a bronze table. An arrival that lost or changed a row, for whatever reason, is
 * forgotten, its keys are settled again, and what is left of it is taken in afresh. Undefined if that is so much
 * that the table had better be restated.
 */
export async function wavesFollowing(
  subject: Subject,
  bronze: FileSet,
  { added, removed }: FileChanges,
): Promise<Wave[] | undefined> {
  if (removed.length === 0) return wavesOf(subject, bronze, added);
  if (rowCount(removed) > maxRows(subject) * 2) return undefined;
  const [before, after] = [await digests(subject, bronze, removed), await digests(subject, bronze, added)];
  const only = [...new Set([...before.keys(), ...after.keys()])].filter(
    (arrival) => String(before.get(arrival)) !== String(after.get(arrival)),
  );
  const forget = only.filter((arrival) => before.has(arrival));
  // Not just the added files: part of a changed arrival may lie in a file that did not change.
  const files = bronze.files.filter((file) => only.some((arrival) => mayHoldArrival(file, arrival)));
  const [first = EMPTY_WAVE, ...rest] = wavesOf(subject, bronze, files, only);
  return [{ ...first, forget }, ...rest].map((wave) => ({ ...wave, isInOrder: false }));
}
