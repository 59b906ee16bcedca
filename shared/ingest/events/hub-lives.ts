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

/** Notes an event. False if it was there already. */
export function addEvent({ seen, lives }: SeenEvents, stream: string, number: number, enqueuedAt: string): boolean {
  const ends = (lives[stream] ??= [enqueuedAt]);
  const keyOf = (life: number): string => (life === 0 ? stream : `${stream}#${life}`);
  let life = ends.findIndex((end) => enqueuedAt <= end);
  if (life < 0) {
    const highest = seen[keyOf(ends.length - 1)]?.at(-1)?.[1] ?? -1;
    life = number > highest ? ends.length - 1 : ends.length;
    ends[life] = enqueuedAt;
  }
  return addSequenceNumber(seen, keyOf(life), number);
}
