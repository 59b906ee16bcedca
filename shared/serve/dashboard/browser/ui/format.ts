import type { Field, Format, Value } from '../../layout/protocol.js';

const DIGITS: Partial<Record<Format, number>> = { count: 0, number: 1, money: 2, percent: 1, change: 1 };
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const SHORTEN_FROM = 1_000_000;

export function isNumeric({ format }: Field): boolean {
  return format in DIGITS;
}

export function isTime({ format }: Field): boolean {
  return format === 'date' || format === 'month' || format === 'instant';
}

/** Read from the ISO text itself, so that the browser's time zone never moves a day. */
function timeText(iso: string, format: Format): string {
  const [, year, month, day, time] = /^(\d{4})-(\d\d)-(\d\d)(?:T(\d\d:\d\d))?/.exec(iso) ?? [];
  if (!year) return iso;
  const monthText = `${MONTHS[Number(month) - 1]} ${year}`;
  if (format === 'month') return monthText;
  return `${Number(day)} ${monthText}${format === 'instant' && time ? `, ${time} UTC` : ''}`;
}

function suffix({ format, unit }: Field): string {
  return format === 'percent' || (format === 'change' && !unit) ? '%' : '';
}

/** Without its unit. `short` writes millions as 12.3M, and leaves the cents off thousands. */
export function bareValue(value: Value | undefined, field: Field, short = false): string {
  if (value === null || value === undefined) return '–';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'string' || !isNumeric(field))
    return isTime(field) ? timeText(String(value), field.format) : String(value);
  const usual = field.digits ?? DIGITS[field.format];
  const isTinyShare = field.format === 'percent' && value > 0 && value < 0.1;
  const digits = short && Math.abs(value) >= 10_000 ? 0 : isTinyShare ? 3 : usual;
  const size: Intl.NumberFormatOptions =
    short && Math.abs(value) >= (field.format === 'count' && !field.unit ? 100 : 1) * SHORTEN_FROM
      ? { notation: 'compact', minimumSignificantDigits: 3, maximumSignificantDigits: 3 }
      : { minimumFractionDigits: digits, maximumFractionDigits: digits };
  const signDisplay = field.format === 'change' ? 'exceptZero' : 'negative';
  return value.toLocaleString('en-US', { ...size, signDisplay }) + suffix(field);
}

export function formatValue(value: Value | undefined, field: Field, short = false): string {
  const text = bareValue(value, field, short);
  return field.unit && typeof value === 'number' ? `${text} ${field.unit}` : text;
}

export function axisValue(value: number, field: Field): string {
  return value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 4 }) + suffix(field);
}

export function labelWithUnit({ label, unit }: Field): string {
  return unit ? `${label} (${unit})` : label;
}
