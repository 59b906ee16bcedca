/*
 * What a value looks like, for guesses that are made before a file is read. The reading itself is in SQL, and has the
 * last word.
 */

/** `YMD` is for a year of two digits. One of four settles the order by itself. */
export type DayOrder = 'DMY' | 'MDY' | 'YMD';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const PART = String.raw`(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?`;
const BETWEEN = String.raw`(?: ?[-/.\\_,年月] ?| |\., )`;
const CLOCK = String.raw`\d\d?[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)?`;
const WRITTEN = new RegExp(
  String.raw`^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?${PART}${BETWEEN}${PART}${BETWEEN}(\d{1,4})[.日]?` +
    String.raw`(?:(?:t|_|,? |,? at | - )(${CLOCK}))? ?(?:z|utc|gmt)? ?(?:[-+]\d\d?:?(?:\d\d)?)?$`,
);
const ONLY_CLOCK = new RegExp(String.raw`^(?=.*:)${CLOCK}$`, 'i');
const NUMBER =
  /^[-+−(]?\s*(?:[A-Z]{0,2}\p{Sc}|Rs\.?|[A-Z]{3} )?\s*[-−]?(\d[\d.,' \u00a0]*|[.,]\d+)(?:\p{Sc}|[A-Z]{3}|kr|zł)?[-)]?$/u;
const EMPTY = /^(?:null|n\/a|#n\/a|nan|nat|none|-+)?$/i;
const DAY_MILLIS = 86_400_000;

export const looksEmpty = (text: string): boolean => EMPTY.test(text);
export const looksLikeClock = (text: string): boolean => ONLY_CLOCK.test(text);

/** Near enough to compare. A last mark before one or two digits is taken for the decimal one. */
export function numberIn(text: string): number | undefined {
  const digits = NUMBER.exec(text.normalize('NFKC'))?.[1]?.replace(/[' ]/g, '');
  if (digits === undefined || /^\d\d?\.\d\d?\.\d\d(?:\d\d)?$/.test(digits) || /\d(?:KGS|LBS)$/.test(text))
    return undefined;
  const plain = /,\d\d?$/.test(digits) ? digits.replaceAll('.', '').replace(',', '.') : digits.replaceAll(',', '');
  const size = Number(plain.split('.').length > 2 ? plain.replaceAll('.', '') : plain);
  return Number.isNaN(size) ? undefined : size * (/[-−(]/.test(text) ? -1 : 1);
}

function partsOf(text: string): string[] | undefined {
  const respelt = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^([12]\d{3})(\d\d)(\d\d)[t_ -]?(\d\d)(\d\d)(\d\d)(z?)$/, '$1-$2-$3 $4:$5:$6$7')
    .replace(/^([12]\d{3})(\d\d)(\d\d)(?=[t ]|$)/, '$1-$2-$3')
    .replace(/^(\d\d?)([a-z]{3})(\d)/, '$1-$2-$3');
  return WRITTEN.exec(respelt)?.slice(1);
}

export const hasClock = (text: string): boolean => partsOf(text)?.[3] !== undefined;

/** True for a date such as 01/02/2026, which only an order makes plain. */
export function needsDayOrder(text: string): boolean {
  const [first = '', second = ''] = partsOf(text) ?? [];
  return /^\d\d?$/.test(first) && /^\d\d?$/.test(second);
}

/** The day of a date or time, counted from 1970. */
export function dayIn(text: string, order: DayOrder): number | undefined {
  const [a = '', b = '', c = ''] = partsOf(text) ?? [];
  const shown = a >= 'a' ? 'MDY' : a.length === 4 ? 'YMD' : b >= 'a' ? 'DMY' : order;
  const [year = '', month = '', day = ''] = { DMY: [c, b, a], MDY: [c, a, b], YMD: [a, b, c] }[shown];
  if (!/^(?:19|20|99)?\d\d$/.test(year) || day.length > 2) return undefined;
  const monthIndex = month >= 'a' ? MONTHS.indexOf(month.slice(0, 3)) : Number(month) - 1;
  const date = new Date(Date.UTC(Number(year.padStart(4, '20')), monthIndex, Number(day)));
  return date.getUTCMonth() === monthIndex && Number(day) > 0 ? date.getTime() / DAY_MILLIS : undefined;
}

export const looksLikeDate = (text: string): boolean => (dayIn(text, 'DMY') ?? dayIn(text, 'MDY')) !== undefined;

/** The one order in which all of these dates exist. */
export function provenOrder(texts: readonly string[]): 'DMY' | 'MDY' | undefined {
  const dates = texts.filter((text) => needsDayOrder(text) && looksLikeDate(text));
  const possible = (['DMY', 'MDY'] as const).filter((order) => dates.every((text) => dayIn(text, order) !== undefined));
  return possible.length === 1 ? possible[0] : undefined;
}

/**
 * The order in which the dates follow each other day by day, where in any other they leap by months or years. It takes
 * at least `leastSteps` such days.
 */
export function runningOrder(texts: readonly string[], leastSteps: number): DayOrder | undefined {
  const dates = [...new Set(texts)].filter(needsDayOrder);
  const [best, next] = (['DMY', 'MDY', 'YMD'] as const)
    .map((order) => {
      const days = new Set(dates.map((text) => dayIn(text, order)));
      return { order, steps: days.has(undefined) ? 0 : [...days].filter((day) => days.has(Number(day) + 1)).length };
    })
    .sort((a, b) => b.steps - a.steps);
  return best && best.steps >= leastSteps && best.steps > 4 * (next?.steps ?? 0) ? best.order : undefined;
}
