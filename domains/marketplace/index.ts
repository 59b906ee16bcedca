import type { ServedDomain } from '../../shared/serve/served-domain.js';
import { frequentItemSets, basketRules } from './baskets.js';
import { deliveryForecast } from './forecast/model.js';
import { generate } from './generate.js';
import { reconciliation } from './reconciliation.js';
import { marketplaceSettings } from './settings.js';
import { sources } from './sources.js';

export const marketplace: ServedDomain = {
  name: 'marketplace',
  title: 'Marketplace',
  description: "Orders, sellers, customers and market baskets, from files in the layout of Olist's public data.",
  folder: new URL('.', import.meta.url),
  sources,
  functions: [frequentItemSets, basketRules, reconciliation, deliveryForecast],
  generate,
  pages: async () => (await import('./pages/index.js')).marketplacePages,
  report: async () => (await import('./report.js')).marketplaceReport,
  settings: marketplaceSettings,
  reportSummary: `
    select printf(
      'Bought together: %.0f%% of baskets with %s also hold %s (lift %.2f, %d baskets).',
      100 * confidence, antecedents, consequents, lift, basket_count
    )
    from gold.market_basket_rules
    order by round(lift, 9) desc, confidence desc, antecedents, consequents
    limit 5`,
  headline: `
    select
      total_orders as "Orders",
      revenue as "Revenue",
      service_level_pct as "Service level, %",
      overdue_orders as "Overdue",
      on_time_by_day_pct as "On time, %",
      avg_review_score as "Mean review score",
      (select count(distinct seller_id) from gold.marketplace_risks) as "Sellers at risk",
      (select count(*) from gold.market_basket_rules) as "Basket rules"
    from gold.marketplace_kpi`,
};
