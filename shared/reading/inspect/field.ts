import type { ColumnForm } from '../../catalog/sources/mapping.js';
import { looksEmpty } from '../values/looks.js';

const VALUES_TRIED = 300;

/** Something in a file that could feed a column: a column of its own, several joined, or a line above the header. */
export class Field {
  /** The values that are not empty. */
  readonly filled: string[];
  readonly distinct: string[];
  private readonly shares = new Map<(text: string) => boolean, number>();

  constructor(
    /** The header, as written. */
    readonly label: string,
    /** One for each row. */
    readonly values: readonly string[],
    readonly how: {
      form: ColumnForm;
      /** An expression for its text. Absent where none can name it. */
      sql?: string;
      /** The words that name it, if the label has others too. */
      name?: string;
      /** Words around it, such as those of a line of units. They may complete a phrase, and need not. */
      context?: string;
      /** What was done to make it readable. */
      note?: string;
      /** For a date, an expression that adds the time of day from another column. */
      withClock?: string;
      isAbove?: boolean;
    },
  ) {
    this.filled = values.filter((value) => !looksEmpty(value));
    this.distinct = [...new Set(this.filled)];
  }

  get fill(): number {
    return this.filled.length / Math.max(1, this.values.length);
  }

  get isUnique(): boolean {
    return this.distinct.length === this.filled.length;
  }

  /** 1, 2, 3: it counts the lines, and starts again in the next file. */
  get countsLines(): boolean {
    const numbers = this.filled.map(Number);
    const [first = NaN] = numbers;
    const rises = numbers.every((number, i) => Number.isInteger(number) && number > (numbers[i - 1] ?? -1));
    return rises && first <= 1 && numbers.length > 1;
  }

  /** The share of the filled values that pass, from a few spread over the file. */
  share(test: (text: string) => boolean): number {
    const step = Math.ceil(this.filled.length / VALUES_TRIED);
    const tried = (): string[] => this.filled.filter((_, i) => i % step === 0);
    const share = this.shares.get(test) ?? tried().filter(test).length / Math.max(1, tried().length);
    this.shares.set(test, share);
    return share;
  }

  /** The same field, read through an expression. */
  through(sql: string, values: readonly string[], note: string): Field {
    return new Field(this.label, values, { ...this.how, form: { sql }, sql, note });
  }

  /** Its values for each value of `key` that several rows have. */
  groupsBy(key: Field): string[][] {
    const groups = new Map<string, string[]>();
    key.values.forEach((id, row) => {
      if (!groups.has(id)) groups.set(id, []);
      if (!looksEmpty(id)) groups.get(id)?.push(this.values[row] ?? '');
    });
    return [...groups.values()].filter((group) => group.length > 1);
  }
}
