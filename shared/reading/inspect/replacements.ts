import { quoteAll } from '../headers.js';
import { NO, YES, type Candidate } from './candidates.js';
import { guessOf, type Guess } from './guess.js';
import { findPhrase, phraseOf, wordsOf } from './words.js';

const MOST_VALUES = 100;

const codeOf = (value: string): string =>
  value.normalize('NFKC').toUpperCase().replace(/\.$/, '').replace(/[ -]+/g, '_');

/** A mapping's `values` for one column, where the file has other words for what the column holds. */
export function replacementsOf({ target, field, known }: Candidate): {
  values: Record<string, string>;
  guesses: Guess[];
} {
  const { words, column } = target;
  const isAnswer = column.type === 'boolean' && known > 0;
  const values: Record<string, string> = {};
  const [unsure, unknown] = [[] as string[], [] as string[]];
  const seen = Object.keys(words.values).length > 0 ? field.distinct.slice(0, MOST_VALUES) : [];
  const meanings = seen.map((value) => target.meaningOf(value)?.replacement);
  const barred = Object.entries(words.onlyBeside).flatMap(([other, texts]) => (meanings.includes(other) ? [] : texts));
  const isBarred = (value: string): boolean =>
    barred.some((text) => findPhrase(phraseOf(text), wordsOf(value))?.length === wordsOf(value).length);
  for (const value of new Map(seen.map((text) => [text.toLowerCase(), text])).values()) {
    if (column.type === 'boolean' ? [...YES, ...NO].includes(value.toLowerCase()) : codeOf(value) in words.values)
      continue;
    const { replacement, isExact = false } = target.meaningOf(value) ?? {};
    if (replacement !== undefined && !isBarred(value) && (isExact || words.closed || isAnswer)) {
      values[value] = replacement;
      const isDoubtful = words.doubtful.some((phrase) => findPhrase(phraseOf(phrase), wordsOf(value)));
      if (!isExact || isDoubtful) unsure.push(value);
    } else if (isAnswer) values[value] = '';
    else if (words.closed) unknown.push(value);
  }

  const path = `values.${column.name}`;
  const doubts = unsure.length > 0 ? [`Check ${quoteAll(unsure)}.`] : [];
  const lack = `No meaning is known for ${quoteAll(unknown)}. Give each one of ${Object.keys(words.values).join(', ')}.`;
  const guesses: Guess[] = [
    ...(Object.keys(values).length > 0 ? [guessOf(path, 'The file has its own words for these values.', doubts)] : []),
    ...(unknown.length > 0 ? [{ path, strength: 'open', reason: lack } as const] : []),
  ];
  return { values, guesses };
}
