import type { WrittenMapping } from '../../catalog/sources/mapping.js';
import type { Form } from '../formats/format.js';
import { looksEmpty, looksLikeDate, numberIn } from '../values/looks.js';

/** The start of one table in a file, as trimmed text. */
export interface SampleTable {
  form: Form;
  /** What a mapping must say to find it. */
  place: Pick<WrittenMapping, 'sheet' | 'records' | 'headerRow' | 'padRows'>;
  header: string[];
  rows: string[][];
  /** The lines above the header. */
  above: string[];
  /** In JSON, for each header, the path of the list that it lies in. */
  lists?: string[];
}

export interface GridRow {
  line: number;
  cells: string[];
}

export const SAMPLE_ROWS = 20_000;
/** A logger may write a thousand lines about itself first. */
export const HEADER_REACH = 2000;
const ROWS_COMPARED = 30;

const isValue = (cell: string): boolean => numberIn(cell) !== undefined || looksLikeDate(cell);
const filled = ({ cells }: GridRow): string[] => cells.filter((cell) => !looksEmpty(cell));
const isData = (row: GridRow): boolean => filled(row).length > 1 && row.cells.some(isValue);

/** How many names a row has that the rows below bear out. */
function headerScore(row: GridRow, below: readonly GridRow[]): number {
  const names = new Set(filled(row).filter((cell) => /\p{L}/u.test(cell) && !isValue(cell)));
  if (names.size < 2 || names.size < filled(row).length / 2 || row.cells.some(looksLikeDate)) return 0;
  const width = row.cells.length;
  const fitting = below.filter(
    (each) => isData(each) && each.cells.length >= width / 2 && each.cells.slice(width + 1).every(looksEmpty),
  );
  const widest = Math.max(2, ...fitting.map(({ cells }) => cells.length));
  return Math.min(names.size, widest + 1) * (1 + Math.min(1, (2 * fitting.length) / Math.max(1, below.length)));
}

/** The index of the header, which is -1 if the first row is data, with a score to compare it with other readings'. */
export function findHeader(grid: readonly GridRow[]): { index: number; score: number } {
  const [first, second = first] = grid;
  const isDated = (row?: GridRow): boolean => !!row && filled(row).length > 2 && row.cells.some(looksLikeDate);
  let best = { index: 0, score: 0 };
  let dataRows = 0;
  for (const [index, row] of grid.slice(0, HEADER_REACH).entries()) {
    const score = headerScore(row, grid.slice(index + 1, index + 1 + ROWS_COMPARED));
    if (score > best.score) best = { index, score };
    dataRows = isData(row) ? dataRows + 1 : 0;
    if (dataRows > ROWS_COMPARED) break;
  }
  const width = first?.cells.length ?? 0;
  const isHeaderless = isDated(first) && second?.cells.length === width && (isDated(second) || best.score === 0);
  return isHeaderless && (best.score === 0 || grid[best.index]?.cells.length === width)
    ? { index: -1, score: width }
    : best;
}

/** The header and rows of a grid. A file without a header has columns by the names that expressions give them. */
export function splitGrid(grid: readonly GridRow[], index: number, delimiter: string): Omit<SampleTable, 'form'> {
  const header = grid[index]?.cells ?? grid[0]?.cells.map((_, i) => `column_${i + 1}`) ?? [];
  const repeatsHeader = ({ cells }: GridRow): boolean => header.every((name, i) => (cells[i] ?? '') === name);
  return {
    place: index < 0 ? { headerRow: 0 } : {},
    header,
    rows: grid.slice(index + 1).flatMap((row) => (repeatsHeader(row) ? [] : [row.cells])),
    above: grid.slice(0, Math.max(index, 0)).map(({ cells }) => cells.join(delimiter)),
  };
}
