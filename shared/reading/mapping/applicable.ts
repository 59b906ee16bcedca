import { takesName, type Mapping, type ReadingSettings } from '../../catalog/settings/reading.js';
import { regexOf } from '../../catalog/sources/mapping.js';
import type { Source } from '../../catalog/sources/source.js';

/** A mapping, with its place in the list that `mappingsAt` reads. */
export interface Numbered {
  number: number;
  mapping: Mapping;
}

/** The settings' mappings are numbered first, then the source's built-in ones. */
export function mappingsAt(numbers: readonly number[], source: Source, settings: ReadingSettings): Mapping[] {
  const all = [...settings.mappings, ...(source.mappings ?? [])];
  return numbers.flatMap((number) => all[number] ?? []);
}

export function ownMappings(fileName: string, { mappings }: ReadingSettings): Numbered[] {
  return mappings.map((mapping, number) => ({ number, mapping })).filter(({ mapping }) => takesName(mapping, fileName));
}

export function builtInMappings(fileName: string, sources: readonly Source[], settings: ReadingSettings): Numbered[] {
  return sources
    .flatMap(({ mappings = [] }) => mappings.map((mapping, i) => ({ number: settings.mappings.length + i, mapping })))
    .filter(({ mapping }) => takesName(mapping, fileName));
}

/** Text such as `Weight (lb)` is also found as it stands. */
export function takesContent({ contains }: Mapping, firstLines: () => string[]): boolean {
  return contains === undefined || firstLines().some((text) => text.includes(contains) || regexOf(contains).test(text));
}

/**
 * The mappings of one source add up. But those that name different sheets, or different records, each read a table of
 * their own, together with those that name none.
 */
export function byTable(mappings: readonly Numbered[], field: 'sheet' | 'records' | undefined): Numbered[][] {
  const tableOf = ({ mapping }: Numbered): string | undefined => field && mapping[field];
  const tables = [...new Set(mappings.map(tableOf))].filter((table) => table !== undefined);
  if (tables.length === 0) return [[...mappings]];
  return tables.map((table) => mappings.filter((each) => (tableOf(each) ?? table) === table));
}
