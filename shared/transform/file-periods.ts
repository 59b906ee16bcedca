import { sum } from '../base/batches.js';
import { rowCount } from '../lake/delta/scan.js';
import { boundsOf } from '../lake/delta/skipping.js';
import type { DataFile } from '../lake/delta/types.js';

/** Below this, a file of its own costs more to write, list and open than its rows cost to copy. */
export const ROWS_WORTH_A_FILE = 5000;
const DAY_MILLIS = 86_400_000;

/** About how many days these files cover, by the bounds of a date column. */
function daysIn(files: readonly DataFile[], column: string): number {
  const spans = files
    .map((file) => boundsOf(file, column))
    .flatMap((bounds) => (bounds ? [[bounds.min, bounds.max].map((day) => Date.parse(String(day)) / DAY_MILLIS)] : []))
    .sort(([a = 0], [b = 0]) => a - b);
  let covered = -Infinity;
  return sum(
    spans.map(([first = 0, last = 0]) => {
      const fresh = Math.max(0, last - Math.max(first - 1, covered));
      covered = Math.max(covered, last);
      return fresh;
    }),
  );
}

/** A file for each day lets a later run replace one day without reading the others, which pays where days are full. */
export function areFullDays(rows: number, days: number): boolean {
  return rows >= ROWS_WORTH_A_FILE * Math.max(1, days);
}

export function hasFullDays(files: readonly DataFile[], column: string): boolean {
  return areFullDays(rowCount(files), daysIn(files, column));
}
