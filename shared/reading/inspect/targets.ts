import type { Source, SourceColumn } from '../../catalog/sources/source.js';
import { NO_WORDS, type ColumnWords, type Vocabulary } from '../../catalog/sources/vocabulary.js';
import { UNIT_WORDS } from './units.js';
import { Dictionary, fillersOf, findPhrase, phraseOf, wordsOf, type Phrase } from './words.js';

const NEGATIONS = wordsOf('not non un never nicht nao sin pas niet 未');
const UNITS = wordsOf(UNIT_WORDS.join(' '));
const SHORTEST_INSIDE = 3;
const CURRENCIES = Intl.supportedValuesOf('currency').map((code) => code.toLowerCase());

/** What a value stands for. `isExact` is false where it has other words too. */
export interface Meaning {
  replacement: string | undefined;
  isExact: boolean;
}

/** A column to find in a file, with its words made ready. */
export class Target {
  readonly sure: Phrase[];
  readonly weak: Phrase[];
  readonly harmless: Set<string>;
  readonly never: Set<string>;
  /** It alone says which thing a row is about. */
  readonly isKey: boolean;
  private readonly seen = new Map<string, Meaning | undefined>();
  private readonly meanings: { replacement?: string; phrase: Phrase }[];

  constructor(
    readonly column: SourceColumn,
    readonly words: ColumnWords,
    source: Source,
    also: readonly string[],
  ) {
    const { name, aliases = [], type, unit } = column;
    this.isKey = source.key?.length === 1 && source.key[0] === name;
    this.sure = words.sure.map(phraseOf);
    this.weak = words.weak.map(phraseOf);
    if (!words.type) this.sure.push(...[name, ...aliases].map((each) => wordsOf(each).map((word) => [word])));
    this.never = new Set(wordsOf(words.never.join(' ')));
    this.harmless = new Set([
      ...fillersOf(type),
      ...wordsOf([...also, ...words.also].join(' ')),
      ...(unit ? UNITS : []),
      ...(type === 'money' ? CURRENCIES : []),
    ]);
    this.meanings = [
      ...Object.entries(words.values).flatMap(([replacement, written]) =>
        written.map((each) => ({ replacement, phrase: phraseOf(each) })),
      ),
      ...words.examples.map((each) => ({ phrase: phraseOf(each) })),
    ];
  }

  get name(): string {
    return this.column.name;
  }

  get knowsValues(): boolean {
    return this.meanings.length > 0;
  }

  meaningOf(value: string): Meaning | undefined {
    if (!this.seen.has(value)) this.seen.set(value, this.knowsValues ? this.lookUp(value) : undefined);
    return this.seen.get(value);
  }

  private lookUp(value: string): Meaning | undefined {
    // `FedEx` is one word, and `InTransit` two.
    const [words, parted] = [wordsOf(value.toLowerCase()), wordsOf(value)];
    const found = this.meanings.flatMap(({ replacement, phrase }) => {
      const used = findPhrase(phrase, words) ?? findPhrase(phrase, parted);
      return used ? { replacement, used, rest: words.filter((word) => !used.includes(word)) } : [];
    });
    const exact = found.find(({ rest, used }) => rest.length === 0 || used.join('') === words.join(''));
    const inside = found.find(
      ({ used, rest }) => used.join('').length >= SHORTEST_INSIDE && !rest.some((word) => NEGATIONS.includes(word)),
    );
    const best = exact ?? inside;
    return best && { replacement: best.replacement, isExact: best === exact };
  }
}

export interface Targets {
  source: Source;
  all: Target[];
  dictionary: Dictionary;
  /** Without one, a source is known only by its columns' names. */
  hasVocabulary: boolean;
}

export function targetsOf(source: Source, vocabulary: Vocabulary | undefined): Targets {
  const { columns = {}, also = [] } = vocabulary ?? {};
  const helpers = Object.entries(columns).flatMap(([name, { type }]) => (type ? { name, type } : []));
  const all = [...source.columns.filter(({ implicit }) => !implicit), ...helpers].map(
    (column) => new Target(column, columns[column.name] ?? NO_WORDS, source, also),
  );
  const known = all.flatMap(({ sure, weak, never, words }) => [
    ...[...sure, ...weak].flat(2),
    ...never,
    ...wordsOf([...also, ...words.also].join(' ')),
  ]);
  const dictionary = new Dictionary([...known, ...UNITS]);
  return { source, all, dictionary, hasVocabulary: vocabulary !== undefined };
}
