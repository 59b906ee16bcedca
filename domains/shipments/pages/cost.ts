import { change, count, days, money, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Page } from '../../../shared/serve/dashboard/layout/page.js';
import {
  coverage,
  forDates,
  meanCost,
  onTime,
  overTime,
  shipDate,
  shipmentCount,
  toShipments,
  totalCost,
} from './data.js';
import { dates, starFilters } from './filters.js';

const dailyCost = overTime('gold.agg_daily_cost');

export const costPage: Page = {
  id: 'cost',
  title: 'Shipment cost',
  description: 'What shipping costs, and where it costs more.',
  dates,
  filters: starFilters,
  panels: [
    coverage,
    {
      id: 'totals',
      title: 'Cost',
      from: dailyCost,
      sql: `select sum(total_cost) as total_cost, sum(shipment_count) as shipment_count,
          ratio(sum(total_cost), sum(shipment_count)) as avg_cost, avg(total_cost) as daily_cost,
          count(*) filter (is_cost_spike) as spikes, if(spikes > 0, 'bad', null) as tone,
          'The latest on ' || strftime(max(shipment_date) filter (is_cost_spike), '%-d %b %Y') as latest
        from data`,
      view: {
        kind: 'tiles',
        fields: [
          totalCost,
          shipmentCount,
          { ...meanCost, label: 'Cost per shipment' },
          money('daily_cost', 'Cost per shipping day'),
          count('spikes', 'Days with a cost spike', { tone: 'tone', note: 'latest' }),
        ],
      },
    },
    {
      id: 'trend',
      title: 'Daily cost',
      subtitle: 'A red day is a spike: over 1.5 times the median of the week before',
      width: 'full',
      from: dailyCost,
      sql: `select *, if(is_cost_spike, 'bad', null) as tone from data order by shipment_date`,
      view: {
        kind: 'trend',
        x: shipDate,
        series: [
          { ...totalCost, tone: 'tone' },
          money('baseline_cost', 'Median of the week before', { mark: 'guide' }),
        ],
      },
      extra: [shipmentCount, text('is_cost_spike', 'Spike')],
      drill: toShipments({ day: 'shipment_date' }),
    },
    {
      id: 'regions',
      title: 'Cost by region',
      subtitle: 'Total cost',
      from: forDates('gold.agg_region_cost', { region: 'region_id' }),
      sql: 'from data order by total_cost desc, region_id',
      view: { kind: 'ranking', name: text('region_name', 'Region'), value: totalCost },
      extra: [shipmentCount, meanCost],
      drill: toShipments({ region: 'region_id' }),
    },
    {
      id: 'variance',
      title: 'Regions against the mean',
      subtitle: 'Cost per shipment, above or below that of all regions',
      from: forDates('gold.agg_region_cost', { region: 'region_id' }),
      sql: `select *, if(cost_variance_pct > 0, 'warn', 'good') as tone from data order by cost_variance_pct desc, region_id`,
      view: {
        kind: 'ranking',
        name: text('region_name', 'Region'),
        value: change('cost_variance_pct', 'Against the mean', { tone: 'tone' }),
      },
      extra: [meanCost],
      drill: toShipments({ region: 'region_id' }),
    },
    {
      id: 'fragile',
      title: 'Fragile premium',
      subtitle: 'Cost per shipment, against those that are not fragile',
      from: forDates('gold.agg_fragile_cost'),
      sql: `select * replace (if(is_fragile, fragile_premium_pct, null) as fragile_premium_pct),
          coalesce(is_fragile::varchar, 'unknown') as fragile,
          case is_fragile when true then 'Fragile' when false then 'Not fragile' else 'Not stated' end as handling
        from data order by is_fragile desc`,
      view: {
        kind: 'table',
        fields: [text('handling', 'Handling'), meanCost, change('fragile_premium_pct', 'Premium')],
      },
      drill: toShipments({ fragile: 'fragile' }),
    },
    {
      id: 'priority',
      title: 'Cost by priority',
      subtitle: 'Cost per shipment',
      from: forDates('gold.agg_priority_status'),
      sql: `select priority_level, sum(shipment_count) as shipment_count, ratio(sum(total_cost), sum(shipment_count)) as avg_cost
        from data group by all order by avg_cost desc`,
      view: { kind: 'ranking', name: text('priority_level', 'Priority'), value: meanCost },
      extra: [shipmentCount],
      drill: toShipments({ priority: 'priority_level' }),
    },
    {
      id: 'payment',
      title: 'Payment types',
      subtitle: 'Cycle time runs from shipping to delivery',
      width: 'full',
      from: forDates('gold.agg_payment_perf'),
      sql: 'from data order by total_cost desc, payment_type',
      view: {
        kind: 'table',
        fields: [
          text('payment_type', 'Payment'),
          shipmentCount,
          totalCost,
          meanCost,
          days('avg_cycle_time_days', 'Cycle time'),
          onTime,
        ],
      },
      drill: toShipments({ payment: 'payment_type' }),
    },
    {
      id: 'premium',
      title: 'Priority and status',
      subtitle: 'The premium is over the mean cost of all standard shipments',
      width: 'full',
      from: forDates('gold.agg_priority_status'),
      sql: 'from data order by shipment_count desc, priority_level, delivery_status',
      view: {
        kind: 'table',
        fields: [
          text('priority_level', 'Priority'),
          text('delivery_status', 'Status'),
          shipmentCount,
          meanCost,
          change('cost_premium_pct', 'Premium'),
        ],
      },
      drill: toShipments({ priority: 'priority_level', status: 'delivery_status' }),
    },
  ],
};
