import { quoteAll } from '../headers.js';
import { dayIn, hasClock, looksLikeDate, type DayOrder } from '../values/looks.js';
import { isTemporal } from '../values/typed-value.js';
import { RANKS, candidatesOf, headerOf, holdsType, isFraction, type Candidate } from './candidates.js';
import type { Field } from './field.js';
import { percent } from './guess.js';
import type { Target, Targets } from './targets.js';
import { wordsOf } from './words.js';

/** A column's field, and the other fields that might have been. */
export type Choice = Candidate & { others: Candidate[] };

/** By the column's name. */
export type Choices = Map<string, Choice>;

const claim = ({ doubts, known, rank, target }: Candidate): number =>
  (doubts.length === 0 ? 100 : 0) + (rank < RANKS.extraWords ? 10 : 0) + 5 * known + (target.column.required ? 1 : 0);

/** A status can say "Late" too, so a yes or no that is read from words leaves its field to others. */
const sharesField = ({ target, known }: Candidate): boolean => target.column.type === 'boolean' && known > 0;

/** Each column asks for its candidates in turn, and a field goes to the column with the best claim. */
function matched(candidates: Map<Target, Candidate[]>): Candidate[] {
  const holders = new Map<Field | Candidate, Candidate>();
  const waiting = [...candidates.values()].map((each) => [...each]);
  const rest = new Map([...candidates.keys()].map((target, i) => [target, waiting[i] ?? []]));
  for (let list = waiting.shift(); list; list = waiting.shift()) {
    const asked = list.shift();
    if (!asked) continue;
    const place = sharesField(asked) ? asked : asked.field;
    const holder = holders.get(place);
    const loser = holder && claim(holder) >= claim(asked) ? asked : holder;
    if (loser !== asked) holders.set(place, asked);
    if (loser) waiting.push(rest.get(loser.target) ?? []);
  }
  return [...holders.values()];
}

const isCode = (text: string): boolean => /^(?=.*\d)[\w./-]{3,40}$/.test(text) && !/^\d*\.\d*$/.test(text);

/** A required column that no header names, where just one field's values could be it. */
function byValuesAlone(target: Target, spare: readonly Field[], targets: Targets): Candidate | undefined {
  const fits = (field: Field): boolean => {
    if (field.how.isAbove || field.fill < 0.9) return false;
    if (headerOf(targets, field).own.some((word) => target.never.has(word))) return false;
    if (isTemporal(target.column.type)) return field.share(looksLikeDate) > 0.9;
    if (target.column.unit) return field.share(isFraction) > 0.5;
    return (
      target.isKey &&
      field.isUnique &&
      !field.countsLines &&
      field.share(isCode) > 0.9 &&
      holdsType(target, field) &&
      field.share(looksLikeDate) < 0.5
    );
  };
  const all = spare.filter(fits);
  const evenly = all.filter(({ distinct }) => new Set(distinct.map(({ length }) => length)).size === 1);
  const timed = all.filter((field) => field.share(hasClock) > 0.9);
  const [field, second] =
    all.length === 1 ? all : target.isKey ? evenly : target.column.type === 'instant' ? timed : [];
  if (!field || second) return undefined;
  const reason = `${quoteAll([field.label])} is the only column left with ${target.isKey ? 'a code of its own in each row' : 'such values'}.`;
  return { target, field, reason, doubts: ['Its header does not say so.'], rank: RANKS.values, known: 0 };
}

function rivalDoubts({ target, field, others, rank }: Choice, spare: readonly Field[], targets: Targets): string[] {
  const { column, words } = target;
  if (column.type === 'text' && !target.isKey && !words.closed) return [];
  const differs = (other: Field): boolean =>
    other.filled.length > 0 && other.values.some((value, i) => value !== field.values[i]);
  const marks = wordsOf(words.rivals.join(' '));
  const isPart = (other: Field): boolean =>
    holdsType(target, other) && headerOf(targets, other).own.some((word) => marks.includes(word));
  // The first phrase is the one that leaves no doubt, such as a total beside its parts.
  const rivals = [
    ...others
      .filter((other) => other.doubts.length === 0 && (rank > 0 || other.rank === 0))
      .map((other) => other.field),
    ...(rank > 0 ? spare.filter(isPart) : []),
  ].filter(differs);
  return rivals.length > 0 ? [`The file also has ${quoteAll([...new Set(rivals.map(({ label }) => label))], 3)}.`] : [];
}

