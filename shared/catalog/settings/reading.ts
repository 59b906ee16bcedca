import { createHash } from 'node:crypto';
import picomatch from 'picomatch';
import { z } from 'zod';
import { conventions, mappingSchema, type Mapping } from '../sources/mapping.js';
import { dateLimits } from './date-limits.js';

export { MODES, type Mapping, type Mode } from '../sources/mapping.js';

const limits = z.strictObject({
  maxFileBytes: z
    .int()
    .positive()
    .default(2 ** 31)
    .describe('The size of a file after decompression.'),
  maxRowBytes: z
    .int()
    .positive()
    .default(2 ** 20)
    .describe('The size of one row or JSON record.'),
  maxColumns: z
    .int()
    .positive()
    .default(1000)
    .describe('The columns of a file, or the distinct keys of its JSON records.'),
  maxJsonDepth: z.int().positive().default(32).describe('How deep a JSON record may nest.'),
  ...dateLimits.shape,
});

export const readingSettings = z.strictObject({
  ...conventions,
  currency: z
    .string()
    .regex(/^[A-Z]{3}$/, 'Write an ISO 4217 code in capitals, such as EUR.')
    .optional()
    .describe('The reporting currency, and that of rows which name none. By default, the one that the rows name.'),
  mappings: z.array(mappingSchema).default([]),
  limits: limits.prefault({}),
});

export type ReadingSettings = z.output<typeof readingSettings>;
export type Limits = ReadingSettings['limits'];

/** The settings as they apply to one file that feeds one source. */
export interface FileRules extends Omit<Mapping, 'files' | 'contains' | 'source' | 'timeZone'> {
  timeZone?: string;
  /** Finds the zone that the file states, which comes before `timeZone`. */
  zonePattern?: string;
}

const matchers = new Map<string, (name: string) => boolean>();

/** Letter case is ignored. */
export function matchesGlob(pattern: string, name: string): boolean {
  const matcher = matchers.get(pattern) ?? picomatch(pattern, { nocase: true, dot: true, windows: false });
  matchers.set(pattern, matcher);
  return matcher(name);
}

/** By name alone, whatever the mapping's `contains`. A pattern for `x.csv` also takes `x.csv.gz`. */
export function takesName({ files = '*' }: Mapping, fileName: string): boolean {
  return matchesGlob(files, fileName) || matchesGlob(files, fileName.replace(/\.gz$/i, ''));
}

/** Several mappings add up, and the later one wins. */
export function rulesOf(
  mappings: readonly Mapping[],
  { timeZone, dateOrder, decimalMark }: ReadingSettings,
): FileRules {
  let rules: FileRules = { timeZone, dateOrder, decimalMark, columns: {}, values: {} };
  for (const { timeZone: zone, ...mapping } of mappings) {
    const said = Object.entries(mapping).filter(
      ([key, value]) => value !== undefined && !['files', 'contains', 'source'].includes(key),
    );
    rules = {
      ...rules,
      ...Object.fromEntries(said),
      ...(typeof zone === 'string' && { timeZone: zone, zonePattern: undefined }),
      ...(typeof zone === 'object' && { zonePattern: zone.preamble }),
      columns: { ...rules.columns, ...mapping.columns },
      values: { ...rules.values, ...mapping.values },
      combine: mapping.combine ? { ...rules.combine, ...mapping.combine } : rules.combine,
    };
  }
  return rules;
}

/** The rules that follow from a file's name, without a look at its content. */
export function rulesFor(fileName: string, source: string, settings: ReadingSettings): FileRules {
  const applies = (mapping: Mapping): boolean =>
    mapping.source === source && mapping.contains === undefined && takesName(mapping, fileName);
  return rulesOf(settings.mappings.filter(applies), settings);
}

/** A short hash of plain data, whatever the order of its keys. */
export function shortHash(data: unknown): string {
  const json = JSON.stringify(data, (_key, value: unknown) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
  return createHash('sha256').update(json).digest('hex').slice(0, 16);
}

/** Changes only with the settings that can change how a file of this name is read. */
export function settingsFingerprint(fileName: string, settings: ReadingSettings): string {
  const { timeZone, dateOrder, decimalMark, currency, limits } = settings;
  const mappings = settings.mappings
    .filter((mapping) => takesName(mapping, fileName))
    .map((mapping) => ({ ...mapping, files: undefined }));
  return shortHash({ timeZone, dateOrder, decimalMark, currency, limits, mappings });
}
