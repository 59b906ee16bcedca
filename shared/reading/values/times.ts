import { plainWidth } from '../../lake/sql/plain-form.js';
import { literal } from '../../lake/sql/text.js';
import { SPACE, bind, fullMatch, groups } from './sql-parts.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
// As in POSIX: 68 is 2068, and 69 is 1969.
const CENTURY_PIVOT = 69;

const ISO_DAY = String.raw`[1-9]\d{3}-\d\d-\d\d`;
const ISO_TIME = String.raw`${ISO_DAY}[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?`;
const ISO_OFFSET = String.raw`(?:Z|[-+](?:0\d|1[0-4])(?::[0-5]\d)?)`;

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?`;
const PART = String.raw`(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?`;
const BETWEEN = String.raw`(?: ?[-/.\\_,] ?| |\., )`;
const CLOCK = String.raw`(\d\d?)(?:[:.](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\.?)?`;
const ZONE = String.raw` ?(z|utc|gmt)? ?(?:([-+])(\d\d?):?([0-5]\d)?)?`;
const WRITTEN = String.raw`${WEEKDAY}${PART}${BETWEEN}${PART}${BETWEEN}(\d{1,4})\.?(?:(?:t|_|,? |,? at | - )${CLOCK})?(?:${ZONE})`;
const NAMES = [
  'a',
  'b',
  'c',
  'hour',
  'minute',
  'second',
  'fraction',
  'half',
  'utc',
  'sign',
  'zone_hour',
  'zone_minute',
];

/** Spellings without separators get them first: `20060602T143000`, `20060602`, `02JUN2006`, `2006年6月2日`. */
const RESPELLINGS = [
  [String.raw`^(\d{4})年(\d\d?)月(\d\d?)日`, String.raw`\1-\2-\3`],
  [String.raw`^([12]\d{3})(\d\d)(\d\d)[t_ -]?(\d\d)(\d\d)(\d\d)(\D|$)`, String.raw`\1-\2-\3 \4:\5:\6\7`],
  [String.raw`^([12]\d{3})(\d\d)(\d\d)([t_ ]|$)`, String.raw`\1-\2-\3\4`],
  [String.raw`^(\d\d?)([a-z]{3})(\d)`, String.raw`\1-\2-\3`],
];

export function isIsoDay(value: string): string {
  return `${value} glob '[1-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]'`;
}

/** `suffix` says what may follow the time. DuckDB's cast to TIMESTAMP would drop an offset without a word. */
export function isIsoTime(value: string, suffix: 'none' | 'utc' | 'offset' | 'any'): string {
  return fullMatch(value, ISO_TIME + { none: '', utc: 'Z?', offset: ISO_OFFSET, any: `${ISO_OFFSET}?` }[suffix]);
}

/** A spreadsheet's day number, where its date format was lost. Only those of 2000 to 2049 are believed. */
function fromSerial(text: string): string {
  const days = `try_cast(replace(${text}, ',', '.') as double)`;
  return `if(${fullMatch(text, String.raw`\d{5}(?:[.,]\d+)?`)} and ${days} >= 36526 and ${days} < 54789,
    (date '1899-12-30' + to_seconds(round(${days} * 86400)::bigint))::varchar, ${text})`;
}

/** A struct of the parts of a date or time, as text. `a`, `b` and `c` are the date's, in the order written. */
export function timeParts(value: string): string {
  const spaced = `trim(regexp_replace(lower(${plainWidth(value)}), ${literal(`${SPACE}+`)}, ' ', 'g'))`;
  const respelt = RESPELLINGS.reduce(
    (sql, [from, to]) => `regexp_replace(${sql}, ${literal(from)}, ${literal(to)})`,
    bind('spaced', spaced, fromSerial('spaced')),
  );
  return groups(respelt, WRITTEN, NAMES);
}

const whole = (text: string): string => `try_cast(${text} as integer)`;

/** True for a date such as 01/02/2026, whose order must be settled. */
export function needsOrder(parts: string): string {
  return `(strlen(${parts}.a) <= 2 and strlen(${parts}.b) <= 2 and ${parts}.a <> '')`;
}

export function dayFrom(parts: string, dayFirst: string): string {
  const [a, b, c] = [`${parts}.a`, `${parts}.b`, `${parts}.c`];
  const ordered = `case when ${a} >= 'a' then [${c}, ${a}, ${b}] when strlen(${a}) = 4 then [${a}, ${b}, ${c}]
    when ${b} >= 'a' or ${dayFirst} then [${c}, ${b}, ${a}] else [${c}, ${a}, ${b}] end`;
  const year = `case when strlen(ymd[1]) = 2 then if(ymd[1] < '${CENTURY_PIVOT}', '20', '19') || ymd[1]
    when strlen(ymd[1]) = 4 and ymd[1] >= '1' then ymd[1] end`;
  const names = [...MONTHS, ...MONTHS.map((name) => name.slice(0, 3)), ...Array<string>(8).fill('sep'), 'sept'];
  const month = `coalesce(${whole('ymd[2]')}, (list_position([${names.map(literal).join(', ')}], ymd[2]) - 1) % 12 + 1)`;
  return bind('ymd', ordered, `try_cast(${year} || '-' || ${month} || '-' || ${whole('ymd[3]')} as date)`);
}

/** Microseconds since midnight: 0 without a time, and null for an impossible one. */
function clockMicros(parts: string): string {
  const [hour, minute, second] = ['hour', 'minute', 'second'].map(
    (name) => `coalesce(${whole(`${parts}.${name}`)}, 0)`,
  );
  const hours = `case when ${parts}.half <> '' then if(${hour} <= 12, ${hour} % 12 + if(${parts}.half = 'p', 12, 0), null)
    when ${parts}.hour <> '' and ${parts}.minute = '' then null
    when ${hour} < 24 or ${hour} + ${minute} + ${second} = 24 and ${hour} = 24 then ${hour} end`;
  return `case when ${minute} < 60 and ${second} < 60
    then ((${hours}) * 3600 + ${minute} * 60 + ${second})::bigint * 1000000 + ${whole(`rpad(${parts}.fraction, 6, '0')`)} end`;
}

/** The day as written, whatever time and offset follow it. */
export function dateFrom(parts: string, dayFirst: string): string {
  return `case when ${clockMicros(parts)} is not null then ${dayFrom(parts, dayFirst)} end`;
}

export function hasZone(parts: string): string {
  return `(${parts}.utc <> '' or ${parts}.sign <> '')`;
}

const offsetOf = (zone: string): string => `try_cast(ltrim(${zone}, '+') as interval)`;

/** `zone` is SQL for a zone's name or an offset such as `+05:30`, or undefined for UTC, which is far cheaper. */
export function inZone(timestamp: string, zone: string | undefined): string {
  if (zone === undefined) return `make_timestamptz(epoch_us(${timestamp}))`;
  const named = `timezone(${zone}, ${timestamp})`;
  if (!/'[-+]\d/.test(zone)) return named;
  return `if(${zone} < 'A', ${inZone(`${timestamp} - ${offsetOf(zone)}`, undefined)}, ${named})`;
}

/** What the clocks show at an instant, in a zone given by its name or offset. */
export function wallTime(instant: string, zone = 'UTC'): string {
  const inUtc = `make_timestamp(epoch_us(${instant}))`;
  if (zone === 'UTC') return inUtc;
  return /^[-+]/.test(zone) ? `(${inUtc} + ${offsetOf(literal(zone))})` : `timezone(${literal(zone)}, ${instant})`;
}

/** Text such as `2026-01-05 09:30:00+05:30`, from a wall time and the instant that it stands for. */
export function offsetText(wall: string, instant: string): string {
  const minutes = `((epoch_us(${wall}) - epoch_us(${instant})) // 60000000)`;
  return `${wall}::varchar || printf('%s%02d:%02d', if(${minutes} < 0, '-', '+'), abs(${minutes}) // 60, abs(${minutes}) % 60)`;
}

export function withOffset(instant: string, zone: string): string {
  return bind('wall', wallTime(instant, zone), offsetText('wall', instant));
}

export function instantFrom(parts: string, dayFirst: string, zone: string | undefined): string {
  const minutes = `coalesce(${whole(`${parts}.zone_hour`)}, 0) * 60 + coalesce(${whole(`${parts}.zone_minute`)}, 0)`;
  const offset = `if(${minutes} <= 14 * 60, (${minutes}) * if(${parts}.sign = '-', -1, 1), null)`;
  return bind(
    'wall',
    `${dayFrom(parts, dayFirst)} + to_microseconds(${clockMicros(parts)})`,
    `if(${hasZone(parts)}, ${inZone(`wall - to_minutes(${offset})`, undefined)}, ${inZone('wall', zone)})`,
  );
}
