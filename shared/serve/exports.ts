import type { Engine } from '../catalog/engine.js';
import { PROJECT } from '../catalog/project/project.js';
import { powerBiProject } from './power-bi/project.js';
import type { ColumnRef, DomainReport } from './power-bi/report.js';
import { withoutTables } from './power-bi/without-tables.js';
import { reportsOf, type ServedDomain } from './served-domain.js';
import { synapseScripts } from './synapse/scripts.js';
import { servedTables } from './synapse/served-tables.js';
import type { ServedTable } from './synapse/views.js';
import { tableReference } from './table-reference.js';

/** Contents by path. */
type Files = Record<string, string>;

/** One page that lists each of the project's gold tables, for people to build their own visuals from. */
function projectReport({ catalog }: Engine, served: readonly ServedTable[]): DomainReport {
  const visuals = served
    .filter(({ name }) => catalog.table(`gold.${name}`).domain === PROJECT)
    .map(({ name, columns }) => ({
      kind: 'table' as const,
      title: name,
      fields: columns.map((column): ColumnRef => `${name}[${column.name}]`),
    }));
  const pages = visuals.length > 0 ? [{ title: 'Project', slicers: [], cards: [], visuals }] : [];
  return { relationships: [], hierarchies: [], measures: [], pages };
}

export async function powerBiFiles(engine: Engine, domains: readonly ServedDomain[]): Promise<Files> {
  const tables = await servedTables(engine);
  const { catalog } = engine;
  const unused = catalog.tables.filter(({ name }) => name.startsWith('gold.') && !catalog.isInUse(name));
  const leftOut = new Set(unused.map(({ name }) => name.slice('gold.'.length)));
  // A report may show the tables of several domains, and only some of them be in use.
  const reports = (await reportsOf(domains)).map((report) => withoutTables(report, leftOut));
  return { ...powerBiProject([...reports, projectReport(engine, tables)], tables), '.gitignore': '.pbi/\n' };
}

/** What `freightlake export` can write, for the domains in use and the project. */
export const EXPORTS = {
  synapse: async (engine: Engine): Promise<Files> => synapseScripts(await servedTables(engine)),
  'power-bi': powerBiFiles,
  docs: async (engine: Engine): Promise<Files> => ({
    'tables.md': await tableReference(engine, '`freightlake export docs` writes this page.'),
  }),
};
