import { createHash } from 'node:crypto';

/*
 * Text that could not be split into columns is searched for a key that is known only by its hash. Each run of words of
 * the right length is hashed in turn. `C1` is found in `x,C1;y`, but not in `C10` or `C1-2`.
 */

/** One value of a key: how many words and characters it has, and its salted hash. */
export type Trace = [words: number, length: number, hash: string];

export const REDACTED = '[erased]';

// An escaped line break is matched by itself, so that its letter does not join the next word.
const WORD = /\\[nrt]|[\p{L}\p{N}]+(?:(?:[-_.@/]|(?<=\d):(?=\d))[\p{L}\p{N}]+)*/gu;

interface Found {
  hash: string;
  start: number;
  end: number;
}

function wordsOf(text: string): { word: string; start: number; end: number }[] {
  return [...text.matchAll(WORD)]
    .filter(([word]) => !word.startsWith('\\'))
    .map(({ 0: word, index }) => ({ word: word.toLowerCase(), start: index, end: index + word.length }));
}

const saltedHash = (salt: string, text: string): string =>
  createHash('sha256')
    .update(salt + text)
    .digest('hex');

/** None for a value without a letter or digit. */
export function tracesOf(salt: string, value: string): Trace[] {
  const words = wordsOf(value).map(({ word }) => word);
  return words.length > 0 ? [[words.length, words.join(' ').length, saltedHash(salt, words.join(' '))]] : [];
}

export class KeySearch {
  private readonly keys: Trace[][];
  private readonly hashes: Set<string>;
  private readonly lengthsByWords = new Map<number, Set<number>>();

  constructor(
    private readonly salt: string,
    keys: readonly Trace[][],
  ) {
    this.keys = keys.filter((traces) => traces.length > 0);
    this.hashes = new Set(this.keys.flat().map(([, , hash]) => hash));
    for (const [words, length] of this.keys.flat())
      this.lengthsByWords.set(words, (this.lengthsByWords.get(words) ?? new Set<number>()).add(length));
  }

  private find(text: string): Found[] {
    const words = this.keys.length > 0 ? wordsOf(text) : [];
    const found: Found[] = [];
    for (const [count, lengths] of this.lengthsByWords) {
      for (let i = 0; i + count <= words.length; i++) {
        const run = words.slice(i, i + count);
        const phrase = run.map(({ word }) => word).join(' ');
        const hash = lengths.has(phrase.length) && saltedHash(this.salt, phrase);
        if (hash && this.hashes.has(hash)) found.push({ hash, start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 });
      }
    }
    return found;
  }

  private hasWholeKey(seen: ReadonlySet<string>): boolean {
    return this.keys.some((traces) => traces.every(([, , hash]) => seen.has(hash)));
  }

  /** Whether the text has every value of one key. */
  isIn(text: string): boolean {
    return this.hasWholeKey(new Set(this.find(text).map(({ hash }) => hash)));
  }

  /** The same, for text that comes in pieces which cut no word in two. */
  async isInAny(texts: AsyncIterable<string>): Promise<boolean> {
    if (this.keys.length === 0) return false;
    const seen = new Set<string>();
    for await (const text of texts) {
      for (const { hash } of this.find(text)) seen.add(hash);
      if (this.hasWholeKey(seen)) return true;
    }
    return false;
  }

  redact(text: string): string {
    const found = this.isIn(text) ? this.find(text).sort((a, b) => a.start - b.start) : [];
    let [redacted, at] = ['', 0];
    for (const { start, end } of found) {
      if (start >= at) redacted += text.slice(at, start) + REDACTED;
      at = Math.max(at, end);
    }
    return redacted + text.slice(at);
  }
}
