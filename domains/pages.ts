import type { DomainPages } from '../shared/dashboard/page.js';
import { coldchainPages } from './coldchain/pages/index.js';
import { fleetPages } from './fleet/pages/index.js';
import { marketplacePages } from './marketplace/pages/index.js';
import { orderPages } from './orders/page.js';
import { shipmentPages } from './shipments/pages/index.js';

/** Kept apart from the domains themselves, so that a run never loads them. */
export const pages: readonly DomainPages[] = [shipmentPages, fleetPages, coldchainPages, marketplacePages, orderPages];
