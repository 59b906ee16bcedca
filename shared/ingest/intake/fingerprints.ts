import { fingerprint } from '../../base/hash.js';
import type { Engine } from '../../catalog/engine.js';
import { settingsFingerprint, shortHash } from '../../catalog/settings/reading.js';
import type { Source } from '../../catalog/sources/source.js';

const contractOf = (source: Source): string => shortHash({ ...source, description: undefined });

/** How the sources on offer differ from the built-in ones. Empty where they do not. */
function changedSources({ catalog, project }: Engine): string[] {
  const unused = catalog.allSources.filter((source) => !catalog.sources.includes(source));
  return [...unused.map(({ name }) => name), ...(project?.sources ?? []).map(contractOf)];
}

/** Changes with anything that could have any kept file read differently. */
export function readingFingerprint(engine: Engine): number {
  const { timeZone, dateOrder, decimalMark, mappings, limits, currency } = engine.settings;
  return fingerprint([
    timeZone,
    dateOrder,
    decimalMark,
    mappings,
    limits,
    ...(currency ? [currency] : []),
    ...changedSources(engine),
  ]);
}

/** The same for one file. A refused one may fit a new source, whereas a loaded one depends only on its own. */
export function entryFingerprint(
  engine: Engine,
  { file_name: name, status, source }: { file_name: string; status: string; source: string | null },
): string {
  const ofSettings = settingsFingerprint(name, engine.settings);
  const own = engine.project?.sources.filter((each) => each.name === source) ?? [];
  const ofSources = status === 'REFUSED' ? changedSources(engine) : own.map(contractOf);
  return ofSources.length > 0 ? shortHash([ofSettings, ofSources]) : ofSettings;
}
