import { choice } from '../../../shared/serve/dashboard/layout/fields.js';
import type { DomainPages, Page } from '../../../shared/serve/dashboard/layout/page.js';
import { marketplacePanels } from './marketplace.js';
import { shipmentPanels } from './shipments.js';
import { coldchainPanel, feedPanel, trucksPanel } from './warnings.js';

const page: Page = {
  id: 'at-risk',
  title: 'At risk',
  description: 'What is about to go wrong in the cold chain, shipments, trucks and marketplace, the most urgent first.',
  filters: [choice('carrier', 'Carrier', 'gold.open_shipments', 'carrier_id', 'carrier_name')],
  panels: [coldchainPanel, ...shipmentPanels, trucksPanel, ...marketplacePanels, feedPanel],
};

export const outlookPages: DomainPages = {
  domain: 'outlook',
  pages: [page],
  findings: [],
};
