import { countText } from '../../../shared/serve/dashboard/layout/fields.js';
import type { DomainPages } from '../../../shared/serve/dashboard/layout/page.js';
import { costPage } from './cost.js';
import { TARGET } from './data.js';
import { deliveryPage } from './delivery.js';
import { networkPage } from './network.js';
import { qualityPanels } from './quality.js';
import { servicePage, serviceTiles } from './service.js';

const LATEST_MONTH = '(select max(month_start) from gold.agg_monthly_kpi)';

export const shipmentPages: DomainPages = {
  domain: 'shipments',
  pages: [servicePage, costPage, deliveryPage, networkPage],
  currency: 'select currency from silver.shipment_basis',
  optionalSources: ['carrier_slas', 'holidays', 'exchange_rates', 'emission_factors'],
  quality: { days: 'select shipment_date from gold.agg_dq_daily', panels: qualityPanels },
  headline: {
    id: 'headline',
    title: 'Shipments',
    subtitle: 'All of them, flagged or not',
    from: { sql: 'from gold.shipment_coverage' },
    ...serviceTiles('from data'),
  },
  findings: [
    `select 'bad' as tone, 'Shipments are overdue' as finding, 'service' as page,
       format('{:,} in all, the longest by {:,} days', count(*), max(days_overdue)) as detail
     from gold.overdue_shipments having count(*) > 0`,
    `select 'warn' as tone, 'Open shipments are likely to be late' as finding, 'at-risk' as page,
       format('{:,} in all, the first due on {}', count(*), min(due_date)) as detail
     from gold.shipments_at_risk having count(*) > 0`,
    `select 'bad' as tone, 'Shipments missed the on-time target' as finding, 'service' as page,
       printf('A service level of %.1f%% in %s, against %g%%. It leaves out %d of unknown outcome', service_level_pct,
         strftime(make_date(year, month, 1), '%B %Y'), ${TARGET}, unknown_count) as detail
     from (from gold.service_monthly where service_level_pct is not null order by year desc, month desc limit 1)
     where service_level_pct < ${TARGET}`,
    `select 'bad' as tone, 'Shipping cost spiked' as finding, 'cost' as page,
       printf('%s on %s, %.1f times the median of the week before', concat_ws(' ', ${countText('total_cost')}, (select currency from silver.shipment_basis)),
         strftime(shipment_date, '%-d %B %Y'), ratio(total_cost, baseline_cost)) as detail
     from gold.agg_daily_cost where is_cost_spike and shipment_date >= ${LATEST_MONTH}`,
    `select 'warn' as tone, 'Warehouses ran over capacity' as finding, 'carriers' as page,
       printf('%d in %s; %s reached %.0f%%', count(distinct warehouse_id), strftime(max(shipment_date), '%B %Y'),
         arg_max(warehouse_name, capacity_utilization_pct), max(capacity_utilization_pct)) as detail
     from gold.agg_warehouse_stress where capacity_utilization_pct > 100 and shipment_date >= ${LATEST_MONTH}
     having count(*) > 0`,
  ],
};
