import { isUtf8 } from 'node:buffer';
import { RefusedFileError } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import { DEAD_LETTERS } from '../../catalog/sources/dead-letters.js';
import type { Source, ValueType } from '../../catalog/sources/source.js';
import { textOf, type Fields, type RawRecord } from '../../reading/formats/format.js';
import { JsonValues, parseRecord } from '../../reading/formats/json-records.js';
import { HeaderMatcher, quoteAll } from '../../reading/headers.js';
import { checkLimit, checkRowSize } from '../../reading/input/limits.js';
import { sourceOfRecord } from '../../reading/recognise.js';
import { isNumeric, isTemporal } from '../../reading/values/typed-value.js';
import { CAPTURE_FIELDS } from './capture-fields.js';

const MAX_CACHED_SHAPES = 1000;

/** What follows from a record's keys alone. */
interface Shape {
  source: Source | undefined;
  keys: string[];
  times: number[];
  numbers: number[];
}

export interface EventRecord {
  source: string;
  /** The same array for records of one shape. */
  keys: string[];
  /** One line of JSON, capture fields included. */
  line: string;
  /** It has a date or number that could be read in two ways, which can get a whole file refused. */
  isDoubtful: boolean;
}

/** Why an event is dead-lettered. */
export interface Fault {
  reason: 'MALFORMED_JSON' | 'SCHEMA_VALIDATION_FAILED';
  detail: string;
}

/** Turns event bodies into lines that the reader is sure to take, so that one bad event cannot hold up others. */
export class EventReader {
  private readonly shapes = new Map<string, Shape>();
  /** By the number of keys. Comparing with the last such shape is cheaper than naming the keys for the cache. */
  private readonly lastShapes: Shape[] = [];
  private readonly sources: Source[];

  constructor(
    sources: readonly Source[],
    private readonly limits: Limits,
  ) {
    this.sources = sources.filter(({ name }) => name !== DEAD_LETTERS.name);
  }

  /**
   * A body is an object, an array of them, or JSON Lines, and is taken whole or not at all. `origin` is the capture
   * fields as `"key":value,…`.
   */
  read(body: Buffer, origin: string): EventRecord[] | Fault {
    if (!isUtf8(body)) return { reason: 'MALFORMED_JSON', detail: 'The body is not UTF-8 text.' };
    const text = body.toString().trim();
    const whole = this.readRecord(text, origin);
    if (!('reason' in whole)) return [whole];

    const records: EventRecord[] = [];
    for (const part of this.split(text)) {
      const record = this.readRecord(part, origin);
      if ('reason' in record) return record;
      records.push(record);
    }
    return records.length > 0 ? records : whole;
  }

  private split(text: string): string[] {
    try {
      return [...new JsonValues(this.limits).split(text, true)];
    } catch (error) {
      if (error instanceof RefusedFileError) return [];
      throw error;
    }
  }

  private readRecord(text: string, origin: string): EventRecord | Fault {
    // The body's own text is kept, since parsing and writing it again would round long numbers.
    const line = `{${origin},${text.slice(1).replace(/[\r\n]+/g, ' ')}`;
    let record: RawRecord;
    try {
      record = parseRecord(text, this.limits);
      checkRowSize(this.limits, line);
      if ('keys' in record) checkLimit(this.limits, 'maxColumns', record.keys.length + CAPTURE_FIELDS.length);
    } catch (error) {
      if (!(error instanceof RefusedFileError)) throw error;
      return { reason: 'SCHEMA_VALIDATION_FAILED', detail: error.message.replace('The file', 'The event') };
    }
    if (!('keys' in record)) return { reason: 'MALFORMED_JSON', detail: 'The body is not a JSON object.' };

    const shape = this.shapeOf(record.keys);
    if (shape.source)
      return { source: shape.source.name, keys: shape.keys, line, isDoubtful: isDoubtful(record, shape) };
    const detail = `The event's fields fit no one source. It has ${quoteAll(record.keys) || 'none'}.`;
    return { reason: 'SCHEMA_VALIDATION_FAILED', detail };
  }

  private shapeOf(keys: string[]): Shape {
    const last = this.lastShapes[keys.length];
    if (last?.keys.every((key, i) => key === keys[i])) return last;
    return (this.lastShapes[keys.length] = this.findShape(keys));
  }

  private findShape(keys: string[]): Shape {
    const id = JSON.stringify(keys);
    const known = this.shapes.get(id);
    if (known) return known;
    const source = sourceOfRecord(keys, this.sources);
    const matches = source && HeaderMatcher.of(source).match(keys);
    const positions = (isOfType: (type: ValueType) => boolean): number[] =>
      (source?.columns ?? [])
        .filter(({ type }) => isOfType(type))
        .flatMap(({ name }) => matches?.get(name)?.map(({ position }) => position) ?? []);
    const shape = { source, keys, times: positions(isTemporal), numbers: positions(isNumeric) };
    if (this.shapes.size < MAX_CACHED_SHAPES) this.shapes.set(id, shape);
    return shape;
  }
}

function isDoubtful({ cells }: Fields, { times, numbers }: Shape): boolean {
  return (
    times.some((position) => /^(?!\d{4}-)\D*\d/.test(textOf(cells[position]))) ||
    numbers.some((position) => textOf(cells[position]).includes(','))
  );
}
