import { checkLimit } from '../input/limits.js';
import { textOf, type Fields, type RawRecord, type ReadContext } from './format.js';
import { elementsOf, isJsonObject, membersOf, parseRecord, toCell } from './json-records.js';

/** An array above the rows would be copied into each. Past this size it is another table, unless the mapping names it. */
const MAX_SHARED_ARRAY = 4096;

/** A mapping's `records` without the `$.` and `[*]` of JSONPath. */
export function recordPath(written: string): string {
  return written.trim().replace(/^\$?\.|^\$$|\[\*?\]/g, '');
}

const joined = (path: string, key: string): string => (path === '' ? key : `${path}.${key}`);

/** The rows at a dotted path of JSON documents, each with the values in it and above it. */
export class NestedRows {
  /** Whether any document had the path, if only as an empty array. */
  hasPath = false;

  constructor(
    private readonly path: string,
    private readonly context: Pick<ReadContext, 'limits' | 'names'>,
  ) {}

  *of(document: string): Generator<RawRecord> {
    if (isJsonObject(document)) yield* this.rowsIn(document, '', { keys: [], cells: [] });
    else yield parseRecord(document, this.context.limits);
  }

  private *rowsIn(value: string, at: string, above: Fields): Generator<RawRecord> {
    const { limits } = this.context;
    this.hasPath ||= at === this.path || (value.startsWith('[') && /^\[\s*\]$/.test(value));
    for (const element of value.startsWith('[') ? elementsOf(value, limits) : [value]) {
      if (element === 'null') continue;
      const row = { keys: [...above.keys], cells: [...above.cells] };
      if (at === this.path) {
        this.flatten(element, at, row, false);
        checkLimit(
          limits,
          'maxRowBytes',
          row.cells.reduce((sum, cell) => sum + textOf(cell).length, 0),
        );
        yield { ...row, raw: element };
      } else if (element.startsWith('[')) yield* this.rowsIn(element, at, above);
      else if (element.startsWith('{')) {
        const { keys, values } = membersOf(element, limits);
        const members = keys.map((key, i) => ({ path: joined(at, key), text: values[i] ?? 'null' }));
        const onward = members.filter(({ path }) => `${this.path}.`.startsWith(`${path}.`));
        for (const member of members) if (!onward.includes(member)) this.flatten(member.text, member.path, row, true);
        for (const { path, text } of onward) yield* this.rowsIn(text, path, row);
      }
    }
  }

  private flatten(value: string, at: string, row: Fields, isShared: boolean): void {
    const { limits, names } = this.context;
    if (value.startsWith('{')) {
      const { keys, values } = membersOf(value, limits);
      keys.forEach((key, i) => this.flatten(values[i] ?? 'null', joined(at, key), row, isShared));
    } else if (!isShared || !value.startsWith('[') || value.length <= MAX_SHARED_ARRAY || names?.(at)) {
      row.keys.push(at);
      row.cells.push(toCell(value));
    }
  }
}
