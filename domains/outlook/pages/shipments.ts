import { count, date, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Panel } from '../../../shared/serve/dashboard/layout/page.js';
import { accuracyPanel } from './accuracy.js';

const domain = 'shipments';
const filters = { carrier: 'carrier_id' };

/** Shipments with no delivery, each with its risk if that is high, and with its ship day's forecast or why it has none. */
const underWay: Dataset = {
  sql: `select open.*, at_risk.late_risk, predicted_days, forecast.basis
    from gold.open_shipments as open
    left join gold.shipments_at_risk as at_risk using (shipment_id)
    left join gold.route_forecast_daily as forecast
      on (forecast.shipment_date, forecast.carrier_id, forecast.origin, forecast.destination, forecast.service_type, allowed_days)
        = (open.shipment_date, open.carrier_id, coalesce(open.origin, 'UNKNOWN'), coalesce(open.destination, 'UNKNOWN'),
          coalesce(open.service_type, 'UNKNOWN'), open.due_date - open.shipment_date)`,
  filters,
};
const LANE = `nullif(coalesce(origin, 'UNKNOWN') || ' → ' || coalesce(destination, 'UNKNOWN'), 'UNKNOWN → UNKNOWN')`;
const UNFORECAST = `outcome = 'OPEN' and predicted_days is null and late_risk is null`;

export const shipmentPanels: Panel[] = [
  {
    id: 'totals',
    domain,
    section: 'Shipments',
    title: 'Shipments under way',
    from: underWay,
    sql: `select count(late_risk) as at_risk_count, count(*) filter (outcome = 'OPEN') as open_count,
        count(*) filter (outcome = 'OVERDUE') as overdue_count, count(*) filter (${UNFORECAST}) as unforecast_count,
        'As of ' || (select strftime(as_of, '%-d %b %Y') from gold.shipment_coverage) as as_of,
        if(at_risk_count > 0, 'warn', null) as risk_tone, if(overdue_count > 0, 'bad', null) as overdue_tone,
        any_value(coalesce(basis, 'The forecast is not built; see Pipeline') order by shipment_date desc) filter (${UNFORECAST}) as why
      from data`,
    view: {
      kind: 'tiles',
      fields: [
        count('open_count', 'Open, not yet due', { note: 'as_of' }),
        count('at_risk_count', 'Likely to be late', { tone: 'risk_tone' }),
        count('unforecast_count', 'Open with no forecast', { note: 'why' }),
        count('overdue_count', 'Already overdue', { tone: 'overdue_tone' }),
      ],
    },
  },
  {
    id: 'shipments',
    domain,
    title: 'Likely to be late',
    subtitle: 'The soonest due first. Open one to see why',
    width: 'full',
    empty: 'No open shipment that has a forecast is likely to be late.',
    from: { sql: 'from gold.shipments_at_risk', filters },
    sql: `select *, 100 * late_risk as risk_pct, if(late_risk >= 0.8, 'bad', 'warn') as tone,
        ${LANE} as lane
      from data order by due_date, late_risk desc, shipment_id`,
    view: {
      kind: 'table',
      fields: [
        text('shipment_id', 'Shipment'),
        percent('risk_pct', 'Risk', { digits: 0, tone: 'tone' }),
        date('due_date', 'Due'),
        date('expected_date', 'Expected'),
        text('carrier_name', 'Carrier'),
        text('lane', 'Lane'),
        text('customer_id', 'Customer'),
      ],
    },
    drill: {
      title: 'Why it is likely to be late',
      keys: { shipment: 'shipment_id' },
      panels: [
        {
          id: 'basis',
          title: 'The deliveries that its risk rests on',
          width: 'full',
          from: { sql: 'from gold.shipments_at_risk', filters: { ...filters, shipment: 'shipment_id' } },
          sql: 'from data',
          view: {
            kind: 'table',
            fields: [text('basis', 'Why'), date('shipment_date', 'Shipped'), count('days_gone', 'Days gone')],
          },
        },
      ],
    },
  },
  accuracyPanel(domain, 'shipment_delivery'),
  {
    id: 'overdue',
    domain,
    title: 'Already overdue',
    subtitle: 'The most recently due first',
    width: 'full',
    empty: 'No shipment is overdue.',
    from: { sql: `from gold.open_shipments where outcome = 'OVERDUE'`, filters },
    sql: `select *, ${LANE} as lane from data order by due_date desc, shipment_id`,
    view: {
      kind: 'table',
      fields: [
        text('shipment_id', 'Shipment'),
        date('due_date', 'Due'),
        text('last_event_type', 'Last scan'),
        text('carrier_name', 'Carrier'),
        text('lane', 'Lane'),
        text('customer_id', 'Customer'),
      ],
    },
  },
];
