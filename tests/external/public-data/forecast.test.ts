import { expect, test } from 'vitest';
import { marketplace } from '../../../domains/marketplace/index.js';
import { findLocalFiles } from '../../../shared/ingest/landing/local-files.js';
import { runLocally } from '../../../shared/run/run-locally.js';
import { forecastAgainAt } from '../../domains/marketplace/cut-off.js';
import { testLake } from '../../support/lake.js';

test(
  "Olist's forecasts score as docs/forecasts.md says, and no cut-off changes one",
  { timeout: 180_000 },
  async () => {
    const lake = await testLake({}, { domains: [marketplace] });
    const files = await findLocalFiles(['../shared/data/marketplace']);
    expect((await runLocally(lake.engine, { landing: { files } })).failures).toEqual([]);

    const scores = await lake.values(`
    with scored as (
      select *, not is_on_time_by_day as is_late,
        rank() over (order by late_risk) + (count(*) over (partition by late_risk) - 1) / 2 as place
      from gold.fact_orders join gold.marketplace_delivery_forecast using (order_id, purchase_date)
      where delivery_days is not null and purchase_date >= '2018-06-01'
    )
    select count(predicted_days), round(avg(abs(predicted_days - delivery_days)), 2), round(avg(abs(delay_days)), 2),
      round(100 * avg((delivery_days <= p90_days)::int), 1),
      round((avg(place) filter (is_late) - (count(*) filter (is_late) + 1) / 2) / count(*) filter (not is_late), 2)
    from scored`);
    expect(scores).toEqual([[18_603, 3.08, 12.72, 90.4, 0.73]]);

    for (const cut of ['2017-11-24T15:30:00Z', '2018-07-01T00:00:00Z']) {
      const { forecasts, changed } = await forecastAgainAt(lake.engine, new Date(cut));
      expect(forecasts).toBeGreaterThan(30_000);
      expect(changed).toBe(0);
    }
  },
);
