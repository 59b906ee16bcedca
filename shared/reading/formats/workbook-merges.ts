import { Merged, isBlank, type Cell } from './format.js';

export interface SheetRow {
  number: number;
  cells: Cell[];
}

/** A workbook, however it is stored. */
export interface Sheets {
  /** By name. */
  sheets: ReadonlyMap<string, { isHidden: boolean }>;
  /** The rows that hold anything, a few at a time. */
  rows: (sheet: string) => AsyncGenerator<SheetRow[]>;
}

export const MERGED_RANGE = /mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)["']/g;

interface Range {
  column: number;
  lastColumn: number;
  firstRow: number;
  lastRow: number;
}

export function columnIndex(reference: string): number {
  return [...reference.replace(/\d+$/, '')].reduce((index, letter) => index * 26 + parseInt(letter, 36) - 9, 0) - 1;
}

function rangeOf(reference: string): Range {
  const [from = '', to = ''] = reference.split(':');
  const rowOf = (cell: string): number => Number(cell.replace(/^\D+/, ''));
  return { column: columnIndex(from), lastColumn: columnIndex(to), firstRow: rowOf(from), lastRow: rowOf(to) };
}

/** Carries the value of each merged range down its rows, which must come in order. */
export class MergedRanges {
  /** The next is last. */
  private readonly ahead: Range[];
  private open: (Range & { cell: Merged })[] = [];

  constructor(
    references: readonly string[],
    private readonly maxColumns: number,
  ) {
    this.ahead = references.map(rangeOf).sort((a, b) => b.firstRow - a.firstRow);
  }

  filled(row: SheetRow): SheetRow {
    const { number, cells } = row;
    if (this.open.length > 0) this.open = this.open.filter(({ lastRow }) => lastRow >= number);
    for (const { column, cell } of this.open) cells[column] = cell;
    for (let range; (range = this.ahead.at(-1)) && range.firstRow <= number; this.ahead.pop()) {
      const value = range.firstRow === number ? cells[range.column] : null;
      if (!value || value instanceof Merged || isBlank(value)) continue;
      // A header is as wide as its last merged title.
      if (range.lastColumn < this.maxColumns) cells[range.lastColumn] ??= '';
      if (range.lastRow > number) this.open.push({ ...range, cell: new Merged(value, number) });
    }
    return row;
  }
}
