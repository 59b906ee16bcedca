import type { Catalog } from '../../catalog/catalog.js';
import type { DomainPages, Page } from './layout/page.js';
import { overviewPage } from './pages/overview.js';
import { pipelinePage } from './pages/pipeline.js';
import { qualityPage } from './pages/quality.js';

export interface SitePage extends Page {
  /** Its heading in the menu. */
  group: string;
  /** Absent for a page on the whole lake. */
  domain?: string;
}

/** Every page, in the order of the menu. */
export function sitePages(
  { domainsInUse }: Catalog,
  declared: readonly DomainPages[],
  ofProject: readonly Page[] = [],
): SitePage[] {
  const isInUse = (domain?: string): boolean => domainsInUse.some(({ name }) => name === domain);
  const present = declared.filter(
    ({ domain, pages }) => isInUse(domain) || pages.some(({ panels }) => panels.some((panel) => isInUse(panel.domain))),
  );
  return [
    { ...overviewPage(present), group: '' },
    ...present.flatMap(({ domain, pages }) => pages.map((page) => ({ ...page, domain, group: 'Business' }))),
    ...ofProject.map((page) => ({ ...page, group: 'Project' })),
    ...[qualityPage(present), pipelinePage].map((page) => ({ ...page, group: 'Lake' })),
  ];
}
