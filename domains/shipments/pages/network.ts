import { count, days, number, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Page } from '../../../shared/serve/dashboard/layout/page.js';
import {
  coverage,
  forDates,
  meanCost,
  meanDays,
  onTime,
  shipDate,
  shipmentCount,
  toShipments,
  totalCost,
} from './data.js';
import { dates, starFilters } from './filters.js';

const BY_CARRIER = { carrier: 'carrier_id' };
const carrier = text('carrier_name', 'Carrier');
const warehouse = text('warehouse_name', 'Warehouse');
const breaches = forDates('gold.agg_sla_breach', BY_CARRIER);
const lateShipments = toShipments(BY_CARRIER, 'Late shipments', 'not is_on_time');
const load = forDates('gold.agg_warehouse_stress');

export const networkPage: Page = {
  id: 'carriers',
  title: 'Carriers and warehouses',
  description: 'Who keeps their promises, at what price, and which warehouses run close to capacity.',
  dates,
  filters: starFilters,
  panels: [
    coverage,
    {
      id: 'breaches',
      section: 'Carriers',
      title: 'SLA breaches',
      subtitle: 'Share of shipments that took longer than promised',
      from: breaches,
      sql: 'from data order by breach_pct desc, carrier_id',
      view: { kind: 'ranking', name: carrier, value: percent('breach_pct', 'Breach rate') },
      extra: [count('breach_count', 'Breaches'), count('sla_days', 'Promised days')],
      drill: lateShipments,
    },
    {
      id: 'risk',
      title: 'Risk score',
      subtitle: 'The breach rate weighted by volume, from 0 to 100',
      from: breaches,
      sql: 'from data order by risk_score desc, carrier_id',
      view: { kind: 'ranking', name: carrier, value: number('risk_score', 'Risk score') },
      extra: [shipmentCount, percent('breach_pct', 'Breach rate')],
      drill: lateShipments,
    },
    {
      id: 'efficiency',
      title: 'Cost against speed',
      subtitle: 'Lower left is cheaper and faster. A larger circle carries more',
      width: 'full',
      from: forDates('gold.agg_carrier_efficiency', BY_CARRIER),
      sql: 'from data order by shipment_count desc, carrier_id',
      view: { kind: 'scatter', name: carrier, x: meanDays, y: meanCost, size: shipmentCount },
      extra: [number('efficiency_index', 'Efficiency (100 is average)', { digits: 0 })],
      drill: toShipments(BY_CARRIER),
    },
    {
      id: 'scorecard',
      title: 'Carrier scorecard',
      subtitle:
        'In full: on time, and neither failed nor returned. The spread is the standard deviation of the delivery days',
      width: 'full',
      from: forDates('gold.agg_carrier_perf', BY_CARRIER),
      sql: 'from data order by shipment_count desc, carrier_id',
      view: {
        kind: 'table',
        fields: [
          carrier,
          shipmentCount,
          meanCost,
          meanDays,
          days('stddev_delivery_days', 'Spread'),
          onTime,
          percent('otif_pct', 'In full'),
        ],
      },
      drill: toShipments(BY_CARRIER),
    },
    {
      id: 'load',
      section: 'Warehouses',
      title: 'Capacity used by day',
      subtitle: 'A red day is over capacity. The 15 fullest warehouses, over the last 60 days chosen',
      width: 'full',
      empty: 'This needs package weights, and warehouses with a capacity.',
      from: load,
      sql: `with recent as (
          from data where capacity_utilization_pct is not null qualify shipment_date > max(shipment_date) over () - 60
        ), peaks as (
          select warehouse_id, max(capacity_utilization_pct) as peak from recent group by all order by peak desc, warehouse_id limit 15
        )
        select *, if(capacity_utilization_pct > 100, 'bad', null) as tone
        from recent join peaks using (warehouse_id) order by peak desc, warehouse_id, shipment_date`,
      view: {
        kind: 'heatmap',
        x: shipDate,
        y: warehouse,
        value: percent('capacity_utilization_pct', 'Capacity used', { tone: 'tone' }),
      },
      extra: [number('total_tonnes', 'Shipped', { unit: 't' }), shipmentCount],
      drill: toShipments({ warehouse: 'warehouse_id', day: 'shipment_date' }),
    },
    {
      id: 'warehouses',
      title: 'Warehouse scorecard',
      width: 'full',
      from: load,
      sql: `select warehouse_id, warehouse_name, capacity_tpd, sum(shipment_count) as shipment_count,
          sum(total_cost) as total_cost, pct(sum(on_time_count), sum(timed_count)) as on_time_pct,
          avg(capacity_utilization_pct) as mean_use_pct, max(capacity_utilization_pct) as peak_use_pct,
          count(*) filter (capacity_utilization_pct > 100) as days_over, if(days_over > 0, 'bad', null) as tone
        from data group by warehouse_id, warehouse_name, capacity_tpd order by peak_use_pct desc, warehouse_id`,
      view: {
        kind: 'table',
        fields: [
          warehouse,
          shipmentCount,
          totalCost,
          onTime,
          number('capacity_tpd', 'Capacity', { unit: 't/day' }),
          percent('mean_use_pct', 'Mean use'),
          percent('peak_use_pct', 'Peak use'),
          count('days_over', 'Days over capacity', { tone: 'tone' }),
        ],
      },
      drill: toShipments({ warehouse: 'warehouse_id' }),
    },
  ],
};
