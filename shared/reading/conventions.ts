import type { DateLimits } from '../catalog/settings/date-limits.js';
import type { FileRules } from '../catalog/settings/reading.js';
import type { Source } from '../catalog/sources/source.js';
import type { Finding, Kind } from './evidence.js';
import { isNumeric, isTemporal } from './values/typed-value.js';

/** What bronze keeps in `_reading`: only what departs from the defaults and changes a value. */
export interface Conventions {
  dateOrder?: 'DMY' | 'MDY';
  /** The columns where `1,234` is a little over one, and `1.234` over a thousand. */
  commaColumns?: string[];
  timeZone?: string;
  values?: FileRules['values'];
  dateLimits?: DateLimits;
}

export interface FileEvidence {
  source: Source;
  rules: FileRules;
  findings: Finding[];
  /** Columns with numbers that the format itself stores as numbers. */
  figureColumns: Set<string>;
  semicolons: boolean;
  limits: DateLimits;
}

export interface Settlement {
  conventions: Conventions;
  unreadable: Record<string, number>;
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
): Pick<Conventions, 'dateOrder'> & { doubt?: string } {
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

/** The file's own values come first, then the settings. What both leave open is a doubt, never a guess. */
export function settle(evidence: FileEvidence): Settlement {
  const { source, rules, findings } = evidence;
  const ofTypes = (test: typeof isTemporal): Finding[] =>
    findings.filter(({ column }) => source.columns.some(({ name, type }) => name === column && test(type)));
  const numbers = ofTypes(isNumeric);
  const order = settleDateOrder(ofTypes(isTemporal), rules.dateOrder);
  let { doubt } = order;

  const commaColumns: string[] = [];
  for (const { name } of source.columns) {
    const ambiguous = select(numbers, ...AMBIGUOUS).filter(({ column }) => column === name);
    if (ambiguous.length === 0) continue;
    const mark = settleMark(name, numbers, evidence);
    if (mark === ',') commaColumns.push(name);
    if (mark !== undefined) continue;
    doubt ??=
      `The number ${example(ambiguous)} may have a decimal mark or a thousands mark, and the file's other numbers ` +
      'do not tell. Set decimalMark to "." or ",", for all files or in this file\'s mapping.';
  }

  const values = source.columns.flatMap(({ name }) => {
    const pairs = Object.entries(rules.values[name] ?? {}).sort(([a], [b]) => (a < b ? -1 : 1));
    return pairs.length > 0 ? [[name, Object.fromEntries(pairs)] as const] : [];
  });
  const { earliestDate, yearsAhead } = evidence.limits;
  const isLimited = (earliestDate ?? yearsAhead) !== undefined && source.columns.some(({ type }) => isTemporal(type));
  const conventions: Conventions = {
    dateOrder: order.dateOrder,
    commaColumns: commaColumns.length > 0 ? commaColumns : undefined,
    timeZone: rules.timeZone !== 'UTC' && select(findings, 'zoneless').length > 0 ? rules.timeZone : undefined,
    values: values.length > 0 ? Object.fromEntries(values) : undefined,
    dateLimits: isLimited ? { earliestDate, yearsAhead } : undefined,
  };
  return { conventions, unreadable: unreadableCounts(evidence, conventions), doubt };
}

/** The text of `_reading`. */
export function readingOf(conventions: Conventions): string | null {
  const json = JSON.stringify(conventions);
  return json === '{}' ? null : json;
}
