import type { DomainReport } from '../shared/power-bi/report.js';
import { coldchainReport } from './coldchain/report.js';
import { fleetReport } from './fleet/report.js';
import { marketplaceReport } from './marketplace/report.js';
import { ordersReport } from './orders/report.js';
import { shipmentsReport } from './shipments/report.js';

/** Apart from `domains`, so that a run never loads them. */
export const reports: DomainReport[] = [shipmentsReport, fleetReport, coldchainReport, marketplaceReport, ordersReport];
