import type { Mapping } from '../../catalog/sources/mapping.js';
import { counted } from '../../base/words.js';
import { looksEmpty, numberIn } from '../values/looks.js';
import type { Choices } from './assign.js';
import { guessOf, type Guess } from './guess.js';

type Rules = NonNullable<Mapping['combine']>;

const LEAST_REPEATS = 0.05;

/** The share of the rows that repeat an earlier row's key, where one column is the key. */
export function repeatShare(choices: Choices): number {
  const key = [...choices.values()].find(({ target }) => target.isKey)?.field;
  return key ? 1 - key.distinct.length / Math.max(1, key.filled.length) : 0;
}

/** A total that each line repeats must not be added up, and a share of it on each line must. */
function sumOrOne(path: string, groups: readonly string[][]): [Rules[string], Guess] {
  const numbers = groups
    .map((group) => group.flatMap((text) => numberIn(text) ?? []))
    .filter(({ length }) => length > 1);
  const alike = numbers.filter((group) => new Set(group).size === 1).length;
  if (numbers.length === 0) return ['sum', guessOf(path, 'Only one line of each key has a number.')];
  if (alike >= 0.9 * numbers.length)
    return ['max', guessOf(path, 'Each line repeats it, so it counts once.', ['If they are equal parts, use sum.'])];
  return [
    'sum',
    guessOf(path, 'The lines differ, so they are added up.', ['If a line restates the one before, use last.']),
  ];
}

/** How to make one row of the lines that share a key, if any do and differ. */
export function combineOf(choices: Choices): { combine?: Rules; guesses: Guess[] } {
  const key = [...choices.values()].find(({ target }) => target.isKey);
  if (!key || key.field.isUnique) return { guesses: [] };
  const combine: Rules = {};
  const guesses: Guess[] = [];
  let isNeeded = false;
  for (const [name, { target, field }] of choices) {
    const groups = field.groupsBy(key.field);
    const differs = groups.some((group) => new Set(group).size > 1);
    const conflicts = groups.some((group) => new Set(group.filter((text) => !looksEmpty(text))).size > 1);
    const [rule, path] = [target.words.type ? undefined : target.words.combine, `combine.${name}`];
    isNeeded ||= differs || rule === 'sum';
    if (rule === 'sum') {
      const [chosen, guess] = sumOrOne(path, groups);
      combine[name] = chosen;
      guesses.push(guess);
    } else if (rule && conflicts) {
      combine[name] = rule;
      guesses.push(guessOf(path, 'The lines differ.', [`The ${rule === 'min' ? 'least' : 'greatest'} is taken.`]));
    }
  }
  const repeats = `An earlier ${key.target.name} comes again in ${counted(key.field.filled.length - key.field.distinct.length, 'line')}.`;
  // Adding up a correction and the row that it corrects would double the bill.
  const rare = `${repeats} So few look like corrections, and the last counts. If they are parts, set combine.`;
  if (isNeeded && repeatShare(choices) < LEAST_REPEATS)
    return { guesses: [{ path: 'combine', strength: 'open', reason: rare }] };
  if (isNeeded) return { combine, guesses: [guessOf('combine', repeats), ...guesses] };
  const alike = `${repeats} They agree, and count once. If each line is its own, name another column for ${key.target.name}.`;
  return {
    guesses: repeatShare(choices) < LEAST_REPEATS ? [] : [{ path: 'combine', strength: 'open', reason: alike }],
  };
}
