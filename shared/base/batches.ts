/** Splits items, in order, into groups whose weights add up to at most 1. A heavier item stands alone. */
export function batchesOf<T>(items: readonly T[], weight: (item: T) => number): T[][] {
  const batches: T[][] = [];
  let load = Infinity;
  for (const item of items) {
    if (load + weight(item) > 1) {
      batches.push([]);
      load = 0;
    }
    batches.at(-1)?.push(item);
    load += weight(item);
  }
  return batches;
}

/** As batchesOf, but alike in weight and even in number, so that neither of two workers idles through the last one. */
export function evenBatchesOf<T>(items: readonly T[], weight: (item: T) => number): T[][] {
  const fewest = batchesOf(items, weight);
  if (fewest.length <= 1) return fewest;
  const share = sum(items.map(weight)) / (fewest.length + (fewest.length % 2));
  let before = 0;
  const even = [
    ...groupBy(items, (item) => Math.floor(((before += weight(item)) - weight(item) / 2) / share)).values(),
  ];
  return even.every((batch) => batch.length === 1 || sum(batch.map(weight)) <= 1) ? even : fewest;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function addCounts(counts: readonly Record<string, number>[]): Record<string, number> {
  const total: Record<string, number> = {};
  for (const [key, count] of counts.flatMap((each) => Object.entries(each))) total[key] = (total[key] ?? 0) + count;
  return total;
}
