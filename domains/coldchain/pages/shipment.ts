import { count, instant, number, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Drill, Selection } from '../../../shared/serve/dashboard/layout/page.js';
import type { Field } from '../../../shared/serve/dashboard/layout/protocol.js';

export const shipments: Selection = {
  sql: `select *,
      case alert_severity when 'CRITICAL' then 'bad' when 'MAJOR' then 'bad' when 'MINOR' then 'warn' when 'NONE' then 'good' end as tone,
      case
        when min_threshold is null then printf('up to %g °C', max_threshold)
        when max_threshold is null then printf('from %g °C', min_threshold)
        else printf('%g to %g °C', min_threshold, max_threshold)
      end as allowed
    from gold.shipment_analytics`,
  filters: {
    date: 'created_date',
    type: 'shipment_type',
    status: 'status',
    severity: 'alert_severity',
    shipment: 'shipment_id',
  },
};

/** A shipment's history and readings follow the shipment's filters, not their own dates. */
function ofShipment(sql: string): Dataset {
  return {
    sql: `select part.*, shipment from (${sql}) as part join gold.shipment_analytics as shipment using (shipment_id)`,
    filters: Object.fromEntries(
      Object.entries(shipments.filters ?? {}).map(([key, column]) => [key, `shipment.${column}`]),
    ),
  };
}

const readings = ofShipment(`
  select shipment_id, truck_id, "timestamp" as read_at, temperature, latitude, longitude, min_threshold, max_threshold,
    if(temperature < min_threshold or temperature > max_threshold, 'bad', null) as tone
  from gold.shipment_legs join silver.iot_telemetry using (truck_id)
  where not is_outlier and "timestamp" between start_time and coalesce(end_time, 'infinity')`);

export function celsius(key: string, label: string): Field {
  return number(key, label, { unit: '°C' });
}

export const minutesOut = count('minutes_out_of_range', 'Out of range', { unit: 'min' });
const readAt = instant('read_at', 'Time');
const temperature = { ...celsius('temperature', 'Temperature'), tone: 'tone' };

export const toShipment: Drill = {
  title: 'Shipment',
  keys: { shipment: 'shipment_id' },
  panels: [
    {
      id: 'summary',
      title: 'Summary',
      from: shipments,
      sql: `select *, 'Allowed: ' || allowed as rule from data`,
      view: {
        kind: 'tiles',
        fields: [
          text('alert_severity', 'Alert', { tone: 'tone', note: 'shipment_type' }),
          { ...celsius('avg_temperature', 'Mean'), note: 'rule' },
          celsius('mean_kinetic_temperature', 'Mean kinetic'),
          celsius('min_temperature', 'Coldest'),
          celsius('max_temperature', 'Warmest'),
          minutesOut,
          text('destination_city', 'Destination'),
        ],
      },
    },
    {
      id: 'curve',
      title: 'Temperature',
      subtitle: 'The green band is the allowed range. Times are UTC',
      width: 'full',
      empty: 'No readings have come from its trucks.',
      from: readings,
      sql: 'from data order by read_at, truck_id',
      view: {
        kind: 'trend',
        x: readAt,
        band: ['min_threshold', 'max_threshold'],
        series: [
          { ...temperature, mark: 'line' },
          { ...celsius('min_threshold', 'Lower limit'), mark: 'guide', colour: 'good' },
          { ...celsius('max_threshold', 'Upper limit'), mark: 'guide', colour: 'good' },
        ],
      },
      extra: [text('truck_id', 'Truck')],
    },
    {
      id: 'history',
      title: 'Status history',
      from: ofShipment('from silver.coldchain_shipments'),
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
      from: readings,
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
