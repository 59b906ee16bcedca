import { choice, count, date, dateRange, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { DomainPages, Drill, Page, Panel } from '../../../shared/serve/dashboard/layout/page.js';
import { celsius, minutesOut, shipments, toShipment } from './shipment.js';

const TABLE = 'gold.shipment_analytics';
const shipmentCount = count('shipment_count', 'Shipments');

const totals: Panel = {
  id: 'totals',
  title: 'Cold chain',
  from: shipments,
  sql: `select count(*) as shipment_count, count(*) filter (temperature_alert) as alert_count,
      count(*) filter (alert_severity = 'CRITICAL') as critical_count, if(critical_count > 0, 'bad', null) as tone,
      count(*) filter (has_excursion and not temperature_alert) as excursion_count,
      count(*) filter (reading_count = 0) as silent_count,
      'The mean is out of range' as alert_note, 'Out by over 5 °C' as critical_note, 'Though the mean is in range' as excursion_note
    from data`,
  view: {
    kind: 'tiles',
    fields: [
      shipmentCount,
      count('alert_count', 'Temperature alerts', { note: 'alert_note' }),
      count('critical_count', 'Critical', { tone: 'tone', note: 'critical_note' }),
      count('excursion_count', 'Left the range at times', { note: 'excursion_note' }),
      count('silent_count', 'Without readings'),
    ],
  },
};

const list: Panel = {
  id: 'shipments',
  title: 'Shipments, the worst first',
  width: 'full',
  from: shipments,
  sql: 'from data order by temperature_deviation desc, minutes_out_of_range desc, shipment_id',
  view: {
    kind: 'table',
    fields: [
      text('shipment_id', 'Shipment'),
      text('alert_severity', 'Alert', { tone: 'tone' }),
      text('shipment_type', 'Type'),
      text('status', 'Status'),
      text('destination_city', 'Destination'),
      text('allowed', 'Allowed'),
      celsius('avg_temperature', 'Mean'),
      celsius('min_temperature', 'Coldest'),
      celsius('max_temperature', 'Warmest'),
      minutesOut,
    ],
  },
};

function toShipments(keys: Drill['keys']): Drill {
  return { title: 'Shipments', keys, panels: [list] };
}

const page: Page = {
  id: 'coldchain',
  title: 'Cold chain',
  description: 'Whether each cargo kept its temperature.',
  dates: dateRange('Created', TABLE, 'created_date'),
  filters: [
    choice('type', 'Type', TABLE, 'shipment_type'),
    choice('status', 'Status', TABLE, 'status'),
    choice('severity', 'Alert', TABLE, 'alert_severity'),
    { key: 'shipment', label: 'Shipment' },
  ],
  panels: [
    totals,
    { ...list, subtitle: 'Open one for its temperature curve, route and status history', drill: toShipment },
    {
      id: 'severity',
      title: 'Shipments by alert',
      subtitle: 'Minor is up to 2 °C out, major up to 5 °C',
      width: 'third',
      from: shipments,
      sql: `select alert_severity, tone, count(*) as shipment_count from data group by alert_severity, tone
        order by list_position(['CRITICAL', 'MAJOR', 'MINOR', 'NONE', 'NO_DATA'], alert_severity)`,
      view: { kind: 'ranking', name: text('alert_severity', 'Alert'), value: { ...shipmentCount, tone: 'tone' } },
      drill: toShipments({ severity: 'alert_severity' }),
    },
    {
      id: 'types',
      title: 'Alerts by type of cargo',
      subtitle: 'Shipments whose mean is out of range',
      width: 'third',
      from: shipments,
      sql: `select shipment_type, count(*) as shipment_count, count(*) filter (temperature_alert) as alert_count
        from data group by all order by alert_count desc, shipment_type`,
      view: { kind: 'ranking', name: text('shipment_type', 'Type'), value: count('alert_count', 'Alerts') },
      extra: [shipmentCount],
      drill: toShipments({ type: 'shipment_type' }),
    },
    {
      id: 'statuses',
      title: 'Shipments by status',
      subtitle: 'As they stand now',
      width: 'third',
      from: shipments,
      sql: 'select status, count(*) as shipment_count from data group by all order by shipment_count desc, status',
      view: { kind: 'ranking', name: text('status', 'Status'), value: shipmentCount },
      drill: toShipments({ status: 'status' }),
    },
  ],
};

export const coldchainPages: DomainPages = {
  domain: 'coldchain',
  pages: [page],
  headline: { ...totals, subtitle: 'All dates' },
  findings: [
    `select if(bool_or(alert_severity <> 'MINOR'), 'bad', 'warn') as tone, 'Cargo is out of its temperature range' as finding,
       printf('%d of the shipments created in %s; %s is out by %.1f °C', count(*), strftime(max(created_date), '%B %Y'),
         first(shipment_id order by temperature_deviation desc, shipment_id), max(temperature_deviation)) as detail,
       'coldchain' as page
     from ${TABLE} where temperature_alert and created_date >= (select date_trunc('month', max(created_date)) from ${TABLE})
     having count(*) > 0`,
  ],
  optionalSources: ['shipment_types'],
  quality: {
    days: 'select reading_date from gold.sensor_days',
    panels: [
      {
        id: 'sensors',
        section: 'Cold chain',
        title: 'Sensor readings by day',
        subtitle: 'An outlier has an impossible temperature or position, and counts in no figure',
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
