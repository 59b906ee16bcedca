import { namedWidth } from './csv-rows.js';
import { isBlank, textOf, type Cell } from './format.js';

const folded = (cell: Cell | undefined): string => textOf(cell).trim().toLowerCase();

/** Spots a table's header among its rows, where exports were joined or a report has pages. */
export class HeaderWatch {
  /** A row is looked at closely only if it has one of `names` at one of these positions. */
  readonly probes: number[];
  readonly names: Set<string>;

  constructor(private readonly header: readonly string[]) {
    const named = namedWidth(header);
    this.probes = named > 1 ? [header.findIndex((name) => !isBlank(name)), named - 1] : [];
    this.names = new Set(header.filter((name) => !isBlank(name)).map(folded));
  }

  /** Undefined for a row of data. */
  judge(cells: readonly Cell[]): 'same' | 'reordered' | undefined {
    if (!this.probes.some((position) => this.names.has(folded(cells[position])))) return undefined;
    const texts = Array.from(cells, folded);
    if (this.header.every((name, i) => folded(name) === (texts[i] ?? ''))) return 'same';
    const known = new Set(texts.filter((text) => this.names.has(text)));
    const others = texts.filter((text) => text !== '' && !known.has(text));
    // A line of units under the header repeats some names too, but each in its place.
    const hasMoved = texts.some((text, i) => known.has(text) && text !== folded(this.header[i]));
    const isHeader = known.size > Math.max(1, others.length) && !others.some((text) => /\d/.test(text));
    return isHeader && hasMoved ? 'reordered' : undefined;
  }

  /** A reordered header in the first one's spelling, so that each column keeps its name in bronze. */
  respelt(cells: readonly Cell[]): string[] {
    return Array.from(cells, (cell) => this.header.find((name) => folded(name) === folded(cell)) ?? textOf(cell));
  }
}
