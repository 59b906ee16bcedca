import { plainName, quoteAll } from '../headers.js';
import { looksLikeClock, looksLikeDate, numberIn } from '../values/looks.js';
import { isNumeric, isTemporal } from '../values/typed-value.js';
import type { Field } from './field.js';
import { percent } from './guess.js';
import type { Target, Targets } from './targets.js';
import { measureIn } from './units.js';
import { findPhrase, wordsOf, type Phrase } from './words.js';

/** A field that could feed a column. */
export interface Candidate {
  target: Target;
  field: Field;
  reason: string;
  /** None makes it sure. */
  doubts: string[];
  /** Among a column's candidates that are equally sure, the lowest wins. */
  rank: number;
  /** The share of its values that are known for this column. */
  known: number;
  /** A run takes it with no mapping. */
  isOwnName?: boolean;
}

/** Where each kind of evidence starts in the ranks. */
export const RANKS = { weak: 100, extraWords: 200, values: 300, lineCount: 400, empty: 500 };
const MOST_KINDS = 200;
const TELLING = 0.6;
const LEAST_FILL = 0.35;

export const YES = ['y', 'yes', 'true', 't', '1', '1.0'];
export const NO = ['n', 'no', 'false', 'f', '0', '0.0'];
const isYesOrNo = (text: string): boolean => [...YES, ...NO].includes(text.toLowerCase());
const isWhole = (text: string): boolean => Number.isInteger(numberIn(text));
const isNumber = (text: string): boolean => numberIn(text) !== undefined;
const isMeasure = (text: string): boolean => isNumber(text) || measureIn(text) !== undefined;
const isTime = (text: string): boolean => !/^\d+$/.test(text) && (looksLikeDate(text) || looksLikeClock(text));
const isWords = (text: string): boolean => text.length < 60 && /\p{L}/u.test(text);
export const isFraction = (text: string): boolean => /^\D{0,3}-?\d{1,6}[.,]\d+$/.test(text);

/** Whether enough of the values are of the column's type. Real columns hold remarks such as "See next line" too. */
export function holdsType({ column: { type, unit } }: Target, field: Field): boolean {
  if (isTemporal(type)) return field.share(looksLikeDate) >= 0.3;
  if (type === 'integer') return field.share(isWhole) >= 0.8 && field.share(looksLikeDate) < 0.5;
  if (isNumeric(type)) return field.share(unit ? isMeasure : isNumber) >= 0.3 && field.share(looksLikeDate) < 0.5;
  if (type === 'boolean') return field.share(isYesOrNo) >= 0.8;
  const isFlag = field.share(isYesOrNo) === 1 && !field.countsLines && field.distinct.some((text) => text !== '1');
  return field.share(isTime) < 0.5 && field.share(isFraction) < 0.5 && !isFlag;
}

function knownShare(target: Target, field: Field): number {
  if (!target.knowsValues || field.distinct.length > MOST_KINDS || field.share(isWords) < 0.3) return 0;
  const meanings = new Map(field.distinct.map((value) => [value, target.meaningOf(value)]));
  // "Delayed" among other statuses is no verdict on the rest. Beside "On time" it is.
  const answers = new Set([...meanings.values()].flatMap((meaning) => meaning?.replacement ?? []));
  if (target.column.type === 'boolean' && answers.size < 2) return 0;
  return field.share((value) => meanings.get(value) !== undefined);
}

interface Header {
  own: string[];
  /** With those in brackets. */
  aside: string[];
  context: string[];
}

function byWords(target: Target, { own, aside, context }: Header): Pick<Candidate, 'rank' | 'doubts'> | undefined {
  const extraIn = (phrase: Phrase): string[] | undefined => {
    const used = findPhrase(phrase, [...own, ...aside, ...context]);
    if (!used || [...own, ...aside].some((word) => target.never.has(word) && !used.includes(word))) return undefined;
    const extra = own.filter((word) => !used.includes(word) && !target.harmless.has(word) && !/^\d+$/.test(word));
    return extra.length > 0 && !used.some((word) => aside.includes(word)) ? undefined : extra;
  };
  const [sure, weak] = [target.sure.map(extraIn), target.weak.map(extraIn)];
  const isPlain = (extra?: string[]): boolean => extra?.length === 0;
  if (sure.some(isPlain)) return { rank: sure.findIndex(isPlain), doubts: [] };
  if (weak.some(isPlain))
    return { rank: RANKS.weak + weak.findIndex(isPlain), doubts: ['It can also mean something else.'] };
  // Every row needs its date, so for that even a weak phrase may have a word more.
  const nearly = target.column.required && isTemporal(target.column.type) ? [...sure, ...weak] : sure;
  // A measure is often named after its place, as in `Cold room 2 [°C]`.
  const most = target.column.required && target.column.unit ? 3 : 1;
  const near = nearly.findIndex((extra) => extra !== undefined && extra.length <= most);
  if (near < 0) return undefined;
  return {
    rank: RANKS.extraWords + near,
    doubts: [`Its meaning may change with ${quoteAll(nearly[near] ?? [])}.`],
  };
}

