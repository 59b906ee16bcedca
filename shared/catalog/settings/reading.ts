import { createHash } from 'node:crypto';
import picomatch from 'picomatch';
import { z } from 'zod';
import { suggestion } from '../../base/words.js';
import { dateLimits } from './date-limits.js';
import type { Source } from '../sources/source.js';

/** Intl also takes offsets such as +05:30 on some versions of Node, which DuckDB does not. */
function isZoneName(name: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
    return /^[a-z]/i.test(name);
  } catch {
    return false;
  }
}

const conventions = {
  timeZone: z
    .string()
    .refine(isZoneName, 'Expected an IANA time zone, such as Asia/Kolkata or UTC')
    .optional()
    .describe('The IANA zone of times written without an offset. UTC by default.'),
  dateOrder: z.enum(['DMY', 'MDY']).optional().describe('Settles dates such as 01/02/2026 where the file does not.'),
  decimalMark: z.enum(['.', ',']).optional().describe('Settles numbers such as 1,234 where the file does not.'),
};

export const MODES = ['merge', 'update', 'replace', 'snapshot'] as const;

export type Mode = (typeof MODES)[number];

const mapping = z.strictObject({
  files: z.string().min(1).describe('A pattern for file names, such as TMS_*.csv.'),
  source: z.string().describe('The source that these files feed.'),
  columns: z.record(z.string(), z.string()).default({}).describe("The file's header for each column of the source."),
  values: z.record(z.string(), z.record(z.string(), z.string())).default({}).describe('Replacements, by column.'),
  mode: z.enum(MODES).optional().describe('What the files mean for the rows that the lake has. merge by default.'),
  ...conventions,
});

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
  mappings: z.array(mapping).default([]),
  limits: limits.prefault({}),
});

export type ReadingSettings = z.output<typeof readingSettings>;
export type Limits = ReadingSettings['limits'];
export type Mapping = ReadingSettings['mappings'][number];

/** The settings as they apply to one file that feeds one source. */
export type FileRules = Omit<Mapping, 'files' | 'source'>;

const matchers = new Map<string, (name: string) => boolean>();

/** Letter case is ignored, and a pattern for `x.csv` also takes `x.csv.gz`. */
function matches(pattern: string, fileName: string): boolean {
  const matcher = matchers.get(pattern) ?? picomatch(pattern, { nocase: true, dot: true, windows: false });
  matchers.set(pattern, matcher);
  return matcher(fileName) || matcher(fileName.replace(/\.gz$/i, ''));
}

export function mappingsFor(fileName: string, settings: ReadingSettings): Mapping[] {
  return settings.mappings.filter(({ files }) => matches(files, fileName));
}

/** Where several mappings lead a file to one source, they add up and the later one wins. */
export function rulesFor(fileName: string, source: string, settings: ReadingSettings): FileRules {
  const { timeZone, dateOrder, decimalMark } = settings;
  return mappingsFor(fileName, settings)
    .filter((mapping) => mapping.source === source)
    .reduce<FileRules>(
      (rules, mapping) => ({
        timeZone: mapping.timeZone ?? rules.timeZone,
        dateOrder: mapping.dateOrder ?? rules.dateOrder,
        decimalMark: mapping.decimalMark ?? rules.decimalMark,
        mode: mapping.mode ?? rules.mode,
        columns: { ...rules.columns, ...mapping.columns },
        values: { ...rules.values, ...mapping.values },
      }),
      { timeZone, dateOrder, decimalMark, columns: {}, values: {} },
    );
}

/** A sentence for each source or column that a mapping names and that does not exist. */
export function mappingProblems(settings: ReadingSettings, sources: readonly Source[]): string[] {
  const suggest = (name: string, known: readonly { name: string }[]): string =>
    suggestion(
      name,
      known.map((each) => each.name),
    );
  return settings.mappings.flatMap((mapping, i) => {
    const source = sources.find(({ name }) => name === mapping.source);
    if (!source)
      return [`mappings[${i}].source: there is no source "${mapping.source}".${suggest(mapping.source, sources)}`];
    return (['columns', 'values'] as const).flatMap((part) =>
      Object.keys(mapping[part])
        .filter((name) => !source.columns.some((column) => column.name === name))
        .map(
          (name) => `mappings[${i}].${part}: ${source.name} has no column "${name}".${suggest(name, source.columns)}`,
        ),
    );
  });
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
  const { timeZone, dateOrder, decimalMark, limits } = settings;
  const mappings = mappingsFor(fileName, settings).map((mapping) => ({ ...mapping, files: undefined }));
  return shortHash({ timeZone, dateOrder, decimalMark, limits, mappings });
}