function dateDoubts({ target: { words }, field, isOwnName }: Choice, choices: Choices, order: DayOrder): string[] {
  const doubts: string[] = [];
  const days = (dates: Field): (number | undefined)[] => dates.values.slice(0, 2000).map((text) => dayIn(text, order));
  const earlier = choices.get(words.after ?? '')?.field;
  if (earlier) {
    const starts = days(earlier);
    const lags = days(field).flatMap((day, i) => (day === undefined || starts[i] === undefined ? [] : day - starts[i]));
    const before = lags.filter((lag) => lag < 0).length / lags.length;
    if (before > 0.25) doubts.push(`It lies before ${quoteAll([earlier.label])} in ${percent(before)} of the rows.`);
  }
  for (const [name, states] of Object.entries(words.emptyWhile ?? {})) {
    const state = choices.get(name);
    const isAlone = ![...choices.values()].some(
      (other) => other.field !== field && other.target.words.after === words.after,
    );
    if (!state && isOwnName && isAlone && field.fill === 1)
      doubts.push('Every row has it, and nothing shows that it is not the planned day.');
    const open = new Set(
      state?.field.distinct.filter((value) => states.includes(state.target.meaningOf(value)?.replacement ?? '')),
    );
    const dates = field.values.filter((_, row) => open.has(state?.field.values[row] ?? ''));
    if (dates.filter(looksLikeDate).length > dates.length / 2)
      doubts.push(`Rows that are still ${quoteAll([...open], 2)} have it too, so it may be an estimate.`);
  }
  const today = Date.now() / 86_400_000;
  if (words.emptyWhile && days(field).some((day = 0) => day > today + 1 && day < today + 1000))
    doubts.push('Some of its dates lie in the future, so it may be an estimate.');
  return doubts;
}

/** Whether the values contradict what the column is. */
function isImpossible({ target, field, isOwnName }: Choice, choices: Choices): boolean {
  const within = choices.get(target.words.variesWithin ?? '')?.field;
  return !!within && !isOwnName && !field.groupsBy(within).some((group) => new Set(group).size > 1);
}

/** Chooses a field for each column that has one. `isNamed` says that the user chose the source. */
export function assign(targets: Targets, fields: readonly Field[], order: DayOrder, isNamed: boolean): Choices {
  const candidates = candidatesOf(targets, fields);
  const chosen = matched(candidates);
  const spare = (): Field[] => fields.filter((field) => !chosen.some((each) => each.field === field));
  const isBorneOut =
    isNamed ||
    chosen.some(({ target, known }) => target.words.closed && known > 0) ||
    chosen.filter(({ doubts }) => doubts.length === 0).length > (targets.all.length > 5 ? 1 : 0);
  for (const target of targets.all.filter(({ column }) => column.required && isBorneOut && targets.hasVocabulary)) {
    const at = chosen.findIndex((each) => each.target === target);
    const found = (chosen[at]?.rank ?? Infinity) >= RANKS.lineCount && byValuesAlone(target, spare(), targets);
    if (found) chosen.splice(at < 0 ? chosen.length : at, 1, found);
    // No row loads without its date, so that may share a field that an optional column won.
    const [lost] = at < 0 && !found && isTemporal(target.column.type) ? (candidates.get(target) ?? []) : [];
    if (lost && lost.rank < RANKS.extraWords) chosen.push(lost);
  }

  // A line's number is an id only in a file that is otherwise plainly of this source.
  const counter = chosen.findIndex(({ target, rank }) => target.isKey && rank >= RANKS.lineCount + RANKS.weak);
  if (counter >= 0 && !isBorneOut) chosen.splice(counter, 1);

  const left = spare();
  const choices: Choices = new Map();
  for (const target of targets.all) {
    const found = chosen.find((each) => each.target === target);
    const others = (candidates.get(target) ?? []).filter(({ field }) => left.includes(field));
    if (found) choices.set(target.name, { ...found, others });
  }
  for (const [name, choice] of choices) {
    const doubts = [...rivalDoubts(choice, left, targets), ...dateDoubts(choice, choices, order)];
    if (!isNamed && isImpossible(choice, choices)) choices.delete(name);
    else choices.set(name, { ...choice, doubts: [...choice.doubts, ...doubts] });
  }
  return choices;
}
