import { count, date, instant, money, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Drill, Panel } from '../../../shared/serve/dashboard/layout/page.js';
import { LANE, LEDGER } from './filters.js';

export const outcomeTone = (outcome: string): string =>
  `case when ${outcome} in ('OVERDUE', 'FAILED') then 'bad' when ${outcome} = 'LATE' then 'warn' when ${outcome} = 'ON_TIME' then 'good' end`;

const WHY_DUE = `case due_basis
  when 'REPORTED' then 'The file itself says whether it was late, and that decides its outcome'
  when 'PROMISED' then 'The file gives this date as promised'
  when 'CONTRACT' then 'The carrier''s contract for this service and lane, in carrier_slas'
  when 'CARRIER' then format('The carrier promises {} days, in carriers', due_date - shipment_date)
  else format('Nothing was promised, so the setting defaultSlaDays gives it {} days', due_date - shipment_date)
end`;

const rowsOf = (table: string, id = 'shipment_id'): Dataset => ({ sql: `from ${table}`, filters: { shipment: id } });

const standing: Panel = {
  id: 'standing',
  title: 'Outcome',
  from: rowsOf(LEDGER),
  sql: `select *, replace(outcome, '_', ' ') as shown, ${outcomeTone('outcome')} as tone, ${WHY_DUE} as why, 'Status: ' || delivery_status as status,
      concat_ws(', ', carrier_name, if(coalesce(origin, destination) is null, null, ${LANE})) as route,
      case when days_late > 0 then format('{} after the due date', if(days_late = 1, '1 day', days_late || ' days')) end as delay,
      case cost_status when 'MISSING' then 'No cost was given' when 'NO_RATE' then 'No exchange rate for ' || currency
        when 'NON_POSITIVE' then 'Zero or a credit' when 'OUTLIER' then 'Far above the others of its file' end as doubt
    from data`,
  view: {
    kind: 'tiles',
    fields: [
      text('shown', 'Outcome', { tone: 'tone', note: 'status' }),
      date('shipment_date', 'Shipped', { note: 'route' }),
      date('due_date', 'Due', { note: 'why' }),
      date('delivered_on', 'Delivered', { note: 'delay' }),
      money('spend', 'Spend', { note: 'doubt' }),
    ],
  },
};

const scans: Panel = {
  id: 'scans',
  title: 'Scans',
  width: 'full',
  empty: 'No scan of this shipment has come.',
  from: rowsOf('silver.delivery_events'),
  sql: 'from data order by event_ts, event_id',
  view: {
    kind: 'table',
    fields: [
      instant('event_ts', 'Time'),
      text('event_type', 'Event'),
      text('location_scan', 'Place'),
      text('_source_file', 'File'),
    ],
  },
};

const files: Panel = {
  id: 'files',
  title: 'The files that it came from',
  subtitle: 'Status and cost as each row has them',
  width: 'full',
  from: rowsOf('bronze.shipments', 'trim(shipment_id)'),
  sql: `select *,
      case when _withdrawn then 'Withdrawn' when _left_out = 'filtered' then 'Filtered out' when _left_out = 'combined' then 'Combined'
        when (_arrival, _source_row) in (select (_arrival, _source_row) from silver.shipments where shipment_id in (select trim(shipment_id) from data))
          then 'The row that counts'
        else 'Older, repeated or rejected'
      end as role
    from data order by _arrival desc, _source_row`,
  view: {
    kind: 'table',
    fields: [
      text('_source_file', 'File'),
      count('_source_row', 'Row'),
      instant('_ingested_at', 'Loaded'),
      text('role', 'Role'),
      text('delivery_status', 'Status'),
      text('shipment_cost', 'Cost'),
    ],
  },
};

export const toShipment: Drill = {
  title: 'Shipment',
  keys: { shipment: 'shipment_id' },
  isWhole: true,
  panels: [standing, scans, files],
};

/** A table of ledger rows. */
export function shipmentList(panel: Omit<Panel, 'sql' | 'view'>, order: string, where = 'true'): Panel {
  return {
    width: 'full',
    ...panel,
    sql: `select *, ${LANE} as lane, ${outcomeTone('outcome')} as tone
      from (select shipment_id, shipment_date, carrier_name, origin, destination, customer_id, delivery_status, outcome, due_date, spend,
          if(outcome = 'OVERDUE', (select as_of from gold.shipment_coverage) - due_date, days_late) as days_past_due
        from data where ${where})
      order by ${order}, shipment_id`,
    view: {
      kind: 'table',
      fields: [
        text('shipment_id', 'Shipment'),
        date('shipment_date', 'Shipped'),
        text('carrier_name', 'Carrier'),
        text('lane', 'Lane'),
        text('customer_id', 'Customer'),
        text('delivery_status', 'Status'),
        text('outcome', 'Outcome', { tone: 'tone' }),
        date('due_date', 'Due'),
        count('days_past_due', 'Days past due'),
        money('spend', 'Spend'),
      ],
    },
  };
}
