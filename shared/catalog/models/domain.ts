import type { Session } from '../../lake/sql/session.js';
import type { Column } from '../../lake/sql/text.js';
import type { Settings, SettingsOwner } from '../settings/settings.js';
import type { HeaderInput } from './header.js';

/** A fully refreshed table that SQL alone cannot compute. */
export interface FunctionModel {
  /** With its layer: `gold.market_basket_rules`. */
  name: string;
  header: HeaderInput & { kind: 'full' };
  /** Bound as views of the session that `compute` gets. */
  inputs: string[];
  columns: Column[];
  /** Dotted paths of the settings that it reads. A change to one restates the table. */
  settings: string[];
  /** Raise it when the logic changes, to restate the table. */
  revision: number;
  /** Returns a query for the rows, and facts to keep in the table's history. */
  compute(session: Session, settings: Settings): Promise<{ sql: string; details?: Record<string, string> }>;
}

export interface SampleOptions {
  /** An existing folder. */
  out: string;
  seed: number;
  days?: number;
  /** Of the domain's main source, over all days. */
  rows?: number;
  /** Leaves out what a domain's sample has gained over time, so that benchmarks compare between versions. */
  basic?: boolean;
}

export interface Domain extends SettingsOwner {
  title: string;
  description: string;
  /** Holds `sources/*.yaml`, `silver/*.sql`, `gold/*.sql` and `fragments/*.sql`. */
  folder: URL;
  functions?: FunctionModel[];
  /** A query for one row of headline figures, whose column names are their labels. */
  headline: string;
  /** A query whose first column gives lines for the "New report ready" message. */
  reportSummary?: string;
  /** Writes seeded sample files. The same options give the same bytes. Absent without sources. */
  generate?(session: Session, options: SampleOptions): Promise<void>;
}
