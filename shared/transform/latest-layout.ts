import { groupBy, sum } from '../base/batches.js';
import { mayHoldArrival } from '../catalog/sources/bronze.js';
import type { DataFile, FileSet } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { narrowDown, type Alias, type Subject } from './contest/subject.js';
import { ROWS_WORTH_A_FILE, areFullDays } from './file-periods.js';

/** A partition's small files are merged once there are this many, so that a steady trickle stays quick to read. */
const MAX_SMALL_FILES = 8;
const SMALL_FILE_ROWS = 20_000;

/** How a wave's rows fall into the table's files. */
export interface Layout {
  /** Whether the wave has enough rows a day to give each day its own files. */
  hasFullDays: boolean;
  /** How many partitions, or such days, the rows of each arrival fall in; under null, those of the whole wave. */
  spread: { arrival: number | null; partitions: number }[];
  /** Small stored files to merge with the new rows. */
  crowded: DataFile[];
}

/** Reads the relation `offered`. */
export async function layoutOf(session: Session, { model, places }: Subject, stored: FileSet): Promise<Layout> {
  const { days, partition } = model.header;
  const partitions = places.slice(0, partition.length);
  const namesOf = (aliases: Alias[]): string => aliases.map(([, alias]) => alias).join(', ');
  const [offered] = days
    ? await session.rows<{ n: number; days: number }>(
        `select count(*) as n, count(distinct ${namesOf(places.slice(-1))}) as days from offered`,
      )
    : [];
  const hasFullDays = offered !== undefined && areFullDays(offered.n, offered.days);
  const folders = namesOf(hasFullDays ? places : partitions);
  const spread = folders
    ? await session.rows<Layout['spread'][number]>(
        `select _arrival as arrival, count(distinct (${folders})) as partitions
         from (select distinct _arrival, ${folders} from offered) group by rollup (_arrival)`,
      )
    : [];
  const small = stored.files.filter((file) => file.rows < (days ? ROWS_WORTH_A_FILE : SMALL_FILE_ROWS));
  const files = [...groupBy(small, (file) => JSON.stringify(file.partition)).values()]
    .filter((group) => group.length >= MAX_SMALL_FILES)
    .flat();
  return { hasFullDays, spread, crowded: await narrowDown(session, { ...stored, files }, partitions, 'offered') };
}

/** At most how many partitions the rows of these bronze files fall in. */
export function partitionsOf({ spread }: Layout, files: readonly DataFile[]): number {
  const separately = spread.map(({ arrival, partitions }) =>
    arrival !== null && files.some((file) => mayHoldArrival(file, arrival)) ? partitions : 0,
  );
  return Math.min(sum(separately), spread.find(({ arrival }) => arrival === null)?.partitions ?? 0);
}

/**
 * For each batch of bronze files, a condition on rows. Every row meets exactly one, and mostly that of the batch that
 * it came in, so that the winners of contests share files with their neighbours.
 */
export function sharesOf(batches: readonly DataFile[][]): string[] {
  const position = '(_arrival << 32) + _source_row';
  const starts = batches.map((files) =>
    Math.min(...files.map(({ min }) => Number(min._arrival ?? 0) * 2 ** 32 + Number(min._source_row ?? 0))),
  );
  const inOrder = starts
    .map((start, index) => ({ start, index }))
    .filter(({ start, index }) => index === 0 || start < Infinity);
  inOrder.sort((a, b) => a.start - b.start || a.index - b.index);
  return batches.map((_files, index) => {
    const at = inOrder.findIndex((each) => each.index === index);
    const [own, next] = [inOrder[at], inOrder[at + 1]];
    if (!own) return 'false';
    return `${at === 0 ? 'true' : `${position} >= ${own.start}`} and ${next ? `${position} < ${next.start}` : 'true'}`;
  });
}
