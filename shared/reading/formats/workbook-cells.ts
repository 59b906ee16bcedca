import { CURRENCY_CODES } from '../values/numbers.js';
import { Figure, type Cell } from './format.js';

/** What a cell's number format says of its value. `digits` is the width of a format such as `00000`. */
export type NumberStyle = 'date' | 'time' | { digits?: number; sign?: string } | undefined;

const DAY_MILLIS = 86_400_000;
const LAST_SERIAL = 2_958_465;
// About 1955 to 2100.
const LIKELY_SERIALS = [20_000, 73_000] as const;
const BUILT_IN_DATES = [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58];
const BUILT_IN_TIMES = [18, 19, 20, 21, 32, 33, 34, 35, 45, 47];
const SIGN = new RegExp(String.raw`(?<!\p{L})(?:[A-Z]{0,2}\p{Sc}|(?:Rs|kr|zł|${CURRENCY_CODES})(?!\p{L}))`, 'u');

/** As in `"$"#,##0.00` and `#,##0.00\ [$€-407]`. The `$` that opens a bracket is no sign, nor is one that only pads. */
function signIn(code: string): string | undefined {
  return SIGN.exec(code.replace(/\[\$([^\]-]*)[^\]]*\]/g, ' $1 ').replace(/[_*].|["\\]/g, ''))?.[0];
}

export function numberStyle(id: number, code: string | undefined): NumberStyle {
  if (code === undefined)
    return BUILT_IN_DATES.includes(id) ? 'date' : BUILT_IN_TIMES.includes(id) ? 'time' : undefined;
  if (/^0{2,}$/.test(code)) return { digits: code.length };
  // Quoted text, escapes, padding, colours and locales hold letters that mean nothing.
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|general/gi, '');
  return /[dy]/i.test(symbols) ? 'date' : /[hs]/i.test(symbols) ? 'time' : { sign: signIn(code) };
}

/** Excel writes control characters as `_x000D_`. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function serialText(serial: number, style: 'date' | 'time', from1904: boolean): string {
  // Excel counts a 29 February 1900 that never was.
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial < 60 ? 31 : 30);
  const iso = new Date(epoch + Math.round(serial * DAY_MILLIS)).toISOString();
  const time = iso.slice(11, 23).replace('.000', '');
  if (serial < 1) return style === 'time' ? time : String(serial);
  return time === '00:00:00' ? iso.slice(0, 10) : `${iso.slice(0, 10)} ${time}`;
}

export function numberCell(stored: string, style: NumberStyle, from1904: boolean): Cell {
  const value = Number(stored);
  if (stored.trim() === '' || !Number.isFinite(value)) return stored;
  if (typeof style === 'string' && value >= 0 && value <= LAST_SERIAL) return serialText(value, style, from1904);
  const [least, most] = LIKELY_SERIALS;
  const asDate = value >= least && value < most ? (): string => serialText(value, 'date', from1904) : undefined;
  const { digits = 0, sign } = typeof style === 'object' ? style : {};
  if (/^\d+$/.test(stored)) return new Figure(stored.padStart(digits, '0'), asDate, sign);
  // Excel shows 15 digits, and stores 550.66 as 550.65999999999997.
  return new Figure(String(Number(value.toPrecision(15))), asDate, sign);
}
