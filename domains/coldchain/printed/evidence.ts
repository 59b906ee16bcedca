import { UsageError } from '../../../shared/base/errors.js';
import { suggestion } from '../../../shared/base/words.js';
import type { Engine } from '../../../shared/catalog/engine.js';
import { query } from '../../../shared/query/query.js';
import { planTables } from '../../../shared/run/plan.js';

export type SubjectType = 'SHIPMENT' | 'LOGGER';
type Figure = number | null;

/** Instants are ISO 8601. */
export interface Verdict {
  subject_type: SubjectType;
  subject_id: string;
  verdict: string;
  reason: string;
  min_threshold: Figure;
  max_threshold: Figure;
  allowed_minutes: Figure;
  freeze_limit: Figure;
  heat_limit: Figure;
  range_source: 'ASSIGNMENT' | 'TYPE' | 'DEFAULT_TYPE' | null;
  range_type: string | null;
  reading_count: number;
  min_temperature: Figure;
  max_temperature: Figure;
  mean_temperature: Figure;
  mean_kinetic_temperature: Figure;
  minutes_above: Figure;
  minutes_below: Figure;
  coverage_pct: Figure;
  longest_gap_minutes: Figure;
  started_at: string | null;
  ended_at: string | null;
  is_under_way: boolean;
  is_decision_stale: boolean;
}

export interface Stretch {
  started_at: string;
  ended_at: string;
}

export interface Reading {
  sensor: string;
  /** Milliseconds since 1970. */
  taken: number;
  temperature: number;
  state: 'WITHIN' | 'HIGH' | 'LOW' | 'FAULT';
  is_conflict: boolean;
  arrival: number;
}

/** Everything that the lake knows of one subject's verdict. */
export interface Evidence {
  verdict: Verdict;
  windows: (Stretch & { device_type: string; device_id: string })[];
  /** The stretches in which each sensor's readings hold, in order of their start. */
  runs: (Stretch & { sensor: string })[];
  readings: Reading[];
  excursions: (Stretch & { direction: string; minutes: number; peak_temperature: number })[];
  /** The latest first. */
  decisions: { decision: string; decided_by: string; decided_at: string; note: string | null }[];
  files: { file_name: string; source: string; checksum: string }[];
  /** Files or settings have changed since the verdicts were last worked out. */
  isBehind: boolean;
}

const OF_SUBJECT = 'subject_type = $type and subject_id = $id';
const SENSOR = `concat_ws(' / ', lower(device_type) || ' ' || device_id, sensor_id)`;

const FILES_SQL = `
  with used(source, arrival) as (
    select source, unnest(cast(cast($arrivals as json) as bigint[])) from (values ('iot_telemetry'), ('logger_readings')) as sources(source)
    union select 'truck_assignments', _arrival from silver.truck_assignments where $type = 'SHIPMENT' and shipment_id = $id
    union select 'logger_assignments', _arrival from silver.logger_assignments where $type = 'SHIPMENT' and shipment_id = $id
    union select 'coldchain_shipments', _arrival from silver.coldchain_shipments where $type = 'SHIPMENT' and shipment_id = $id
    union select 'temperature_decisions', _arrival from silver.temperature_decisions where subject_id = $id
    union select 'shipment_types', given._arrival
    from silver.shipment_type_overrides as given
    join silver.shipment_types as period on period.type_code = given.type_code and period.valid_from is not distinct from given.valid_from
    join gold.temperature_windows on contains(', ' || range_type || ', ', ', ' || period.type_name || ', ')
    where ${OF_SUBJECT} and judged_as_of >= coalesce(period.valid_from, '-infinity') and judged_as_of < coalesce(valid_until, 'infinity')
  )
  select file_name, source, checksum from ops.processed_files_log semi join used using (source, arrival) order by source, arrival`;

async function unknownSubject(engine: Engine, id: string): Promise<UsageError> {
  const ids = async (sql: string): Promise<string[]> =>
    (await query<{ id: string }>(engine, sql, { parameters: { id } })).rows.map((row) => row.id);
  const shipments = await ids(
    'select distinct shipment_id as id from silver.logger_assignments where logger_id = $id and not is_cancelled order by 1',
  );
  if (shipments.length > 0)
    return new UsageError(`The logger "${id}" is judged with its shipments. Name one: ${shipments.join(', ')}.`);
  const near = await ids(
    'select subject_id as id from gold.temperature_verdicts order by levenshtein(lower(id), lower($id)), id limit 20',
  );
  const hint = suggestion(id, near) || ' "freightlake run FILE" loads a logger\'s download.';
  return new UsageError(`No shipment or logger "${id}" has a temperature verdict.${hint}`);
}

async function findVerdict(engine: Engine, id: string, type?: SubjectType): Promise<Verdict> {
  const { rows } = await query<Verdict>(engine, 'from gold.temperature_verdicts where subject_id = $id', {
    parameters: { id },
  });
  const [verdict, other] = rows.filter((row) => !type || row.subject_type === type);
  if (other) throw new UsageError(`"${id}" is both a shipment and a logger. Say which with --type.`);
  if (!verdict && rows.length > 0) throw new UsageError(`"${id}" is no ${type?.toLowerCase()}. Leave --type out.`);
  if (!verdict) throw await unknownSubject(engine, id);
  return verdict;
}

export async function readEvidence(engine: Engine, id: string, type?: SubjectType): Promise<Evidence> {
  const verdict = await findVerdict(engine, id, type);
  const subject = { id, type: verdict.subject_type };
  const rows = async <T>(sql: string, parameters: Record<string, string> = subject): Promise<T[]> =>
    (await query<T>(engine, sql, { parameters })).rows;

  const readings = await rows<Reading>(`
    select ${SENSOR} as sensor, epoch_ms("timestamp") as taken, temperature, state, is_conflict, _arrival as arrival
    from gold.temperature_readings where ${OF_SUBJECT} order by sensor, taken`);
  const arrivals = JSON.stringify([...new Set(readings.map(({ arrival }) => arrival))]);
  return {
    verdict,
    readings,
    windows: await rows(`
      select device_type, device_id, start_time as started_at, end_time as ended_at
      from gold.temperature_windows where ${OF_SUBJECT} and device_id is not null order by start_time, device_id`),
    runs: await rows(`
      select ${SENSOR} as sensor, started_at, ended_at from gold.temperature_runs
      where ${OF_SUBJECT} and state <> 'CONFLICT' order by started_at`),
    excursions: await rows(`from gold.temperature_excursions where ${OF_SUBJECT} order by started_at, direction`),
    decisions: await rows('from silver.temperature_decisions where subject_id = $id order by decided_at desc', { id }),
    files: await rows(FILES_SQL, { ...subject, arrivals }),
    isBehind: (await planTables(engine)).some(({ step }) => step === 'gold.temperature_verdicts'),
  };
}
