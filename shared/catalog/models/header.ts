import { z } from 'zod';

const names = z.array(z.string()).default([]);
const byName = z.record(z.string(), z.string()).default({});

/** `90 minutes` is one day. That form lets a margin follow a setting. */
function wholeDays(written: unknown): unknown {
  const [, minutes] = (typeof written === 'string' && /^(\S+) minutes$/.exec(written)) || [];
  return minutes === undefined ? written : Math.ceil(Number(minutes) / (24 * 60));
}

const common = {
  description: z.string(),
  /** The columns that identify a row. Empty for a one-row table, or one without a key. */
  grain: z.array(z.string()),
  /** What a column means or how it is worked out, for the table reference. */
  columns: byName,
  partition: names,
  /** What compaction sorts by. */
  cluster: names,
  /** Queries over `this` and the inputs. A row returned stops the table from being published. */
  audits: byName,
  /** As audits, but the first column of each row is only shown as a warning. */
  warnings: byName,
  /** Boolean columns whose true values are counted as rule failures. */
  flags: names,
  /** A table that must have exactly as many rows. */
  sameRowsAs: z.string().optional(),
  /** The source whose rows this table lists as rejected, by `_arrival, _source_row, _reject_reason, _reject_detail`. */
  rejects: z.string().optional(),
  /** As `rejects`, for rows that are logged but stay accepted. */
  outliers: z.string().optional(),
  /** A query over the published tables that yields `key, title, detail` for each incident that holds now. */
  alerts: z.string().optional(),
  /** A query over the published tables for one row: `text`, with which a run that reaches this table ends, and figures. */
  summary: z.string().optional(),
};

const latest = z.strictObject({
  ...common,
  kind: z.enum(['latest', 'append']),
  /** Output columns whose greatest value wins, ahead of the source's own ranking. */
  order: names,
  keep: z.enum(['last', 'first']).default('last'),
  /** A date column. Where days are full, each gets files of its own within its partition. */
  days: z.string().optional(),
  logDuplicates: z.boolean().default(false),
  /** Inputs whose new rows cannot alter an accepted row. They only let waiting orphans in. */
  parents: names,
});

const incremental = z.strictObject({
  ...common,
  kind: z.literal('incremental'),
  /** The never-null column whose values are recomputed one by one: a date or a key. */
  by: z.string(),
  /** Inputs that have that column too. A changed row touches its own value. */
  follows: z.array(z.string()).min(1),
  /** For a date: how many days on each side a row depends on. */
  margin: z.preprocess(wholeDays, z.int().nonnegative()).default(0),
  /** Inputs joined to the first followed one, each with the column that both have. */
  lookups: byName,
  /** For other inputs, a query over `changed` that yields the touched values. Without one, a change touches all. */
  touches: byName,
  /**
   * For an input such as a clock, a query over `changed` that yields a `range` of the table's own `column`, from and
   * until. The stored rows in that range which meet `where` are touched.
   */
  revisits: z
    .record(z.string(), z.strictObject({ column: z.string(), range: z.string(), where: z.string().default('true') }))
    .optional(),
});

const dimension = z.strictObject({
  ...common,
  kind: z.literal('dimension'),
  /** The key column. Where the query leaves it null, the member keeps its key or gets the next one. */
  surrogate: z.string(),
  firstKey: z.int().default(1),
  /** An ORDER BY list that numbers new members. The grain by default. */
  numberBy: z.string().optional(),
  /** No member leaves, not even with a withdrawn file. For a table that remembers what its query once gave. */
  keepsMembers: z.boolean().optional(),
});

const scd2 = z.strictObject({
  ...common,
  kind: z.literal('scd2'),
  /** See scd2-history.ts; scd2.ts expands the model into incremental ones. */
  history: z.record(z.string(), z.unknown()),
});

const whole = z.strictObject({
  ...common,
  kind: z.enum(['full', 'view']),
  /** `keep: first` tables. Under the name of each, the query reads the repeats whose values differ from its rows. */
  conflictsOf: z.array(z.string()).optional(),
});

export const modelHeader = z.discriminatedUnion('kind', [latest, incremental, dimension, scd2, whole]);

export type Header = z.output<typeof modelHeader>;
export type HeaderInput = z.input<typeof modelHeader>;
export type LatestHeader = z.output<typeof latest>;
export type IncrementalHeader = z.output<typeof incremental>;
export type DimensionHeader = z.output<typeof dimension>;
export type Scd2Header = z.output<typeof scd2>;
