import type { Field, FormLayout, PanelLayout } from './protocol.js';

/**
 * For each filter or drill-through key that some rows can apply, the expression that must equal its value, or a
 * whole condition that names it as `$value`.
 * Two keys are special. `date` takes the date range, and the drill-through keys `day` and `month`. `months` is for rows
 * that stand for whole months: it gives their first day, and keeps those that the range touches.
 */
export type FilterColumns = Record<string, string>;

interface Rows {
  filters?: FilterColumns;
  /** Its rows are few but costly, so they are worked out once for all the panels that read them. */
  isShared?: boolean;
}

export interface Selection extends Rows {
  sql: string;
}

/** A model's own SQL, run over filtered inputs, so that a page never repeats a formula. `filters` apply to its result. */
export interface Restatement extends Rows {
  model: string;
  inputs: Record<string, Dataset>;
}

/** Another dataset, under further filters. */
export interface Narrowing extends Rows {
  from: Dataset;
}

/** Of a list, the first that applies the most of the filters that are set is read. */
export type Dataset = Selection | Restatement | Narrowing | Dataset[];

export interface Panel extends PanelLayout {
  from: Dataset;
  /** A query on `data`, which is the dataset with the filters applied. It may name a page's parameter as `$key`. */
  sql: string;
  /** Leaves it out while this domain has no files. */
  domain?: string;
  /** Leaves it out unless this filter is set. */
  shownWith?: string;
  drill?: Drill;
  /** The column that names the page that a row leads to. */
  rowLink?: string;
}

/** What opens on a click: these panels, under the clicked panel's filters and the clicked row's keys. */
export interface Drill {
  title: string;
  /** For each key, the column of the clicked row that holds its value. */
  keys: Record<string, string>;
  /** It shows all that is known of one thing, so no filter carries over. */
  isWhole?: boolean;
  panels: Panel[];
}

export interface Filter {
  /** Its name in the URL. */
  key: string;
  label: string;
  /** A query for `value` and `label`. Without one the value is typed in. */
  options?: string;
  /** It filters no dataset: panels read it as `$key`. It always has a value, by default the first option. */
  isParameter?: boolean;
  /** What to type. */
  placeholder?: string;
}

export interface Page {
  /** Its path in the URL. */
  id: string;
  title: string;
  description: string;
  /** Turns the date filter on. The query gives the `first` and `last` day that have data. */
  dates?: { label: string; sql: string };
  filters: Filter[];
  panels: Panel[];
}

/** A page on which, under `serve --edit`, a person picks a subject and adds a row about it to a source. */
export interface EntryForm extends FormLayout {
  title: string;
  source: string;
  /** The source's column that takes the time of the entry. */
  stamp: string;
  /** A query for the subjects, with a `rank` to list them by. */
  sql: string;
  fields: Field[];
  /** The page that shows the subjects. While that has no data, the menu leaves the form out. */
  page: string;
}

/** What a domain brings to the dashboard. */
export interface DomainPages {
  domain: string;
  pages: Page[];
  /** Its row of tiles on the overview. */
  headline?: Panel;
  /** Queries for what needs attention: `tone` (`bad` or `warn`), `finding`, `detail`, and the `page` to look at. */
  findings: string[];
  /** Its panels on the data quality page, which has the date filter alone, and a query for the days that they cover. */
  quality?: { days: string; panels: Panel[] };
  /** A query for the `currency` of its amounts. By default, the setting of that name. */
  currency?: string;
  /** Sources that nobody needs to supply, so that a page does not ask for their files. */
  optionalSources?: string[];
  forms?: EntryForm[];
}
