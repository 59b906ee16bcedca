import { identifier, literal } from '../../lake/sql/text.js';
import { hasClock, looksLikeClock, looksLikeDate, runningOrder } from '../values/looks.js';
import { Field } from './field.js';
import { escapeRegex } from './guess.js';
import type { SampleTable } from './table.js';
import { wordsOf } from './words.js';

const MOST = 0.8;
const DATE_WORDS = ['date', 'time', 'at', 'on', 'epoch'];
const STATEMENT = /^[#*"\s]*((?:\d-)?\p{L}[^:=,;\t"]{0,40}?)"?\s*[:=,;\t][\s:=,;"]*([^,;\t"]*[^\s,;"])/u;

const fromEpoch = (millis: number): string => new Date(millis).toJSON() ?? '';

/** Times that typed columns do not read. Each expression is over `text`, and `mend` does the same here. */
const REPAIRS: { pattern: RegExp; note: string; sql: (text: string) => string; mend: (found: string[]) => string }[] = [
  {
    pattern: /^(\d\d?:[\d:]+(?: ?[AP]M)?),? +(\S.{5,})$/,
    note: 'The time stands before the date.',
    sql: (text) => `regexp_replace(${text}, '^([0-9:]+(?: ?[AP]M)?),? +(.+)', '\\2 \\1')`,
    mend: ([, clock, day]) => `${day} ${clock}`,
  },
  {
    pattern: /^(.+:\d\d(?: ?[AP]M)?) (?!UTC|GMT)[A-Z]{3,4}$/,
    note: "The zone's name is left out, so times are in timeZone.",
    sql: (text) => `regexp_replace(${text}, ' [A-Z]{3,4}$', '')`,
    mend: ([, time = '']) => time,
  },
  {
    pattern: /^(?:\/Date\()?(1\d{12})(?:[-+]\d{4})?(?:\)\/)?$/,
    note: 'It counts milliseconds since 1970.',
    sql: (text) => `to_timestamp(regexp_extract(${text}, '[0-9]+')::bigint / 1000)`,
    mend: ([, millis]) => fromEpoch(Number(millis)),
  },
  {
    pattern: /^1\d{9}(?:\.\d+)?$/,
    note: 'It counts seconds since 1970.',
    sql: (text) => `to_timestamp(${text}::double)`,
    mend: ([seconds]) => fromEpoch(1000 * Number(seconds)),
  },
];

const isSerial = (text: string): boolean => /^(?:3[7-9]|4\d|5[0-4])\d{3}(?:[.,]\d+)?$/.test(text);

function repaired(field: Field): Field {
  const { sql, form } = field.how;
  if (!sql || !wordsOf(field.label).some((word) => DATE_WORDS.includes(word))) return field;
  if (field.share(isSerial) > MOST) {
    const days = field.values.map((text) => (isSerial(text) ? fromEpoch((parseInt(text) - 25_569) * 864e5) : text));
    return new Field(field.label, days, { ...field.how, form, note: "It holds a spreadsheet's day numbers." });
  }
  const repair = REPAIRS.find(({ pattern }) => field.share((text) => pattern.test(text)) > MOST);
  if (!repair) return field;
  const mended = field.values
    .map((text) => repair.pattern.exec(text))
    .map((found) => (found ? repair.mend(found) : ''));
  return field.through(repair.sql(sql), mended, repair.note);
}

function withCentury(field: Field): Field {
  if (!field.how.sql || field.share(looksLikeDate) < MOST || runningOrder(field.distinct, 1) !== 'YMD') return field;
  const values = field.values.map((text) => text && `20${text}`);
  return field.through(`'20' || ${field.how.sql}`, values, 'Its days follow each other only if the year comes first.');
}

/** `labels` are the rows between the header and the data, such as a line of units. */
function ownFields({ header, rows, lists, place }: SampleTable, labels: readonly string[][]): Field[] {
  return header.map((label, position) => {
    const isNamed = label !== '' && header.filter((other) => other.toLowerCase() === label.toLowerCase()).length === 1;
    const list = lists?.[position] ?? '';
    return new Field(
      label || `column ${position + 1}`,
      rows.map((row) => row[position] ?? ''),
      {
        form: isNamed && place.headerRow !== 0 ? label : { position: position + 1 },
        sql: isNamed ? identifier(label) : undefined,
        name: place.headerRow === 0 ? '' : label.slice(list === '' ? 0 : list.length + 1),
        context: [list.split('.').at(-1), ...labels.map((row) => row[position])].join(' ').trim(),
      },
    );
  });
}

/** A date takes in the time of day in the next column. */
function withClocks(fields: readonly Field[]): Field[] {
  return fields.map((field, i) => {
    const clock = [fields[i + 1], i === 1 ? fields[0] : undefined].find(
      (each) => each && each.share(looksLikeClock) > MOST,
    );
    if (!clock?.how.sql || !field.how.sql || field.share(looksLikeDate) < MOST || field.share(hasClock) > 0)
      return field;
    const sql = `${field.how.sql} || ${literal(' ')} || ${clock.how.sql}`;
    const times = field.values.map((day, row) => `${day} ${clock.values[row]}`.trim());
    return new Field(field.label, times, { ...field.how, withClock: sql });
  });
}

function dateOfParts(fields: readonly Field[]): Field[] {
  const parts = ['year|yr|jahr|ano|annee|anno', 'month|mo|monat|mes|moi|mese', 'day'].map((names) =>
    fields.find(
      ({ label }) => wordsOf(label).some((word) => names.split('|').includes(word)) && wordsOf(label).length < 3,
    ),
  );
  const [year, month, day] = parts;
  if (!year || !month || !day || parts.some((part) => !part?.how.sql)) return [];
  const sql = `make_date(${parts.map((part) => `${part?.how.sql}::int`).join(', ')})`;
  const values = year.values.map((_, row) => parts.map((part) => part?.values[row]).join('-'));
  const name = `${wordsOf(day.label).join(' ')} date`;
  return [new Field(`${year.label}, ${month.label}, ${day.label}`, values, { form: { sql }, sql, name })];
}

/** Lines such as `Serial: 4711` above the header. */
function statedAbove({ above, rows }: SampleTable): Field[] {
  return above.flatMap((line) => {
    const [, label, value] = STATEMENT.exec(line) ?? [];
    if (label === undefined || value === undefined) return [];
    const preamble = String.raw`^[#*"\s]*${escapeRegex(label)}"?\s*[:=,;\t][ \t:=,;"]*([^,;\t"\r\n]*[^\s,;"])`;
    return new Field(label, Array<string>(rows.length).fill(value), { form: { preamble }, isAbove: true });
  });
}

export function fieldsOf(table: SampleTable, labels: readonly string[][]): Field[] {
  const own = withClocks(ownFields(table, labels).map(repaired).map(withCentury));
  return [...own, ...dateOfParts(own), ...statedAbove(table)];
}
