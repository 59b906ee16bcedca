import type { Engine } from '../../catalog/engine.js';
import { PROJECT } from '../../catalog/project/project.js';
import type { Source } from '../../catalog/sources/source.js';
import type { MissingSource } from './layout/protocol.js';
import type { SitePage } from './site.js';

/** For each domain in use, the sources that have had no file, and whether any other has. */
export type Supply = { name: string; isFilled: boolean; missing: Source[] }[];

export function supplyOf({ catalog, project, lake }: Engine): Promise<Supply> {
  const domains = [...catalog.domainsInUse, ...(project ? [{ name: PROJECT, sources: project.sources }] : [])];
  return Promise.all(
    domains.map(async ({ name, sources }) => {
      const snapshots = await Promise.all(sources.map((source) => lake.table(`bronze.${source.name}`).snapshot()));
      return { name, isFilled: snapshots.some(Boolean), missing: sources.filter((_source, i) => !snapshots[i]) };
    }),
  );
}

function describeSource({ name, description, exampleFile, columns }: Source): MissingSource {
  const requiredColumns = columns.filter((column) => column.required).map((column) => column.name);
  return { name, description, exampleFile, requiredColumns };
}

/** The files that a page asks for, and whether it has nothing to show until one comes. */
export function needsOf(
  { id, domain, panels }: SitePage,
  supply: Supply,
  optionalSources: readonly string[],
): { missingSources: MissingSource[]; isEmpty: boolean } {
  const shows = (name: string): boolean => name === domain || panels.some((panel) => panel.domain === name);
  const hasData = supply.some(({ name, isFilled }) => isFilled && shows(name));
  const isLakeEmpty = !supply.some(({ isFilled }) => isFilled);
  // A page on several domains asks for their files only while it has nothing to show.
  const own = supply.filter(
    ({ name }) => name === domain || (!hasData && (id === 'overview' ? isLakeEmpty : domain && shows(name))),
  );
  // A domain's main feed is its widest, and is the one to ask for first.
  const missingSources = own.flatMap(({ missing }) =>
    missing
      .filter(({ name }) => !optionalSources.includes(name))
      .toSorted((a, b) => b.columns.length - a.columns.length)
      .map(describeSource),
  );
  return { missingSources, isEmpty: own.length > 0 && !hasData };
}
