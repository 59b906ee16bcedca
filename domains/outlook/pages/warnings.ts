import { date, number, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Panel } from '../../../shared/serve/dashboard/layout/page.js';

export const coldchainPanel: Panel = {
  id: 'coldchain',
  domain: 'coldchain',
  section: 'Cold chain',
  title: 'Losing their temperature',
  subtitle: 'Shipments under way, as of the latest reading. Those that can still be saved first',
  width: 'full',
  empty: 'No shipment under way has a warning.',
  from: { sql: 'from gold.coldchain_at_risk' },
  sql: `select *, 'coldchain?shipment=' || url_encode(shipment_id) as page,
      case when verdict = 'FAIL' then 'Has failed' when warning = 'TREND' then 'Leaving its range'
        when warning = 'SILENT' then 'Sensor silent' else 'Half its time used' end as label,
      concat_ws(' ', shipment_type || ' cargo.', reason) as detail, if(warning = 'TREND' or verdict = 'FAIL', 'bad', 'warn') as tone
    from data order by verdict = 'FAIL', minutes_to_limit, shipment_id`,
  view: {
    kind: 'table',
    fields: [text('shipment_id', 'Shipment'), text('label', 'Warning', { tone: 'tone' }), text('detail', 'Why')],
  },
  rowLink: 'page',
};

export const trucksPanel: Panel = {
  id: 'trucks',
  domain: 'fleet',
  section: 'Trucks',
  title: 'Drifting from their usual figures',
  subtitle: 'Engine temperature and fuel against each truck’s earlier trips. Those that cannot be judged follow',
  width: 'full',
  empty: 'No truck is drifting.',
  from: {
    sql: 'from gold.fleet_truck_health left join (select truck_id, maintenance_status from gold.fleet_truck_performance) using (truck_id)',
  },
  sql: `select *, if(is_drifting, 'Drifting', 'Not judged') as state, if(is_drifting, 'warn', null) as tone
    from data where is_drifting is not false order by is_drifting, truck_id`,
  view: {
    kind: 'table',
    fields: [
      text('truck_id', 'Truck'),
      text('state', 'State', { tone: 'tone' }),
      text('maintenance_status', 'Maintenance'),
      text('reason', 'Why'),
    ],
  },
};

export const feedPanel: Panel = {
  id: 'feed',
  domain: 'shipments',
  section: 'The shipment feed',
  title: 'Unusual days',
  subtitle: 'Against the same weekday in the weeks before. Check that day’s file before trusting its figures',
  width: 'full',
  empty: 'No day is unusual. A day is judged only once its weekday has a few weeks of history.',
  from: { sql: 'from gold.feed_anomalies' },
  sql: `select *, if(measure = 'shipment_count', 'Shipments', 'Median cost') as label from data order by shipment_date desc, measure`,
  view: {
    kind: 'table',
    fields: [
      date('shipment_date', 'Ship date'),
      text('label', 'Measure'),
      number('actual', 'That day'),
      number('expected', 'Usual'),
    ],
  },
};
