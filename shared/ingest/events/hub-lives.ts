import { addSequenceNumber, type SequenceRanges } from './sequence-ranges.js';

/*
 * A hub that is deleted and made again counts from 0. A redelivered event keeps the time at which the hub took it, so a
 * number that is not the highest yet, with a time later than any so far, starts a new life of that partition.
 */

export interface SeenEvents {
  /** By `hub/partition` for a first life, and with `#1`, `#2` and so on for later ones. */
  seen: SequenceRanges;
  /** By `hub/partition`, the latest enqueued time of each life, oldest first. */
  lives: Record<string, string[]>;
}

/** For this long after a life has ended, its events may still be handed over again. */
const OVERLAP_MS = 3_600_000;

const lifeKey = (stream: string, life: number): string => (life === 0 ? stream : `${stream}#${life}`);

/** Whether an event with this number came at an earlier time, so that only their bodies can tell the two apart. */
export function hasEarlierTwin(
  { seen, lives }: SeenEvents,
  stream: string,
  number: number,
  enqueuedAt: string,
): boolean {
  return (lives[stream] ?? []).some(
    (end, life, ends) =>
      end < enqueuedAt &&
      seen[lifeKey(stream, life)]?.some(([first, last]) => first <= number && number <= last) &&
      (life === ends.length - 1 || Date.parse(enqueuedAt) - Date.parse(end) < OVERLAP_MS),
  );
}

/** Notes an event. False if it was there already. */
export function addEvent({ seen, lives }: SeenEvents, stream: string, number: number, enqueuedAt: string): boolean {
  const ends = (lives[stream] ??= [enqueuedAt]);
  let life = ends.findIndex((end) => enqueuedAt <= end);
  if (life < 0) {
    const highest = seen[lifeKey(stream, ends.length - 1)]?.at(-1)?.[1] ?? -1;
    life = number > highest ? ends.length - 1 : ends.length;
    ends[life] = enqueuedAt;
  }
  return addSequenceNumber(seen, lifeKey(stream, life), number);
}
