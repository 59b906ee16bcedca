import { closest, distance } from 'fastest-levenshtein';

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** `1 file`, `3,060 rows`. */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `2026-02-01 14:30 UTC`. */
export function formatInstant(instant: string): string {
  return `${instant.slice(0, 16).replace('T', ' ')} UTC`;
}

/** A sentence to append to "unknown name" errors. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const nearest = closest(name, known);
  const isNear = distance(name.toLowerCase(), nearest.toLowerCase()) <= Math.max(3, name.length / 2);
  return isNear || known.length > 12 ? ` Did you mean "${nearest}"?` : ` Choose from: ${known.join(', ')}.`;
}
