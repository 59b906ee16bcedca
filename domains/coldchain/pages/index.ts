import { choice, count, date, dateRange, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { DomainPages, Drill, Page, Panel } from '../../../shared/serve/dashboard/layout/page.js';
import { decisionForm } from './decisions.js';
import {
  SUBJECTS_SQL,
  VERDICT_RANK,
  celsius,
  coverage,
  decision,
  minutesOut,
  shipments,
  toShipment,
  verdict,
} from './shipment.js';

const SUBJECTS = `(${SUBJECTS_SQL})`;
const shipmentCount = count('shipment_count', 'Shipments and loggers');

const totals: Panel = {
  id: 'totals',
  title: 'Cold chain',
  from: shipments,
  sql: `select count(*) as shipment_count,
      count(*) filter (verdict = 'FAIL') as fail_count, if(fail_count > 0, 'bad', null) as tone,
      count(*) filter (verdict = 'INSUFFICIENT_DATA') as insufficient_count,
      count(*) filter (verdict = 'REVIEW') as review_count,
      count(*) filter (verdict = 'NO_RANGE') as no_range_count,
      count(*) filter (verdict = 'PASS') as pass_count,
      count(*) filter (temperature_alert) as alert_count,
      'Too long or too far out' as fail_note, 'Briefly out of range' as review_note,
      nullif(count(*) filter (verdict = 'INSUFFICIENT_DATA' and started_at is null), 0) || ' never watched' as insufficient_note,
      'Of ' || shipment_count as pass_note,
      nullif(count(*) filter (alert_severity = 'CRITICAL'), 0) || ' by over 5 °C' as alert_note
    from data`,
  view: {
    kind: 'tiles',
    fields: [
      count('fail_count', 'Failed', { tone: 'tone', note: 'fail_note' }),
      count('insufficient_count', 'Insufficient data', { note: 'insufficient_note' }),
      count('review_count', 'To review', { note: 'review_note' }),
      count('no_range_count', 'Without a range'),
      count('pass_count', 'Passed', { note: 'pass_note' }),
      count('alert_count', 'Mean out of range', { note: 'alert_note' }),
    ],
  },
};

const list: Panel = {
  id: 'shipments',
  title: 'Shipments and loggers, the worst first',
  width: 'full',
  from: shipments,
  // One that nothing has watched yet asks for no decision, so it comes last.
  sql: `from data order by started_at is null, ${VERDICT_RANK}, minutes_out desc, coverage_pct, subject_id`,
  view: {
    kind: 'table',
    fields: [
      text('shipment_id', 'Shipment'),
      verdict,
      decision,
      text('shipment_type', 'Type'),
      text('stage', 'Status'),
      text('allowed', 'Allowed'),
      minutesOut,
      coverage,
      celsius('min_temperature', 'Coldest'),
      celsius('max_temperature', 'Warmest'),
    ],
  },
};

function toShipments(keys: Drill['keys']): Drill {
  return { title: 'Shipments', keys, panels: [list] };
}

const page: Page = {
  id: 'coldchain',
  title: 'Cold chain',
  description: "Whether each cargo kept its temperature. A verdict supports a qualified person's decision.",
  dates: dateRange('Created', SUBJECTS, 'created_date'),
  filters: [
    choice('verdict', 'Verdict', 'gold.temperature_verdicts', 'verdict'),
    choice('type', 'Type', SUBJECTS, 'shipment_type'),
    choice('status', 'Status', SUBJECTS, 'stage'),
    choice('severity', 'Alert on the mean', 'gold.shipment_analytics', 'alert_severity'),
    { key: 'shipment', label: 'Shipment' },
  ],
  panels: [
    totals,
    { ...list, subtitle: 'Open one for its reason, temperature curve, excursions and route', drill: toShipment },
    {
      id: 'verdicts',
      title: 'Verdicts',
      subtitle: 'Every reading counts, for the time that it holds',
      width: 'third',
      from: shipments,
      sql: `select verdict, tone, count(*) as shipment_count from data group by verdict, tone order by ${VERDICT_RANK}`,
      view: { kind: 'ranking', name: text('verdict', 'Verdict'), value: { ...shipmentCount, tone: 'tone' } },
      drill: toShipments({ verdict: 'verdict' }),
    },
    {
      id: 'types',
      title: 'Failures by type of cargo',
      subtitle: 'Those whose verdict is FAIL',
      width: 'third',
      from: shipments,
      sql: `select shipment_type, count(*) as shipment_count, count(*) filter (verdict = 'FAIL') as fail_count
        from data group by all order by fail_count desc, shipment_type`,
      view: { kind: 'ranking', name: text('shipment_type', 'Type'), value: count('fail_count', 'Failed') },
      extra: [shipmentCount],
      drill: toShipments({ type: 'shipment_type' }),
    },
    {
      id: 'statuses',
      title: 'Shipments by status',
      subtitle: 'As they stand now',
      width: 'third',
      from: shipments,
      sql: 'select stage, count(*) as shipment_count from data group by all order by shipment_count desc, stage',
      view: { kind: 'ranking', name: text('stage', 'Status'), value: shipmentCount },
      drill: toShipments({ status: 'stage' }),
    },
  ],
};

/** The subjects of the last 30 days that meet a condition, and that no decision has settled. */
function awaitingDecision(tone: string, finding: string, condition: string, worstFirst: string): string {
  return `
    select '${tone}' as tone, '${finding}' as finding,
      printf('%d in the last 30 days of readings, such as %s. %s', count(*),
        first(subject_id order by ${worstFirst}, subject_id), first(reason order by ${worstFirst}, subject_id)) as detail,
      'coldchain' as page
    from gold.temperature_verdicts
    where ${condition} and (decision is null or is_decision_stale)
      and ended_at >= (select max(covered_until) from gold.temperature_verdicts) - interval 30 days
    having count(*) > 0`;
}

export const coldchainPages: DomainPages = {
  domain: 'coldchain',
  pages: [page],
  headline: { ...totals, subtitle: 'All dates' },
  findings: [
    `select 'bad' as tone, 'Cold-chain shipments are losing their temperature' as finding, 'at-risk' as page,
       printf('%d under way that can still be saved', count(*)) as detail
     from gold.coldchain_at_risk where verdict <> 'FAIL' having count(*) > 0`,
    awaitingDecision(
      'bad',
      'Cargo did not keep its temperature',
      `verdict = 'FAIL'`,
      'minutes_above + minutes_below desc',
    ),
    awaitingDecision(
      'warn',
      'Cargo has too few readings for a verdict',
      `verdict = 'INSUFFICIENT_DATA' and not is_under_way`,
      'coverage_pct',
    ),
    `select 'bad' as tone, 'A decision on cargo is stale' as finding,
       printf('Readings, windows or limits changed after the decision on %d, such as %s', count(*), min(subject_id)) as detail,
       'coldchain' as page
     from gold.temperature_verdicts where is_decision_stale having count(*) > 0`,
  ],
  forms: [decisionForm],
  optionalSources: ['shipment_types', 'logger_readings', 'logger_assignments', 'temperature_decisions'],
  quality: {
    days: 'select reading_date from gold.sensor_days',
    panels: [
      {
        id: 'sensors',
        section: 'Cold chain',
        title: 'Sensor readings by day',
        subtitle:
          'An outlier has an impossible temperature or position, and counts in no mean. Verdicts ignore only sensor faults',
        width: 'full',
        from: { sql: 'from gold.sensor_days', filters: { date: 'reading_date' } },
        sql: 'from data order by reading_date',
        view: {
          kind: 'trend',
          x: date('reading_date', 'Day'),
          stacked: true,
          series: [count('reading_count', 'Good readings'), count('outlier_count', 'Outliers', { colour: 'bad' })],
        },
        extra: [count('truck_count', 'Trucks')],
      },
    ],
  },
};
