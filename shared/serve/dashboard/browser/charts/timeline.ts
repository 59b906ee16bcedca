import type { DataRow, Field } from '../../layout/protocol.js';
import { formatValue } from '../ui/format.js';
import { categoryAxis } from './common.js';

/** Beyond this, as when one row is misdated by decades, the empty periods would crowd out the data. */
const MOST_PERIODS = 1500;
const TIME_LABELS = { year: '{d} {MMM}', month: '{d} {MMM}', day: '{d} {MMM}', hour: '{HH}:{mm}' };

export interface Timeline {
  axis: object;
  /** Where a row lies on the axis. */
  place(row: DataRow): number;
}

/** Every day or month from the first to the last, so that one without rows shows as a gap. */
function withGaps(periods: string[], { format }: Field): string[] {
  const all: string[] = [];
  const last = Date.parse(periods.at(-1) ?? '');
  for (const day = new Date(periods[0] ?? ''); day.getTime() <= last;) {
    if (all.push(day.toISOString().slice(0, 10)) > MOST_PERIODS) return periods;
    if (format === 'month') day.setUTCMonth(day.getUTCMonth() + 1);
    else day.setUTCDate(day.getUTCDate() + 1);
  }
  return periods.every((period) => all.includes(period)) ? all : periods;
}

/** The horizontal axis for rows that are in order of `x`. */
export function timeline(rows: readonly DataRow[], x: Field, width: number): Timeline {
  if (x.format === 'instant') {
    const axis = categoryAxis([], { hideOverlap: true, formatter: TIME_LABELS });
    return {
      axis: { ...axis, type: 'time', data: undefined, splitNumber: Math.max(3, Math.floor(width / 110)) },
      place: (row) => Date.parse(String(row[x.key])),
    };
  }
  const present = rows.map((row) => String(row[x.key]));
  const periods = x.format === 'date' || x.format === 'month' ? withGaps(present, x) : present;
  const places = new Map(periods.map((period, i) => [period, i]));
  const labels = periods.map((period) => formatValue(period, x));
  return { axis: categoryAxis(labels), place: (row) => places.get(String(row[x.key])) ?? 0 };
}
