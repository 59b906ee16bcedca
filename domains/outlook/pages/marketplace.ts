import { date, days, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Dataset, Panel } from '../../../shared/serve/dashboard/layout/page.js';
import { FEWEST_DELIVERIES } from '../../marketplace/forecast/forecaster.js';
import { accuracyPanel } from './accuracy.js';

const domain = 'marketplace';

const awaited: Dataset = {
  sql: `select *, estimated_date < as_of_date as is_overdue
    from gold.fact_orders
    left join gold.marketplace_delivery_forecast using (order_id, purchase_date)
    cross join (select as_of_date from gold.marketplace_kpi)
    where is_awaited`,
};

export const marketplacePanels: Panel[] = [
  {
    id: 'orders',
    domain,
    section: 'Marketplace orders',
    title: 'On their way and not yet overdue',
    subtitle: 'As forecast on the day of purchase, the riskiest first',
    width: 'full',
    empty: 'No order is on its way and still within its estimate.',
    from: awaited,
    sql: `select *, 100 * late_risk as risk_pct, if(late_risk >= 0.5, 'warn', null) as tone,
        case
          when history_count is null then 'The forecast is not built; see Pipeline.'
          when predicted_days is null
            then format('No forecast: {} orders had been delivered by its purchase day, and it takes ${FEWEST_DELIVERIES}.', history_count)
          when late_risk is null then 'No risk: the order has no estimate.'
        end as why
      from data where is_overdue is not true order by late_risk desc, purchase_date, order_id`,
    view: {
      kind: 'table',
      fields: [
        text('order_id', 'Order'),
        percent('risk_pct', 'Risk', { digits: 0, tone: 'tone' }),
        date('estimated_date', 'Promised'),
        date('purchase_date', 'Bought'),
        days('predicted_days', 'Expected in'),
        days('p90_days', '9 in 10 within'),
        text('customer_state', 'State'),
        text('why', 'Note'),
      ],
    },
  },
  accuracyPanel(domain, 'marketplace_delivery'),
];
