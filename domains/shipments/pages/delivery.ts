import { change, count, month, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Page } from '../../../shared/serve/dashboard/layout/page.js';
import {
  TARGET,
  coverage,
  dailyRollup,
  meanDays,
  onTime,
  overTime,
  shipDate,
  shipmentCount,
  toShipments,
  totalCost,
} from './data.js';
import { dates, starFilters } from './filters.js';

export const deliveryPage: Page = {
  id: 'delivery',
  title: 'Delivery',
  description: 'Whether shipments arrive within the days that their carrier promises.',
  dates,
  filters: starFilters,
  panels: [
    coverage,
    {
      id: 'totals',
      title: 'Delivery',
      from: dailyRollup,
      sql: `select pct(sum(on_time_count), sum(timed_count)) as on_time_pct,
          pct(sum(otif_count), sum(otif_base_count)) as otif_pct,
          ratio(sum(total_delivery_days), sum(timed_count)) as avg_delivery_days,
          sum(timed_count - on_time_count) as late_count, sum(at_risk_count) as at_risk_count,
          case on_time_pct < max(target_pct) when true then 'bad' when false then 'good' end as tone,
          printf('%s the target of %g%%', if(tone = 'bad', 'Below', if(tone = 'good', 'Meets', null)), max(target_pct)) as target,
          printf('%.1f%% of fragile shipments', pct(sum(at_risk_count), sum(fragile_count))) as risk
        from data, ${TARGET} as targets(target_pct) where dimension = 'all'`,
      view: {
        kind: 'tiles',
        fields: [
          { ...onTime, tone: 'tone', note: 'target' },
          percent('otif_pct', 'On time and in full'),
          meanDays,
          count('late_count', 'Late shipments'),
          count('at_risk_count', 'Fragile and late', { note: 'risk' }),
        ],
      },
    },
    {
      id: 'trend',
      title: 'On-time rate by ship date',
      subtitle: 'Of the shipments whose delivery time is known. The latest days lack their slower deliveries',
      width: 'full',
      from: overTime('gold.agg_delivery_success'),
      sql: `select *, ${TARGET} as target_pct from data order by shipment_date`,
      view: {
        kind: 'trend',
        x: shipDate,
        series: [{ ...onTime, mark: 'line' }, percent('target_pct', 'Target', { mark: 'guide' })],
      },
      extra: [shipmentCount, count('timed_count', 'With a delivery time'), meanDays],
      drill: toShipments({ day: 'shipment_date' }),
    },
    {
      id: 'months',
      title: 'Monthly scorecard',
      subtitle: 'Each month against the one before, whatever days of it are chosen',
      width: 'full',
      from: overTime('gold.agg_monthly_kpi', { months: 'month_start' }),
      sql: `select *, case when is_below_target then 'Missed' when on_time_pct is not null then 'Met' end as target,
          if(is_below_target, 'bad', 'good') as tone,
          (select count(*) from gold.dim_date where dim_date.year = data.year and dim_date.month = data.month) as day_count
        from data order by month_start desc`,
      view: {
        kind: 'table',
        fields: [
          month('month_start', 'Month'),
          count('day_count', 'Days covered'),
          shipmentCount,
          change('shipment_change_pct', 'Change'),
          totalCost,
          change('cost_change_pct', 'Change'),
          meanDays,
          onTime,
          change('on_time_change_points', 'Change', { unit: 'points' }),
          text('target', 'Target', { tone: 'tone' }),
        ],
      },
      drill: toShipments({ month: 'month_start' }),
    },
    {
      id: 'fragile',
      title: 'Fragile shipments at risk',
      subtitle: 'Fragile, and longer on the way than the carrier promises',
      width: 'full',
      from: overTime('gold.agg_fragile_damage'),
      sql: 'select *, fragile_count - at_risk_count as other_count from data order by shipment_date',
      view: {
        kind: 'trend',
        x: shipDate,
        stacked: true,
        series: [count('at_risk_count', 'At risk', { colour: 'bad' }), count('other_count', 'Other fragile shipments')],
      },
      extra: [percent('damage_risk_pct', 'Share at risk')],
      drill: toShipments({ day: 'shipment_date' }, 'Fragile shipments at risk', 'is_fragile and not is_on_time'),
    },
  ],
};
