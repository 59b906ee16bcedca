/** A column of a gold table, as DAX writes it: `dim_carrier[carrier_name]`. */
export type ColumnRef = `${string}[${string}]`;

/** A column, or a measure by its name in brackets: `[Total cost]`. */
export type FieldRef = ColumnRef;

export const FORMATS = {
  count: '#,0',
  amount: '#,0.00',
  /** Of a fraction: 0.5 shows as 50.0%. */
  percent: '0.0%',
  text: '',
} as const;

export interface Measure {
  /** Unique in the whole model. */
  name: string;
  /** The table whose rows it adds up. */
  table: string;
  dax: string;
  format: keyof typeof FORMATS;
}

export interface Hierarchy {
  name: string;
  table: string;
  /** Columns, from the top. */
  levels: string[];
}

export type Visual =
  | { kind: 'line' | 'column'; title: string; axis: ColumnRef | Hierarchy; values: FieldRef[] }
  /** Longest bar first. */
  | { kind: 'bar'; title: string; axis: ColumnRef; values: FieldRef[] }
  | { kind: 'table'; title: string; fields: FieldRef[]; descendingBy?: FieldRef };

/** Laid out from the top: slicers, the note, a row of cards, then the visuals two to a row. */
export interface Page {
  title: string;
  /** Makes it a hidden page, reached by drilling through from any visual that shows this column. */
  drillThrough?: ColumnRef;
  slicers: ColumnRef[];
  /** A text measure that says what the page's figures cover. */
  note?: FieldRef;
  cards: FieldRef[];
  visuals: Visual[];
}

/** What one domain adds to the Power BI project. */
export interface DomainReport {
  /** Many to one, filtering from `to` towards `from`. */
  relationships: { from: ColumnRef; to: ColumnRef }[];
  hierarchies: Hierarchy[];
  measures: Measure[];
  pages: Page[];
}

/** Declares a table's measures as `name: [format, dax]`. */
export function measuresOn(table: string, measures: Record<string, [Measure['format'], string]>): Measure[] {
  return Object.entries(measures).map(([name, [format, dax]]) => ({ name, table, format, dax }));
}

/** `table` is empty for a measure. */
export function parseField(field: string): { table: string; name: string } {
  const bracket = field.indexOf('[');
  return { table: field.slice(0, bracket), name: field.slice(bracket + 1, -1) };
}

export function levelsOf({ table, levels }: Hierarchy): ColumnRef[] {
  return levels.map((level): ColumnRef => `${table}[${level}]`);
}

export function mergeReports(reports: DomainReport[]): DomainReport {
  return {
    relationships: reports.flatMap(({ relationships }) => relationships),
    hierarchies: reports.flatMap(({ hierarchies }) => hierarchies),
    measures: reports.flatMap(({ measures }) => measures),
    pages: reports.flatMap(({ pages }) => pages),
  };
}
