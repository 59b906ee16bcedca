import { literal } from '../../../shared/lake/sql/text.js';
import { count, number, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Panel } from '../../../shared/serve/dashboard/layout/page.js';
import { shipDate } from './data.js';

const RULES = Object.entries({
  dq_cost_null: 'Cost missing',
  dq_cost_non_positive: 'Cost zero or less',
  dq_cost_outlier: 'Cost far too high',
  dq_status_invalid: 'Unknown status',
  dq_date_anomaly: 'Impossible delivery date',
});

const ruleName = `case rule ${RULES.map(([flag, name]) => `when '${flag}' then ${literal(name)}`).join(' ')} else rule end`;
const faults = `concat_ws(', ', ${RULES.map(([flag, name]) => `if(${flag}, ${literal(name)}, null)`).join(', ')})`;

const held: Dataset = { sql: 'from silver.shipments_quarantine', filters: { date: 'shipment_date' } };
const heldByRule: Dataset = {
  sql: `from silver.shipments_quarantine, unnest([${RULES.map(([flag]) => `if(${flag}, '${flag}', null)`).join(', ')}]) as failed(rule)`,
  filters: { date: 'shipment_date', rule: 'rule' },
};

const quarantine: Panel = {
  id: 'quarantine',
  title: 'Shipments in quarantine',
  subtitle: 'Only the Service page counts them, until a corrected row comes',
  width: 'full',
  empty: 'No shipment is in quarantine.',
  from: [held, heldByRule],
  sql: `select *, ${faults} as faults, if(dq_score > 1, 'bad', 'warn') as tone from data order by shipment_date desc, shipment_id`,
  view: {
    kind: 'table',
    fields: [
      text('shipment_id', 'Shipment'),
      shipDate,
      text('dq_severity', 'Severity', { tone: 'tone' }),
      text('faults', 'Faults'),
      number('shipment_cost', 'Cost', { digits: 2 }),
      text('currency', 'Currency'),
      text('delivery_status', 'Status'),
      text('_source_file', 'File'),
      count('_source_row', 'Row'),
    ],
  },
};

export const qualityPanels: Panel[] = [
  {
    id: 'held',
    section: 'Shipments',
    title: 'Quarantined shipments by ship date',
    subtitle: 'Major rows fail one rule, critical rows several',
    width: 'full',
    from: { sql: 'from gold.agg_dq_daily', filters: { date: 'shipment_date' } },
    sql: 'from data order by shipment_date',
    view: {
      kind: 'trend',
      x: shipDate,
      stacked: true,
      series: [
        count('major_records', 'Major', { colour: 'warn' }),
        count('critical_records', 'Critical', { colour: 'bad' }),
      ],
    },
    extra: [count('total_records', 'All rows'), percent('quality_pct', 'Clean')],
    drill: { title: 'Quarantine', keys: { day: 'shipment_date' }, panels: [quarantine] },
  },
  {
    id: 'rules',
    title: 'Rules by day',
    subtitle: "Share of a day's shipments that fail each rule, over the last 90 days chosen",
    width: 'full',
    from: { sql: 'from gold.agg_dq_matrix', filters: { date: 'shipment_date' } },
    sql: `select *, ${ruleName} as rule_name from data
      qualify shipment_date > max(shipment_date) over () - 90 order by rule, shipment_date`,
    view: {
      kind: 'heatmap',
      x: shipDate,
      y: text('rule_name', 'Rule'),
      value: percent('failed_pct', 'Failed'),
      colour: 'bad',
    },
    extra: [count('failed_count', 'Rows')],
    drill: { title: 'Quarantine', keys: { day: 'shipment_date', rule: 'rule' }, panels: [quarantine] },
  },
  quarantine,
];
