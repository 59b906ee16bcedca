// What the server sends to the browser. It imports nothing, so that both can compile it.

export type Value = string | number | boolean | null;
export type DataRow = Record<string, Value>;
export type Format = 'text' | 'count' | 'number' | 'money' | 'percent' | 'change' | 'date' | 'month' | 'instant';

/** A column of a panel's query, and how to show it. */
export interface Field {
  key: string;
  label: string;
  format: Format;
  /** Follows the value: `km/L`. */
  unit?: string;
  /** Decimal places, where the format's own do not suit. */
  digits?: number;
  /** The column that holds `good`, `warn`, `bad` or null for this value. */
  tone?: string;
  /** The column with a line of text to put under a tile. */
  note?: string;
}

export interface Series extends Field {
  /** Bars by default. A `guide` is a dashed line, such as a target. */
  mark?: 'bar' | 'line' | 'guide';

  colour?: 'good' | 'warn' | 'bad';
}

export type View =
  | { kind: 'tiles'; fields: Field[] }
  | { kind: 'table'; fields: Field[] }
  /** A line of text across the page, for each field. */
  | { kind: 'note'; fields: Field[] }
  /**
   * Values over time or over ordered categories. `band` names the columns with the limits of an allowed range, and
   * `breaks` the one that is true where a line must not join a row to the one before.
   */
  | {
      kind: 'trend';
      x: Field;
      series: Series[];
      stacked?: boolean;
      band?: [low: string, high: string];
      breaks?: string;
    }
  /** Horizontal bars, the first row on top. */
  | { kind: 'ranking'; name: Field; value: Field }
  | { kind: 'scatter'; name: Field; x: Field; y: Field; size: Field }
  /** Small dots, too many to name, in the tone of `y`. `isLogX` suits an `x` above 0 that spans powers of ten. */
  | { kind: 'dots'; name: Field; x: Field; y: Field; isLogX?: boolean }
  | { kind: 'heatmap'; x: Field; y: Field; value: Field; colour?: 'bad' }
  /** `country` names the column with a country's name or ISO code. */
  | { kind: 'countries'; name: Field; country: string; value: Field }
  | { kind: 'route'; name: Field; latitude: Field; longitude: Field; value: Field }
  | { kind: 'flow'; source: Field; target: Field };

export interface PanelLayout {
  /** Unique within its page. */
  id: string;
  title: string;
  /** How to read it. */
  subtitle?: string;
  /** Half the page by default; tiles always take all of it. */
  width?: 'third' | 'half' | 'two-thirds' | 'full';
  /** A heading to put above it. */
  section?: string;
  /** What to say when it has no rows. */
  empty?: string;
  /** The page that its title leads to. */
  link?: string;
  view: View;
  /** More columns for a chart's tooltip, table and download. */
  extra?: Field[];
}

export interface PanelData extends PanelLayout {
  rows: DataRow[];
  /** There are more rows, which the download has. */
  isCut: boolean;
  /** The labels of the filters that are set, but that this panel's tables cannot apply. */
  ignores: string[];
  /** For each key of its drill-through, the column that holds the value. */
  drillKeys?: Record<string, string>;
  /** The column that names the page that a row leads to. */
  rowLink?: string;
  /** The filter that made it appear. */
  shownWith?: string;
  error?: string;
}

export interface FilterData {
  key: string;
  label: string;
  /** Absent where the value is typed in. */
  options?: { value: string; label: string }[];
  /** Null for "all". */
  value: string | null;
  isRequired: boolean;
  placeholder?: string;
}

export interface MissingSource {
  name: string;
  description: string;
  exampleFile: string;
  requiredColumns: string[];
}

export interface PageData {
  title: string;
  description: string;
  dates?: { label: string; first: string | null; last: string | null };
  filters: FilterData[];
  /** None when the page has no data at all. */
  panels: PanelData[];
  missingSources: MissingSource[];
}

export interface DetailData {
  title: string;
  panels: PanelData[];
}

export interface FormInput {
  key: string;
  label: string;
  /** Without them the value is typed in. */
  options?: string[];
  isOptional?: boolean;
}

export interface FormLayout {
  id: string;
  description: string;
  /** The column, of the listed rows and of the source, that says what an entry is about. */
  subject: string;
  /** The column with a sentence to show above the inputs. */
  about: string;
  inputs: FormInput[];
  /** The label of its button. */
  action: string;
}

/** A page that changes the lake. */
export type Tool = { kind: 'import' } | { kind: 'files' } | { kind: 'rejects' } | ({ kind: 'form' } & FormLayout);

export interface Site {
  lake: string;
  /** An empty page has no data, in a lake that has some. */
  pages: { id: string; title: string; group: string; isEmpty: boolean; tool?: Tool }[];
  /** Changes whenever a run ends. */
  lastRun: string;
}

/** In a URL, this marks the keys of a drill-through apart from the page's filters. */
export const DRILL_PREFIX = 'at.';

function viewFields(view: View): Field[] {
  switch (view.kind) {
    case 'tiles':
    case 'table':
    case 'note':
      return view.fields;
    case 'trend':
      return [view.x, ...view.series];
    case 'ranking':
    case 'countries':
      return [view.name, view.value];
    case 'scatter':
      return [view.name, view.x, view.y, view.size];
    case 'dots':
      return [view.name, view.x, view.y];
    case 'heatmap':
      return [view.x, view.y, view.value];
    case 'route':
      return [view.name, view.value, view.latitude, view.longitude];
    case 'flow':
      return [view.source, view.target];
  }
}

/** The columns of a panel as a table. */
export function fieldsOf({ view, extra = [] }: PanelLayout): Field[] {
  return [...viewFields(view), ...extra];
}
