import { SQL_TYPES } from '../../catalog/sources/source.js';
import { plainWidth } from '../../lake/sql/plain-form.js';
import { literal } from '../../lake/sql/text.js';
import { SPACE, bind, fullMatch, groups } from './sql-parts.js';

export type NumberType = 'integer' | 'number' | 'money';

export const CURRENCY_CODES = 'USD|EUR|GBP|INR|BRL|JPY|CNY|CHF|CAD|AUD|NZD|SGD|HKD|AED|SAR|ZAR|MXN|SEK|NOK|DKK|PLN|CZK';
const CURRENCY_SIGN = String.raw`[A-Z]{0,2}\p{Sc}|(?i:Rs\.?|kr\.?|zł|${CURRENCY_CODES})`;
const CURRENCY = `(?:(?:${CURRENCY_SIGN})${SPACE}*)?`;
const SIGN = `([-+−–]?)${SPACE}*`;
const DIGITS = String.raw`((?:[\d.,](?:[\d.,'’]|\pZ\d)*)(?:[eE][-+]?\d+)?)${SPACE}*`;
const WRITTEN = String.raw`${SPACE}*${CURRENCY}(\(?)${SPACE}*${SIGN}${CURRENCY}${SIGN}${DIGITS}${CURRENCY}(-?)(\)?)${SPACE}*${CURRENCY}`;

const GROUPED = [',', String.raw`\pZ`, "['’]"].map((mark) => String.raw`[1-9]\d{0,2}(?:${mark}\d{3})+`);
const INDIAN = String.raw`[1-9]\d?(?:,\d\d)+,\d{3}`;
const WITH_POINT = String.raw`(?:(?:\d+|${GROUPED.join('|')}|${INDIAN})(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;

/** Where DuckDB's own cast is right. It would also take `1_000`, `inf`, and `1.5` as an integer. */
const PLAIN: Record<NumberType, string> = {
  integer: String.raw`-?\d{1,18}`,
  number: String.raw`-?\d{1,18}(?:\.\d{1,30})?`,
  money: String.raw`-?\d{1,15}(?:\.\d{1,18})?`,
};

export function isPlainNumber(value: string, type: NumberType): string {
  return fullMatch(value, PLAIN[type]);
}

/** Plain, and the same number under either decimal mark. */
export function isUnambiguousNumber(value: string, type: NumberType): string {
  if (type === 'integer') return isPlainNumber(value, type);
  return fullMatch(value, String.raw`-?(?:\d{1,15}(?:\.(?:\d\d?|\d{4,18}))?|(?:0|\d{4,15})\.\d{3})`);
}

/** A struct of the value as plain text under each decimal mark: `point` and `comma`, null where it is no number. */
export function numberReadings(value: string): string {
  const signs = 'p.before || p.after || p.last';
  const sign = `case when p.opening || ${signs} || p.closing in ('', '+') then ''
    when p.opening || ${signs} || p.closing in ('()', '(-)', '-', '−', '–') then '-' end`;
  const plain = (digits: string): string =>
    `case when ${fullMatch(digits, WITH_POINT)} then ${sign} || regexp_replace(${digits}, '[,''’\\pZ]', '', 'g') end`;
  return bind(
    'p',
    groups(plainWidth(value), WRITTEN, ['opening', 'before', 'after', 'digits', 'last', 'closing']),
    `{point: ${plain('p.digits')}, comma: ${plain(`translate(p.digits, '.,', ',.')`)}}`,
  );
}

/** A written number's currency sign or code, in capitals and without a point. Null if it has none. */
export function currencySign(value: string): string {
  const sign = `regexp_extract(${plainWidth(value)}, ${literal(CURRENCY_SIGN)})`;
  return `nullif(translate(upper(${sign}), '￥￡￦.', '¥£₩'), '')`;
}

export function castNumber(plain: string, type: NumberType): string {
  return `try_cast(${plain} as ${SQL_TYPES[type]})`;
}

/** From numberReadings. A value that only one mark can read, such as `12,5`, is read by that mark. */
export function numberFrom(readings: string, type: NumberType, usesComma: string): string {
  const plain = `coalesce(if(${usesComma}, ${readings}.comma, null), ${readings}.point, ${readings}.comma)`;
  const finite = "isfinite(try_cast(n as double)) and not regexp_matches(n, '[eE][-+]?0*[1-9]\\d{3}')";
  const fits = type === 'integer' ? `${finite} and try_cast(n as decimal(38, 18)) % 1 = 0` : finite;
  // DuckDB would round 5e-9 up to a cent.
  const digits = type === 'money' ? `if(abs(try_cast(n as double)) < 0.001, '0', n)` : 'n';
  return bind('n', plain, `case when ${fits} then ${castNumber(digits, type)} end`);
}
