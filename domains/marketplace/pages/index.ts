import type { DomainPages } from '../../../shared/serve/dashboard/layout/page.js';
import { salesPage, totals } from './sales.js';
import { sellersPage } from './sellers.js';

/** The newest months may hold only orders that are still on their way. */
function latestMonthWith(measure: string): string {
  return `(from gold.marketplace_monthly where ${measure} is not null order by month_start desc limit 1)`;
}

export const marketplacePages: DomainPages = {
  domain: 'marketplace',
  pages: [salesPage, sellersPage],
  headline: { ...totals, subtitle: 'All dates' },
  findings: [
    `select 'bad' as tone, 'The marketplace missed its on-time target' as finding, 'marketplace' as page,
       printf('%.1f%% in %s, against %g%%', on_time_by_day_pct, strftime(month_start, '%B %Y'), on_time_target_pct) as detail
     from ${latestMonthWith('on_time_by_day_pct')} where is_below_on_time_target`,
    `select 'bad' as tone, 'The marketplace missed its rating target' as finding, 'marketplace' as page,
       printf('%.2f stars in %s, against %g', avg_review_score, strftime(month_start, '%B %Y'), review_target) as detail
     from ${latestMonthWith('avg_review_score')} where is_below_review_target`,
    `select 'warn' as tone, 'Sellers miss their targets' as finding, 'sellers' as page,
       printf('%d on punctuality and %d on rating', count(*) filter (risk = 'on_time'), count(*) filter (risk = 'rating')) as detail
     from gold.marketplace_risks where is_below_target having count(*) > 0`,
  ],
};
