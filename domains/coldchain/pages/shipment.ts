import { count, instant, number, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Drill, Selection } from '../../../shared/serve/dashboard/layout/page.js';
import type { Field } from '../../../shared/serve/dashboard/layout/protocol.js';

/** The worst first. */
export const VERDICT_RANK = `list_position(['FAIL', 'INSUFFICIENT_DATA', 'REVIEW', 'NO_RANGE', 'PASS'], verdict)`;

/** A logger may have the same id as a shipment. */
const SUBJECT_NAME = `if(subject_type = 'LOGGER', 'logger ' || subject_id, subject_id)`;

/** A logger, or a shipment known only from its logger, has no status and no mean of the trucks' readings. */
export const SUBJECTS_SQL = `
  select verdicts.*, ${SUBJECT_NAME} as shipment_id, status, destination_city, alert_severity, temperature_alert,
    coalesce(shipment_type, range_type, 'UNKNOWN') as shipment_type,
    coalesce(status, if(subject_type = 'LOGGER', 'LOGGER_ONLY', 'UNKNOWN')) as stage,
    coalesce(created_date, local_date(started_at, null)) as created_date,
    minutes_above + minutes_below as minutes_out,
    case verdicts.verdict when 'FAIL' then 'bad' when 'PASS' then 'good' else 'warn' end as tone,
    decision || if(is_decision_stale, ' (stale)', '') as decided,
    if(is_decision_stale, 'bad', null) as decision_tone,
    case
      when verdicts.min_threshold is null then printf('up to %g °C', verdicts.max_threshold)
      when verdicts.max_threshold is null then printf('from %g °C', verdicts.min_threshold)
      else printf('%g to %g °C', verdicts.min_threshold, verdicts.max_threshold)
    end as allowed
  from gold.temperature_verdicts as verdicts
  left join gold.shipment_analytics as analytics on subject_type = 'SHIPMENT' and subject_id = analytics.shipment_id`;

export const shipments: Selection = {
  sql: SUBJECTS_SQL,
  filters: {
    date: 'created_date',
    verdict: 'verdict',
    type: 'shipment_type',
    status: 'stage',
    severity: 'alert_severity',
    shipment: SUBJECT_NAME,
  },
};

/** A subject's history and readings follow the subject's filters, not their own dates. */
function ofSubject(sql: string): Dataset {
  return {
    sql: `select part.*, subject from (${sql}) as part join (${SUBJECTS_SQL}) as subject using (subject_type, subject_id)`,
    filters: Object.fromEntries(
      Object.entries(shipments.filters ?? {}).map(([key, column]) => [
        key,
        // On the part's own columns, the name narrows it before it is joined.
        column === SUBJECT_NAME ? column : `subject.${column}`,
      ]),
    ),
  };
}

const positions = ofSubject(`
  select 'SHIPMENT' as subject_type, shipment_id as subject_id, truck_id, "timestamp" as read_at, temperature, latitude, longitude,
    if(temperature < min_threshold or temperature > max_threshold, 'bad', null) as tone
  from gold.temperature_windows join silver.iot_telemetry on device_type = 'TRUCK' and device_id = truck_id
  where not is_outlier and "timestamp" between start_time and end_time`);

/** A chart holds 5,000 rows. Of more, each short stretch keeps its coldest and its warmest, so no peak is lost. */
const CURVE_SQL = `
  with marked as (
    select *, "timestamp" as read_at, concat_ws(' / ', device_id, sensor_id) as sensor,
      subject.min_threshold as min_threshold, subject.max_threshold as max_threshold,
      if(state = 'WITHIN', null, 'bad') as tone,
      coalesce("timestamp" > lag(expires_at) over (partition by device_type, sensor order by "timestamp"), true) as is_break,
      (row_number() over (order by device_type, sensor, "timestamp") - 1) / if(count(*) over () > 4000, count(*) over () / 1500, 1) as slot
    from data where state <> 'FAULT' and not is_conflict
  )
  from marked
  qualify is_break or row_number() over (partition by floor(slot) order by temperature, read_at) in (1, count(*) over (partition by floor(slot)))
  order by device_type, sensor, read_at`;

