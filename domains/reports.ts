import type { DomainReport } from '../shared/power-bi/report.js';
import { shipmentsReport } from './shipments/report.js';

/** Apart from `domains`, so that a run never loads them. */
export const reports: DomainReport[] = [shipmentsReport];
