import { DATE_LIMITS, type DateLimits } from '../../catalog/settings/date-limits.js';
import { literal } from '../../lake/sql/text.js';

const DAY_MICROS = 86_400_000_000;

/** The first and last moment that a file's dates may name, and that of its arrival, each as SQL for microseconds since 1970. */
export interface Span {
  first: string;
  arrival: string;
  last: string;
}

export function firstBelieved({ earliestDate = DATE_LIMITS.earliestDate }: DateLimits): string {
  return `epoch_us(date ${literal(earliestDate)})`;
}

/** `arrivedAt` is SQL for an instant. The clock has no say, so a rebuild believes what the first load did. */
export function lastBelieved({ yearsAhead = DATE_LIMITS.yearsAhead }: DateLimits, arrivedAt: string): string {
  return `epoch_us(make_timestamp(epoch_us(${arrivedAt}))::date + to_years(${yearsAhead})) + ${DAY_MICROS - 1}`;
}

export function believedSpan(limits: DateLimits, arrivedAt: string): Span {
  return { first: firstBelieved(limits), arrival: `epoch_us(${arrivedAt})`, last: lastBelieved(limits, arrivedAt) };
}

export function isBelieved(time: string, { first, last }: Span): string {
  return `(epoch_us(${time}) between ${first} and ${last})`;
}

/** Null for a date or instant outside the span. `time` is named often, so it should be a column. */
export function believed(time: string, span: Span): string {
  // Most dates are past, which spares working out the last one.
  return `case when ${time} is null or epoch_us(${time}) between ${span.first} and ${span.arrival} then ${time}
    when ${isBelieved(time, span)} is not false then ${time} end`;
}

/** True for ISO text in a year that is believed whole, which is cheap to see. */
export function isInBelievedYear(text: string, limits: DateLimits, arrivedAt: string): string {
  const { earliestDate = DATE_LIMITS.earliestDate, yearsAhead = DATE_LIMITS.yearsAhead } = limits;
  const [first, last] = [parseInt(earliestDate) + 1, new Date(arrivedAt).getUTCFullYear() + yearsAhead];
  return `(${text} between '${first}' and '${last}')`;
}

/** Year 9999, by which many systems say "no end yet". A zone may move its first hours into the year before. */
export function isOpenEnded(time: string): string {
  return `(epoch_us(${time}) >= epoch_us(date '9998-12-31'))`;
}

/** More than a day allows for any time zone that was misjudged. */
export function isInFuture(time: string, arrivedAt: string): string {
  return `(epoch_us(${time}) > epoch_us(${arrivedAt}) + ${DAY_MICROS})`;
}
