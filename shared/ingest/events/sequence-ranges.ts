/** For each `hub/partition`, sorted ranges that neither touch nor overlap. Both ends are inside. */
export type SequenceRanges = Record<string, [first: number, last: number][]>;

/** Adds a sequence number. False if it was there already. A stream without gaps stays one range. */
export function addSequenceNumber(seen: SequenceRanges, stream: string, number: number): boolean {
  const ranges = (seen[stream] ??= []);
  // From the end, where nearly every number belongs.
  const at = ranges.findLastIndex(([first]) => first <= number);
  const [before, after] = [ranges[at], ranges[at + 1]];
  if (before && number <= before[1]) return false;

  const last = after?.[0] === number + 1 ? (ranges.splice(at + 1, 1)[0]?.[1] ?? number) : number;
  if (before?.[1] === number - 1) before[1] = last;
  else ranges.splice(at + 1, 0, [number, last]);
  return true;
}
