import { UsageError } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { REJECTED_RECORDS, REJECT_DECISIONS } from '../../catalog/models/system-tables.js';
import { literal } from '../../lake/sql/text.js';
import { query } from '../../query/query.js';

export const REASONS = [
  'SCHEMA_VALIDATION_FAILED',
  'NULL_CRITICAL_FIELD',
  'INVALID_FOREIGN_KEY',
  'DUPLICATE_DETECTED',
  'LATE_ARRIVAL',
  'MALFORMED_JSON',
  'OUTLIER_DETECTED',
  'BUSINESS_RULE_VIOLATION',
] as const;
export const STATUSES = ['PENDING', 'REVIEWED', 'REPROCESSED', 'DISCARDED'] as const;

export type RejectStatus = (typeof STATUSES)[number];

/** The statuses that can still change. */
const OPEN: readonly RejectStatus[] = ['PENDING', 'REVIEWED'];

/** A row of `bronze.rejected_records`. */
export interface RejectedRecord {
  record_id: string;
  source_table: string;
  source_file: string;
  source_row: number;
  rejection_reason: (typeof REASONS)[number];
  rejection_detail: string;
  rejection_timestamp: string;
  raw_payload: string;
  reprocessing_status: RejectStatus;
  arrival: number;
}

export interface RejectFilter {
  source?: string;
  reason?: string;
  /** A status, or `all`. By default, the open records, or with `ids` those in any status. */
  status?: string;
  ids?: readonly string[];
  /** Text that its file, source, reason or detail must hold, in any letter case. */
  search?: string;
  /** Leaves out outliers, which are loaded and only flagged. */
  keptOutOnly?: boolean;
}

export interface RejectCount extends Pick<RejectedRecord, 'source_table' | 'rejection_reason' | 'reprocessing_status'> {
  records: number;
}

export function isOpen(record: RejectedRecord): boolean {
  return OPEN.includes(record.reprocessing_status);
}

function oneOf(what: string, written: string, known: readonly string[]): string {
  const name = written.toUpperCase();
  if (!known.includes(name)) throw new UsageError(`There is no ${what} "${written}".${suggestion(name, known)}`);
  return name;
}

/** A decision counts from when it is made, though the table shows it only after a run. */
function recordsSql({ catalog }: Engine, filter: RejectFilter): string {
  const { source, reason, status, ids, search, keptOutOnly } = filter;
  const wanted = status === undefined ? (ids ? 'ALL' : undefined) : oneOf('status', status, [...STATUSES, 'ALL']);
  const statuses = wanted === 'ALL' ? STATUSES : wanted ? [wanted] : OPEN;
  const conditions = [
    `reprocessing_status in (${statuses.map(literal).join(', ')})`,
    source !== undefined && `source_table = ${literal(catalog.source(source).name)}`,
    reason !== undefined && `rejection_reason = ${literal(oneOf('reason', reason, REASONS))}`,
    keptOutOnly && `rejection_reason <> 'OUTLIER_DETECTED'`,
    search &&
      `contains(lower(concat_ws(' ', source_file, source_table, rejection_reason, rejection_detail)), lower(${literal(search)}))`,
    ids && `record_id in (select unnest(from_json(${literal(JSON.stringify(ids))}, '["varchar"]')))`,
  ];
  return `
    from (
      select records.* replace (
        if(reprocessing_status = 'REPROCESSED', reprocessing_status, coalesce(decided, reprocessing_status)) as reprocessing_status
      )
      from ${REJECTED_RECORDS.name} as records
      left join (select record_id, arg_max(status, decided_at) as decided from ${REJECT_DECISIONS.name} group by all)
        using (record_id)
    )
    where ${conditions.filter(Boolean).join(' and ')}`;
}

/** In the order of their sources, files and rows. An id that no record has is an error. */
export async function findRejects(engine: Engine, filter: RejectFilter, limit?: number): Promise<RejectedRecord[]> {
  const { rows } = await query<RejectedRecord>(
    engine,
    `${recordsSql(engine, filter)} order by source_table, arrival, source_row limit ${literal(limit)}`,
  );
  if (filter.ids && rows.length < filter.ids.length) {
    const all = await query<RejectedRecord>(engine, `select record_id ${recordsSql(engine, { ids: filter.ids })}`);
    const known = new Set(all.rows.map((row) => row.record_id));
    const unknown = filter.ids.find((id) => !known.has(id));
    if (unknown !== undefined) throw new UsageError(`This lake has no rejected record "${unknown}".`);
  }
  return rows;
}

export async function countRejects(engine: Engine, filter: RejectFilter): Promise<RejectCount[]> {
  const sql = `
    select source_table, rejection_reason, reprocessing_status, count(*) as records
    ${recordsSql(engine, filter)} group by all order by all`;
  return (await query<RejectCount>(engine, sql)).rows;
}
