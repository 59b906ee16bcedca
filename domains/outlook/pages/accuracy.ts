import { count, days, month, percent } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Panel } from '../../../shared/serve/dashboard/layout/page.js';

/** A forecast's record, to show beside it. */
export function accuracyPanel(domain: string, forecast: string): Panel {
  return {
    id: `${domain}-accuracy`,
    domain,
    title: 'How good this forecast has been',
    subtitle: 'The last three months, over what has arrived, so the newest lacks its slowest',
    width: 'full',
    empty: 'Nothing that had a forecast has been delivered yet.',
    from: { sql: `from gold.forecast_accuracy where forecast = '${forecast}'` },
    sql: 'from data order by month_start desc limit 3',
    view: {
      kind: 'table',
      fields: [
        month('month_start', 'Month'),
        count('scored_count', 'Scored'),
        days('mae_days', 'Mean error'),
        days('baseline_mae_days', 'The promise’s error'),
        percent('p90_coverage_pct', 'Within the 9-in-10 time'),
        percent('mean_risk_pct', 'Forecast to be late'),
        percent('late_pct', 'Were late'),
      ],
    },
  };
}
