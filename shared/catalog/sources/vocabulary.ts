import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { z } from 'zod';
import { readYaml, validated } from '../../base/faults.js';
import { VALUE_TYPES } from './source.js';

/** Commas part the phrases. A phrase's words may come in any order, and `a|b` is either word. */
const phrases = z
  .string()
  .default('')
  .transform((text) => text.split(',').flatMap((phrase) => phrase.trim() || []));

const columnWords = z.strictObject({
  /** Headers that mean this column, the best first. */
  sure: phrases,
  /** Headers that often do. */
  weak: phrases,
  /** Further words in a header that change nothing. Any other makes a sure guess weak, and ends a weak one. */
  also: phrases,
  never: phrases,
  /** If any header of the file has one of these, the weak phrases do not count. */
  unless: phrases,
  /** If another column of the same type has one of these, the guess is weak. */
  rivals: phrases,
  /** Values that give the column away, whatever its header. */
  examples: phrases,
  /** Likewise, under what each is replaced by. The first that fits counts. */
  values: z.record(z.string(), phrases).default({}),
  /** `values` has every value that the column may hold. */
  closed: z.boolean().optional(),
  /** Values whose replacement is a weak guess. */
  doubtful: phrases,
  /** Values that are replaced only if the file also has that one, since they may otherwise stand for it. */
  onlyBeside: z.record(z.string(), phrases).default({}),
  combine: z.enum(['sum', 'min', 'max']).optional(),
  /** A date that is not before that column's. */
  after: z.string().optional(),
  /** A date of something that has happened, so it is empty where a column has one of these values. */
  emptyWhile: z.record(z.string(), z.array(z.string())).optional(),
  /** It differs between rows that agree in that column. */
  variesWithin: z.string().optional(),
  /** A column that stands in where many rows lack this one. */
  fallback: z.string().optional(),
  /** It may be stated once for the whole file. */
  statedIn: z.array(z.enum(['preamble', 'fileName'])).default([]),
  /** It may be named in that column's header, as a currency is. */
  inHeaderOf: z.string().optional(),
  /** For an entry that is no column, but something from which one can be worked out. */
  type: z.enum(VALUE_TYPES).optional(),
  /** Ways to work the column out where the file lacks it. `{name}` stands for another entry's text. */
  otherwise: z.array(z.strictObject({ sql: z.string(), why: z.string(), sure: z.boolean().optional() })).default([]),
});

const vocabulary = z.strictObject({
  /** As a column's `also`, for all columns. */
  also: phrases,
  columns: z.record(z.string(), columnWords),
});

export type ColumnWords = z.output<typeof columnWords>;

/** The words by which a trade's files name a source's columns. Only drafts use them. */
export type Vocabulary = z.output<typeof vocabulary>;

export const NO_WORDS: ColumnWords = columnWords.parse({});

export function parseVocabulary(name: string, text: string): Vocabulary {
  const subject = `The vocabulary of ${name}`;
  return validated(subject, vocabulary, readYaml(subject, text));
}

/** What domains declare in `words/`, by source. */
export function readVocabularies(domains: readonly { folder?: URL }[]): Record<string, Vocabulary> {
  const folders = domains.flatMap(({ folder }) => (folder ? new URL('words/', folder) : [])).filter(existsSync);
  const entries = folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => file.endsWith('.yaml'))
      .map((file) => {
        const name = file.slice(0, -'.yaml'.length);
        return [name, parseVocabulary(name, readFileSync(new URL(file, folder), 'utf8'))] as const;
      }),
  );
  return Object.fromEntries(entries);
}
