import type { WrittenMapping } from '../../catalog/sources/mapping.js';
import { quoteAll } from '../headers.js';
import type { Choices } from './assign.js';
import { escapeRegex, guessOf, type Guess } from './guess.js';
import type { SampleTable } from './table.js';

const SEARCHED_LINES = 200;

type Place = Pick<WrittenMapping, 'files' | 'contains' | 'sheet' | 'records' | 'headerRow' | 'padRows'>;

/** Characters with a meaning in a pattern become `?`. */
const plainPattern = (name: string): string => name.replace(/[*?[\](){}!+@|\\"^$]/g, '?');

const MONTH =
  'jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?|oct(?:ober)?|' +
  'nov(?:ember)?|dec(?:ember)?';
const WEEKDAY = '(?:mon|tues|wednes|thurs|fri|satur|sun)day';
const DATE_PART = String.raw`(?:\d+(?:(?:st|nd|rd|th)(?!\p{L}))?|(?<!\p{L})(?:${MONTH}|${WEEKDAY})(?!\p{L}))`;
/** Figures and the names of days and months, with what joins them. */
const CHANGING = new RegExp(`${DATE_PART}(?:[-_., ]*${DATE_PART})*`, 'giu');
/** A browser numbers the later downloads of one name. */
const COPY_NUMBER = / ?\(\d+\)(?=\.[a-z.]+$)/i;

/** `TMS_2026-01-02.csv` gives `TMS_*.csv`. A name that is all figures must not give a pattern that takes every file. */
export function patternFor(fileName: string): string {
  const pattern = plainPattern(fileName.replace(COPY_NUMBER, '0')).replace(CHANGING, '*');
  return /^\P{L}*\.[a-z.]+$/iu.test(pattern) ? plainPattern(fileName).replace(/\d/g, '[0-9]') : pattern;
}

function sheetOf([table, ...others]: readonly SampleTable[]): { sheet?: string; guesses: Guess[] } {
  const name = table?.place.sheet;
  if (!table || name === undefined) return { guesses: [] };
  const names = (tables: readonly SampleTable[]): string => quoteAll(tables.map(({ place }) => place.sheet ?? ''));
  const twins = others.filter(({ header }) => header.join() === table.header.join());
  if (twins.length > 0) {
    const reason = `${names([table, ...twins])} have the same header, and all are read.`;
    return { guesses: [guessOf('sheet', reason, ['If one is a copy or a draft, name the other.'])] };
  }
  const doubts = others.length > 0 ? [`${names(others)} fits nearly as well.`] : [];
  return { sheet: plainPattern(name), guesses: [guessOf('sheet', 'It fits best.', doubts)] };
}

function headerRowOf({ place, form, above }: SampleTable, choices: Choices): Place['headerRow'] {
  if (place.headerRow === 0 || form.format !== 'csv') return place.headerRow;
  if (form.headerLine > SEARCHED_LINES)
    return { after: `^\\W*${escapeRegex(above.at(-1)?.replace(/^\W+/, '') ?? '')}` };
  // A mapping that names no header cannot find its line by itself.
  return [...choices.values()].some(({ field }) => field.how.sql) ? undefined : form.headerLine;
}

/** Which files a draft is for, and where their rows are. `tables` are those that fit, the best first. */
export function placeOf(
  fileName: string,
  tables: readonly SampleTable[],
  choices: Choices,
): Place & { guesses: Guess[] } {
  const [table] = tables as [SampleTable];
  const { records, padRows } = table.place;
  const { sheet, guesses } = sheetOf(tables);
  const headerRow = headerRowOf(table, choices);
  if (records) guesses.push(guessOf('records', 'The rows of this list fit best.'));
  if (headerRow === 0) guesses.push(guessOf('headerRow', 'The first line is data, so the file has no header.'));
  if (padRows) guesses.push(guessOf('padRows', 'Many rows leave out their last fields.'));
  return { files: patternFor(fileName), sheet, records, headerRow, padRows, guesses };
}
