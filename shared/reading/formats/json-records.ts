import { RefusedFileError } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import { checkLimit, checkRowSize } from '../input/limits.js';
import { Figure, type Cell, type RawRecord } from './format.js';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
// Python writes NaN and Infinity, and people leave a last comma. DuckDB reads both, so this reader must too.
const LENIENCIES = new RegExp(String.raw`(${STRING})|-?\b(?:nan|inf(?:inity)?)\b|(?<![{[,]\s*),(?=\s*[}\]])`, 'gi');

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function isJsonObject(text: string): boolean {
  if (!text.startsWith('{') || !text.endsWith('}')) return false;
  return (
    isJson(text) || isJson(text.replace(LENIENCIES, (found, string?: string) => string ?? (found === ',' ? '' : '0')))
  );
}

function endOfString(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text[at - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
  return -1;
}

/** Just past the value that starts here, or -1 if the text ends first. It checks the nesting, not the syntax. */
export function endOfValue(text: string, start: number, limits: Limits, depthAbove = 0): number {
  if (text[start] === '"') return endOfString(text, start);
  if (text[start] !== '{' && text[start] !== '[') {
    let end = start + 1;
    while (end < text.length && !',]} \t\r\n'.includes(text.charAt(end))) end++;
    return end < text.length ? end : -1;
  }
  for (let at = start, depth = 0; at >= 0 && at < text.length;) {
    const character = text[at];
    at = character === '"' ? endOfString(text, at) : at + 1;
    if (character === '{' || character === '[') checkLimit(limits, 'maxJsonDepth', depthAbove + ++depth);
    else if ((character === '}' || character === ']') && --depth === 0) return at;
  }
  return -1;
}

/** The next position that holds neither white space nor one of `separators`. */
function skip(text: string, from: number, separators: string): number {
  let at = from;
  while (at < text.length && (text.charCodeAt(at) <= 0x20 || separators.includes(text.charAt(at)))) at++;
  return at;
}

function unquote(string: string): string {
  return string.includes('\\') ? (JSON.parse(string) as string) : string.slice(1, -1);
}

export function toCell(value: string): Cell {
  if (value.startsWith('"')) return unquote(value);
  if (value === 'null') return null;
  return /^-?\d/.test(value) ? new Figure(value) : value;
}

/** One record's keys and values. JSON.parse alone would lose how a number was written: `15081.280`, or 20 digits. */
export function parseRecord(raw: string, limits: Limits): RawRecord {
  checkRowSize(limits, raw);
  if (!isJsonObject(raw)) {
    endOfValue(raw, 0, limits);
    return {
      malformed: `MALFORMED_JSON: ${isJson(raw) ? 'the record is not an object' : 'the record is not valid JSON'}`,
      raw,
    };
  }
  const { keys, values } = membersOf(raw, limits);
  return { keys, cells: values.map(toCell), raw };
}

/** The keys of a valid object, and the text of each value. */
export function membersOf(object: string, limits: Limits): { keys: string[]; values: string[] } {
  const keys: string[] = [];
  const values: string[] = [];
  for (let at = skip(object, 1, ''); object[at] === '"';) {
    const keyEnd = endOfString(object, at);
    const start = skip(object, keyEnd, ':');
    const end = endOfValue(object, start, limits, 1);
    keys.push(unquote(object.slice(at, keyEnd)));
    values.push(object.slice(start, end));
    at = skip(object, end, ',');
  }
  return { keys, values };
}

/** The text of each element of a valid array. */
export function* elementsOf(array: string, limits: Limits): Generator<string> {
  for (let at = skip(array, 1, ''); array[at] !== ']';) {
    const end = endOfValue(array, at, limits, 1);
    yield array.slice(at, end);
    at = skip(array, end, ',');
  }
}

/** Splits a JSON document, given in blocks, into its top-level values. A top-level array gives its elements. */
export class JsonValues {
  private inArray = false;
  private count = 0;

  constructor(private readonly limits: Limits) {}

  /** Returns the text of a value that goes on in the next block. */
  *split(text: string, isLast: boolean): Generator<string, string> {
    for (let at = skip(text, 0, ','); at < text.length; at = skip(text, at, ',')) {
      if (text[at] === (this.inArray ? ']' : '[')) {
        this.inArray = !this.inArray;
        at++;
        continue;
      }
      if (!this.inArray && text[at] !== '{') throw this.broken();
      const end = endOfValue(text, at, this.limits);
      if (end < 0) {
        checkRowSize(this.limits, text.slice(at));
        if (isLast) throw this.broken();
        return text.slice(at);
      }
      const value = text.slice(at, end);
      // Past a syntax error there is no telling where the next record starts.
      if (!isJsonObject(value) && !isJson(value)) throw this.broken();
      this.count++;
      yield value;
      at = end;
    }
    if (isLast && this.inArray) throw this.broken();
    return '';
  }

  private broken(): RefusedFileError {
    return new RefusedFileError(`The JSON is cut off or damaged at record ${this.count + 1}.`);
  }
}
