import type { ValueType } from '../../catalog/sources/source.js';

/** Spellings that mean the same in any trade, under the word that a vocabulary uses. */
const SPELLINGS = {
  id: 'no num nr nbr nro number numero nummer identifier uuid guid code codigo codice 号 号码 编号 番号 номер',
  date: 'dt dat datum fecha data datetime timestamp ts tarih tanggal 日期 时间 日時 日付 日 дата',
  time: 'hora heure ora zeit uhrzeit tijd',
  day: 'dia jour tag tage giorni dagen 天',
  amount: 'amt betrag bedrag montant monto importe importo 金额 金額',
  actual: 'act real reel reelle effective efectiva effettiva tatsachlich tatsachliche tatsachlicher tatsachliches 实际',
  total: 'tot totale gesamt',
  name: 'nombre nome nom naam 名称',
  type: 'tipo typ',
  deg: 'degree grad',
};

/** Words that say what kind of value a column holds, and not which. */
const OF_KIND: Record<ValueType, string> = {
  text: 'id name description desc type text label',
  date: 'date time at on day utc gmt local iso am em',
  instant: 'date time at on day utc gmt local iso am em',
  money: 'amount value valor sum',
  number: 'amount value total',
  integer: 'id count total',
  boolean: 'is was flag indicator y n yes id',
};
const JOINING = 'of the in for and or de del do da di des du la le d der n';
const SHORTEST_PIECE = 3;
const SHORT_PIECES = ['id', 'no', 'nr', 'dt', 'kg', 'km', 'lb', 'to', 'on', 'at', 'wt'];

const stem = (word: string): string => word.replace(/(?<=\p{L}{2}[^sui])s$/u, '');

function pieces(text: string): string[] {
  return (
    text
      .replace(/[Nn][°º]|#|№/g, ' no ')
      .replace(/%/g, ' percent ')
      .replace(/º/g, '°')
      .normalize('NFKC')
      .replace(/°/g, ' deg ')
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1$3 $2$4')
      .toLowerCase()
      .replace(/ß/g, 'ss')
      .match(/\p{L}+|\d+/gu) ?? []
  );
}

const USUAL = new Map(
  Object.entries(SPELLINGS).flatMap(([word, others]) => pieces(others).map((other) => [stem(other), word] as const)),
);

const usual = (piece: string): string => USUAL.get(stem(piece)) ?? stem(piece);

/** In lower case, singular, without accents, and each in its usual spelling. */
export function wordsOf(text: string): string[] {
  return pieces(text).map(usual);
}

const KIND_WORDS = wordsOf(Object.values(OF_KIND).join(' '));
const FILLERS = new Map(Object.entries(OF_KIND).map(([type, words]) => [type, wordsOf(`${words} ${JOINING}`)]));

export function fillersOf(type: ValueType): string[] {
  return FILLERS.get(type) ?? [];
}

/** For each word of a phrase, the words that may stand there. */
export type Phrase = string[][];

export function phraseOf(written: string): Phrase {
  return written.split(/\s+/).map((slot) => slot.split('|').flatMap(wordsOf));
}

/** The words that make up the phrase, if all of it is among them. */
export function findPhrase(phrase: Phrase, words: readonly string[]): string[] | undefined {
  const found = phrase.map((slot) => slot.filter((word) => words.includes(word)));
  return found.every((each) => each.length > 0) ? found.flat() : undefined;
}

/** Knows a vocabulary's words, and so can part those that are run together: `SHIPDATE`, `Sendungsnummer`. */
export class Dictionary {
  private readonly known: Set<string>;

  constructor(words: readonly string[]) {
    this.known = new Set([...words, ...USUAL.values(), ...KIND_WORDS]);
  }

  wordsOf(text: string): string[] {
    return pieces(text).flatMap((piece) => this.split(piece, true) ?? usual(piece));
  }

  private split(piece: string, isWhole = false): string[] | undefined {
    const isWord = (part: string): boolean =>
      this.known.has(usual(part)) &&
      (part.length >= SHORTEST_PIECE || SHORT_PIECES.includes(part) || /[^a-z\d]/.test(part));
    if (isWhole ? this.known.has(usual(piece)) || piece.length > 40 : isWord(piece)) return [usual(piece)];
    for (let end = piece.length - 1; end > 0; end--) {
      const rest = isWord(piece.slice(0, end)) && this.split(piece.slice(end));
      if (rest) return [usual(piece.slice(0, end)), ...rest];
    }
    return undefined;
  }
}