export function celsius(key: string, label: string): Field {
  return number(key, label, { unit: '°C' });
}

export const verdict = text('verdict', 'Verdict', { tone: 'tone' });
export const minutesOut = count('minutes_out', 'Out of range', { unit: 'min' });
export const coverage = percent('coverage_pct', 'Covered');
export const decision = text('decided', 'Decision', { tone: 'decision_tone' });
const readAt = instant('read_at', 'Time');
const temperature = { ...celsius('temperature', 'Temperature'), tone: 'tone' };

export const toShipment: Drill = {
  title: 'Shipment',
  keys: { shipment: 'shipment_id' },
  panels: [
    {
      id: 'verdict',
      title: 'Verdict',
      subtitle: '"freightlake report" writes this as a page to print',
      width: 'full',
      from: shipments,
      sql: 'from data',
      view: { kind: 'table', fields: [verdict, text('reason', 'Reason'), decision, text('decided_by', 'By')] },
    },
    {
      id: 'summary',
      title: 'Summary',
      from: shipments,
      sql: `select *, 'Range: ' || allowed as rule, printf('Allowed: %g min', allowed_minutes) as allowance,
          printf('Longest gap: %.0f min', longest_gap_minutes) as gap
        from data`,
      view: {
        kind: 'tiles',
        fields: [
          { ...minutesOut, note: 'allowance' },
          { ...coverage, note: 'gap' },
          { ...celsius('mean_temperature', 'Mean'), note: 'rule' },
          celsius('mean_kinetic_temperature', 'Mean kinetic'),
          celsius('min_temperature', 'Coldest'),
          celsius('max_temperature', 'Warmest'),
          text('destination_city', 'Destination', { note: 'shipment_type' }),
        ],
      },
    },
    {
      id: 'curve',
      title: 'Temperature',
      subtitle: 'The green band is the allowed range, and the line breaks at a gap. Times are UTC',
      width: 'full',
      empty: 'No readings have come from its trucks or loggers.',
      from: ofSubject('from gold.temperature_readings'),
      sql: CURVE_SQL,
      view: {
        kind: 'trend',
        x: readAt,
        band: ['min_threshold', 'max_threshold'],
        breaks: 'is_break',
        series: [
          { ...temperature, mark: 'line' },
          { ...celsius('min_threshold', 'Lower limit'), mark: 'guide', colour: 'good' },
          { ...celsius('max_threshold', 'Upper limit'), mark: 'guide', colour: 'good' },
        ],
      },
      extra: [text('sensor', 'Sensor')],
    },
    {
      id: 'excursions',
      title: 'Excursions',
      width: 'full',
      empty: 'No time was spent out of range.',
      from: ofSubject('from gold.temperature_excursions'),
      sql: 'from data order by started_at, direction',
      view: {
        kind: 'table',
        fields: [
          text('direction', 'Direction'),
          instant('started_at', 'From'),
          instant('ended_at', 'Until'),
          number('minutes', 'Lasted', { unit: 'min' }),
          celsius('peak_temperature', 'Peak'),
        ],
      },
    },
    {
      id: 'history',
      title: 'Status history',
      empty: 'It has no status updates.',
      from: ofSubject(
        `select *, 'SHIPMENT' as subject_type, shipment_id as subject_id from silver.coldchain_shipments`,
      ),
      sql: `select *, (epoch(effective_end_timestamp) - epoch(effective_start_timestamp)) / 3600 as hours from data order by version`,
      view: {
        kind: 'table',
        fields: [
          text('status', 'Status'),
          instant('effective_start_timestamp', 'Since'),
          number('hours', 'Lasted', { unit: 'h' }),
        ],
      },
    },
    {
      id: 'route',
      title: 'Route',
      subtitle: 'A red reading is out of range',
      empty: 'No positions have come from its trucks.',
      from: positions,
      sql: 'from data where latitude is not null and longitude is not null order by read_at, truck_id',
      view: {
        kind: 'route',
        name: readAt,
        value: temperature,
        latitude: number('latitude', 'Latitude', { digits: 4 }),
        longitude: number('longitude', 'Longitude', { digits: 4 }),
      },
      extra: [text('truck_id', 'Truck')],
    },
  ],
};
