import type { ServedDomain } from '../shared/serve/served-domain.js';
import { coldchain } from './coldchain/index.js';
import { fleet } from './fleet/index.js';
import { marketplace } from './marketplace/index.js';
import { orders } from './orders/index.js';
import { outlook } from './outlook/index.js';
import { shipments } from './shipments/index.js';

export const domains: readonly ServedDomain[] = [shipments, fleet, coldchain, marketplace, orders, outlook];
