import type { ServedDomain } from '../../shared/serve/served-domain.js';

/** It has no sources. Each forecast and warning lives in its own domain, and this one brings them together. */
export const outlook: ServedDomain = {
  name: 'outlook',
  title: 'Outlook',
  description: 'The forecasts and warnings of the other domains, side by side.',
  folder: new URL('.', import.meta.url),
  sources: [],
  pages: async () => (await import('./pages/index.js')).outlookPages,
  report: async () => (await import('./report.js')).outlookReport,
  headline: `
    select
      (select count(*) from gold.shipments_at_risk) as "Shipments likely to be late",
      (select count(*) from gold.coldchain_at_risk) as "Cold-chain warnings",
      (select count(*) from gold.fleet_truck_health where is_drifting) as "Trucks drifting",
      (select count(distinct shipment_date) from gold.feed_anomalies) as "Unusual days in the feed"`,
};
