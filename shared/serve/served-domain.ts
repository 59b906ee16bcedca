import type { Domain } from '../catalog/models/domain.js';
import type { DomainPages } from './dashboard/layout/page.js';
import type { DomainReport } from './power-bi/report.js';

/** A domain with what it shows to people. Both load on demand, so that a run never pays for them. */
export interface ServedDomain extends Domain {
  pages(): Promise<DomainPages>;
  report(): Promise<DomainReport>;
}

export function pagesOf(domains: readonly ServedDomain[]): Promise<DomainPages[]> {
  return Promise.all(domains.map((domain) => domain.pages()));
}

export function reportsOf(domains: readonly ServedDomain[]): Promise<DomainReport[]> {
  return Promise.all(domains.map((domain) => domain.report()));
}