function keyDoubts(found: Candidate): Candidate | undefined {
  const { field, doubts } = found;
  if (field.distinct.length === 1 && field.filled.length > 3 && doubts.length > 0) return undefined;
  if (field.countsLines && (doubts.length > 0 || field.filled.length > 9)) {
    const doubt = "It counts from 1, and if the next file's does too, its rows will replace these.";
    return { ...found, rank: RANKS.lineCount + found.rank, doubts: [...doubts, doubt] };
  }
  return field.fill < 0.9
    ? { ...found, doubts: [...doubts, `It is empty in ${percent(1 - field.fill)} of the rows.`] }
    : found;
}

function candidateOf(target: Target, field: Field, header: Header): Candidate | undefined {
  const { column, words } = target;
  if (field.how.isAbove && !words.statedIn.includes('preamble')) return undefined;
  const label = quoteAll([field.label]);
  const names = words.type ? [] : [column.name, ...(column.aliases ?? [])].map(plainName);
  const isOwnName = field.how.form === field.label && names.includes(plainName(field.label));
  const named = byWords(target, header);
  const known = knownShare(target, field);
  const base = { target, field, known, isOwnName };
  if (isOwnName)
    return {
      ...base,
      reason: `${label} is its own name.`,
      doubts: [],
      rank: Math.min(named?.rank ?? 0, RANKS.weak - 1),
    };

  if (column.required === 'value' && field.fill < LEAST_FILL) return undefined;
  const isTelling = known >= TELLING;
  const examples = isTelling ? field.distinct.filter((value) => target.meaningOf(value)) : [];
  const shown = `values such as ${quoteAll(examples.slice(0, 2))}`;
  if (!named) {
    const isBarred = !isTelling || field.how.isAbove || header.own.some((word) => target.never.has(word));
    const doubts = ['Its header does not say so.'];
    return isBarred ? undefined : { ...base, reason: `${label} has ${shown}.`, doubts, rank: RANKS.values };
  }
  const reason = `${label}${field.how.isAbove ? ', above the header,' : ''} ${named.doubts.length > 0 ? 'may stand' : 'is a usual name'} for it`;
  if (field.filled.length === 0) {
    const doubts = ['It is empty, so no value bears that out.'];
    return named.doubts.length > 0 ? undefined : { ...base, reason: `${reason}.`, doubts, rank: RANKS.empty };
  }
  if (isTelling && (named.rank < RANKS.extraWords || !words.closed))
    return { ...base, reason: `${reason}, and has ${shown}.`, doubts: [], rank: named.rank };
  if (!holdsType(target, field) || (words.closed && known === 0 && named.doubts.length > 0)) return undefined;
  const strange = words.closed && known < TELLING ? ['Few of its values are usual ones.'] : [];
  const found = { ...base, reason: `${reason}.`, rank: named.rank, doubts: [...named.doubts, ...strange] };
  return target.isKey ? keyDoubts(found) : found;
}

export function headerOf({ dictionary }: Targets, { label, how }: Field): Header {
  // A channel such as `No.1` is named by the lines below the header.
  const name = /^no\.? ?\d+$/i.test(label) ? '' : (how.name ?? label);
  const own = dictionary.wordsOf(name.replace(/\(.*\)|\[.*\]/g, ' '));
  const all = dictionary.wordsOf(name);
  return { own: own.length > 0 ? own : all, aside: all, context: dictionary.wordsOf(how.context ?? '') };
}

/** The candidates of each column, the best first. */
export function candidatesOf(targets: Targets, fields: readonly Field[]): Map<Target, Candidate[]> {
  const headers = fields.map((field) => ({ field, header: headerOf(targets, field) }));
  const order = ({ doubts, rank, field }: Candidate): number =>
    (doubts.length > 0 ? 1e4 : 0) + (field.how.isAbove ? 2e4 : 0) + rank + (1 - field.fill) / 2;
  return new Map(
    targets.all.map((target) => {
      const barred = wordsOf(target.words.unless.join(' '));
      // A "Product" that holds "Express" is a service.
      const isExplained = (field: Field): boolean => targets.all.some((other) => knownShare(other, field) >= TELLING);
      const isWary = headers.some(
        ({ field, header }) => header.own.some((word) => barred.includes(word)) && !isExplained(field),
      );
      const found = headers
        .flatMap(({ field, header }) => candidateOf(target, field, header) ?? [])
        .filter(({ rank, doubts }) => !(isWary && doubts.length > 0 && rank >= RANKS.weak && rank < RANKS.extraWords));
      return [target, found.sort((a, b) => order(a) - order(b))];
    }),
  );
}
