import { groupBy } from '../base/batches.js';
import type { DateLimits } from '../catalog/settings/date-limits.js';
import type { FileRules } from '../catalog/settings/reading.js';
import type { Source, SourceColumn } from '../catalog/sources/source.js';
import type { Unit } from '../catalog/sources/units.js';
import type { Finding, Kind } from './evidence.js';
import { areOneCurrency, mayStandFor } from './values/currency-signs.js';
import { runningOrder } from './values/looks.js';
import { isNumeric, isTemporal } from './values/typed-value.js';

/** What bronze keeps in `_reading`: only what departs from the defaults and changes a value. */
export interface Conventions {
  dateOrder?: 'DMY' | 'MDY';
  /** A running column's dates start with a year of two digits. */
  yearFirst?: boolean;
  /** The columns where `1,234` is a little over one, and `1.234` over a thousand. */
  commaColumns?: string[];
  timeZone?: string;
  values?: FileRules['values'];
  dateLimits?: DateLimits;
  /** By column, where it is not the column's own. */
  units?: Record<string, Unit>;
  /** The text columns in which an expression failed on some row. */
  failed?: string[];
  /** Of this row alone: it has an `_amended`. */
  isAmended?: boolean;
}

export interface FileEvidence {
  source: Source;
  /** The headers that expressions read as dates and numbers. */
  inputs: readonly SourceColumn[];
  rules: FileRules;
  findings: Finding[];
  /** Columns with numbers that the format itself stores as numbers. */
  figureColumns: Set<string>;
  /** Columns whose numbers the mapping makes. They have a point, which says nothing of the file. */
  ownFigures: Set<string>;
  /** Columns that an expression gives. */
  computed: string[];
  units: Record<string, Unit>;
  /** Absent where a column names each row's currency, so that signs do not matter. */
  currency: { reporting: string | undefined } | undefined;
  semicolons: boolean;
  limits: DateLimits;
}

export interface Settlement {
  conventions: Conventions;
  unreadable: Record<string, number>;
  /** Absent where no input's number depends on it. */
  inputsUseComma?: boolean;
  /** Why the file must be refused, unless more of it is still to come. */
  doubt?: string;
}

const AMBIGUOUS: Kind[] = ['ambiguous', 'ambiguousFirst', 'ambiguousSecond'];
// A stray value does not outvote a column, and does not get it refused.
const CLEAR_MAJORITY = 0.9;

function select(findings: readonly Finding[], ...kinds: Kind[]): Finding[] {
  return findings.filter(({ kind }) => kinds.includes(kind));
}

function total(findings: readonly Finding[]): number {
  return findings.reduce((sum, { count }) => sum + count, 0);
}

function example(findings: readonly Finding[]): string {
  const [first] = findings.toSorted((a, b) => a.row - b.row);
  return `${JSON.stringify(first?.value)} (${first?.column}, row ${first?.row})`;
}

function settleDateOrder(
  findings: Finding[],
  setting: FileRules['dateOrder'],
): Pick<Conventions, 'dateOrder' | 'yearFirst'> & { doubt?: string } {
  const days = findings.flatMap(({ kind }) => (kind.startsWith('day ') ? kind.slice('day '.length) : []));
  const running = runningOrder(days, 1);
  if (running) return running === 'YMD' ? { yearFirst: true } : { dateOrder: running };

  const [dayFirst, monthFirst, ambiguous] = [
    select(findings, 'first'),
    select(findings, 'second'),
    select(findings, 'ambiguous'),
  ];
  const cure = 'Set dateOrder to "DMY" or "MDY", for all files or in this file\'s mapping.';
  if (dayFirst.length > 0 && monthFirst.length > 0) {
    const doubt = `The file has day-first dates, as ${example(dayFirst)}, and month-first ones, as ${example(monthFirst)}. ${cure}`;
    return setting ? { dateOrder: setting } : { doubt };
  }
  if (dayFirst.length > 0 || monthFirst.length > 0) return { dateOrder: dayFirst.length > 0 ? 'DMY' : 'MDY' };
  if (ambiguous.length === 0) return {};
  const doubt = `The date ${example(ambiguous)} may be day-first or month-first, and no other date in the file tells. ${cure}`;
  return setting ? { dateOrder: setting } : { doubt };
}

function markShown(findings: readonly Finding[]): '.' | ',' | 'both' | undefined {
  const points = total(select(findings, 'first', 'unfitFirst'));
  const commas = total(select(findings, 'second', 'unfitSecond'));
  if (points + commas === 0) return undefined;
  if (Math.max(points, commas) < CLEAR_MAJORITY * (points + commas)) return 'both';
  return points > commas ? '.' : ',';
}

/** Undefined where it would be a guess. */
function settleMark(
  column: string,
  numbers: Finding[],
  { rules, figureColumns, semicolons }: FileEvidence,
): string | undefined {
  if (figureColumns.has(column)) return '.';
  const shown = markShown(numbers.filter((finding) => finding.column === column)) ?? markShown(numbers);
  if (shown === '.' || shown === ',') return shown;
  return rules.decimalMark ?? (shown === 'both' || semicolons ? undefined : '.');
}

