import { countText } from '../../../shared/serve/dashboard/layout/fields.js';
import type { DomainPages } from '../../../shared/serve/dashboard/layout/page.js';
import { costPage } from './cost.js';
import { meanCost, meanDays, onTime, shipmentCount, totalCost } from './data.js';
import { deliveryPage } from './delivery.js';
import { networkPage } from './network.js';
import { qualityPanels } from './quality.js';

const LATEST_MONTH = '(select max(month_start) from gold.agg_monthly_kpi)';

export const shipmentPages: DomainPages = {
  domain: 'shipments',
  pages: [costPage, deliveryPage, networkPage],
  optionalSources: ['carrier_slas', 'holidays', 'exchange_rates', 'emission_factors'],
  quality: { days: 'select shipment_date from gold.agg_dq_daily', panels: qualityPanels },
  headline: {
    id: 'headline',
    title: 'Shipments',
    subtitle: 'The latest month',
    from: { sql: `from gold.agg_monthly_kpi where month_start = ${LATEST_MONTH}` },
    sql: `select *, (select strftime(max(shipment_date), 'From 1 to %-d %B %Y') from gold.agg_daily_cost) as period,
        (
          select printf('%+.1f%% on the month before', pct(data.avg_cost, before.avg_cost) - 100)
          from gold.agg_monthly_kpi as before where before.month_start = data.month_start - interval 1 month
        ) as cost_change,
        printf('The target is %g%%', on_time_target_pct) as target, if(is_below_target, 'bad', null) as tone
      from data`,
    view: {
      kind: 'tiles',
      fields: [
        { ...shipmentCount, note: 'period' },
        totalCost,
        { ...meanCost, label: 'Cost per shipment', note: 'cost_change' },
        { ...onTime, note: 'target', tone: 'tone' },
        meanDays,
      ],
    },
  },
  findings: [
    `select 'warn' as tone, 'Open shipments are likely to be late' as finding, 'at-risk' as page,
       format('{:,} in all, the first due on {}', count(*), min(due_date)) as detail
     from gold.shipments_at_risk having count(*) > 0`,
    `select 'bad' as tone, 'Shipments missed the on-time target' as finding, 'delivery' as page,
       printf('%.1f%% in %s, against %g%%', on_time_pct, strftime(month_start, '%B %Y'), on_time_target_pct) as detail
     from gold.agg_monthly_kpi where month_start = ${LATEST_MONTH} and is_below_target`,
    `select 'bad' as tone, 'Shipping cost spiked' as finding, 'cost' as page,
       printf('%s on %s, %.1f times the median of the week before', ${countText('total_cost')},
         strftime(shipment_date, '%-d %B %Y'), ratio(total_cost, baseline_cost)) as detail
     from gold.agg_daily_cost where is_cost_spike and shipment_date >= ${LATEST_MONTH}`,
    `select 'warn' as tone, 'Warehouses ran over capacity' as finding, 'carriers' as page,
       printf('%d in %s; %s reached %.0f%%', count(distinct warehouse_id), strftime(max(shipment_date), '%B %Y'),
         arg_max(warehouse_name, capacity_utilization_pct), max(capacity_utilization_pct)) as detail
     from gold.agg_warehouse_stress where capacity_utilization_pct > 100 and shipment_date >= ${LATEST_MONTH}
     having count(*) > 0`,
  ],
};