function unreadableCounts(
  { source, findings }: FileEvidence,
  { dateOrder, commaColumns }: Conventions,
): Record<string, number> {
  const counts = source.columns
    .filter(({ name, required }) => required !== 'value' && !source.key?.includes(name))
    .map(({ name, type }) => {
      const lostToMark = commaColumns?.includes(name) ? 'ambiguousFirst' : 'ambiguousSecond';
      const lost = isTemporal(type) ? (dateOrder === 'MDY' ? 'first' : 'second') : lostToMark;
      const own = findings.filter(({ column }) => column === name);
      return [name, total(select(own, 'unreadable', 'unfitFirst', 'unfitSecond', lost))] as const;
    });
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}

function currencyDoubt({ findings, currency }: FileEvidence): string | undefined {
  if (!currency) return undefined;
  const { reporting } = currency;
  const cure =
    'Add a currency column, or say each row\'s currency in the mapping, as "currency": { "value": "EUR" } or with "sql".';
  const signed = findings.filter(({ kind }) => kind.startsWith('sign '));
  for (const own of groupBy(signed, ({ column }) => column).values()) {
    const bySign = [...groupBy(own, ({ kind }) => kind.slice('sign '.length))];
    const signs = bySign.map(([sign]) => sign);
    const foreign = reporting && bySign.find(([sign]) => !mayStandFor(sign, reporting));
    if (foreign) return `The amount ${example(foreign[1])} is not in ${reporting}, the reporting currency. ${cure}`;
    if (!areOneCurrency(signs, reporting))
      return `The amounts ${bySign
        .slice(0, 3)
        .map(([, alike]) => example(alike))
        .join(' and ')} are in different currencies. ${cure}`;
  }
  return undefined;
}

/** The file's own values come first, then the settings. What both leave open is a doubt, never a guess. */
export function settle(evidence: FileEvidence): Settlement {
  const { source, inputs, rules, findings, ownFigures, units } = evidence;
  const columns = [...source.columns, ...inputs];
  const ofTypes = (test: typeof isTemporal): Finding[] =>
    findings.filter(({ column }) => columns.some(({ name, type }) => name === column && test(type)));
  const numbers = ofTypes(isNumeric).filter(({ column }) => !ownFigures.has(column));
  const order = settleDateOrder(ofTypes(isTemporal), rules.dateOrder);
  let { doubt } = order;

  const commaColumns: string[] = [];
  const inputMarks = new Set<string | undefined>();
  for (const { name } of columns) {
    const ambiguous = select(numbers, ...AMBIGUOUS).filter(({ column }) => column === name);
    if (ambiguous.length === 0) continue;
    const mark = settleMark(name, numbers, evidence);
    if (inputs.some((input) => input.name === name)) inputMarks.add(mark);
    else if (mark === ',') commaColumns.push(name);
    if (mark !== undefined) continue;
    doubt ??=
      `The number ${example(ambiguous)} may have a decimal mark or a thousands mark, and the file's other numbers ` +
      'do not tell. Set decimalMark to "." or ",", for all files or in this file\'s mapping.';
  }

  if (inputMarks.has('.') && inputMarks.has(','))
    doubt ??= 'The columns that as_number reads have different decimal marks. Respell one of them with replace().';
  doubt ??= currencyDoubt(evidence);
  const failed = source.columns
    .filter(
      ({ name, type }) =>
        type === 'text' && evidence.computed.includes(name) && findings.some(({ column }) => column === name),
    )
    .map(({ name }) => name);

  const values = source.columns.flatMap(({ name }) => {
    const pairs = Object.entries(rules.values[name] ?? {}).sort(([a], [b]) => (a < b ? -1 : 1));
    return pairs.length > 0 ? [[name, Object.fromEntries(pairs)] as const] : [];
  });
  const { earliestDate, yearsAhead } = evidence.limits;
  const isLimited = (earliestDate ?? yearsAhead) !== undefined && source.columns.some(({ type }) => isTemporal(type));
  const conventions: Conventions = {
    dateOrder: order.dateOrder,
    yearFirst: order.yearFirst,
    commaColumns: commaColumns.length > 0 ? commaColumns : undefined,
    timeZone: rules.timeZone !== 'UTC' && select(findings, 'zoneless').length > 0 ? rules.timeZone : undefined,
    values: values.length > 0 ? Object.fromEntries(values) : undefined,
    dateLimits: isLimited ? { earliestDate, yearsAhead } : undefined,
    units: Object.keys(units).length > 0 ? units : undefined,
    failed: failed.length > 0 ? failed : undefined,
  };
  const inputsUseComma = inputMarks.size > 0 ? inputMarks.has(',') : undefined;
  return { conventions, unreadable: unreadableCounts(evidence, conventions), inputsUseComma, doubt };
}

/** The text of `_reading`. */
export function readingOf(conventions: Conventions): string | null {
  const json = JSON.stringify(conventions);
  return json === '{}' ? null : json;
}
