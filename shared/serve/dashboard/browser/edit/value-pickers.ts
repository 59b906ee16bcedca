import { element } from '../ui/dom.js';
import type { Editing } from './column-pickers.js';
import { card, field, optionsOf, picker, type Option } from './controls.js';

/** For each column with a fixed set of values, what the file's own words mean. */
export function meaningCards({ draft, mapping, edit, doubtAt }: Editing): HTMLElement[] {
  return draft.columns.flatMap(({ name, meanings }) => {
    if (!meanings?.found.length) return [];
    const { known, found } = meanings;
    const path = `values.${name}`;
    const given = (): [string, string][] => Object.entries(mapping.values?.[name] ?? {});
    const isFor = (word: string, [key]: [string, string]): boolean => key.toLowerCase() === word.toLowerCase();
    const meaningOf = (word: string): string => given().find((entry) => isFor(word, entry))?.[1] ?? '';
    const isOwnWord = (word: string): boolean => known.includes(word.toUpperCase().replace(/[ -]+/g, '_'));
    const set = (word: string, meaning: string): void => {
      const isSettled = found.every((each) => (each === word ? meaning : meaningOf(each)) || isOwnWord(each));
      const rest = given().filter((entry) => !isFor(word, entry));
      edit(isSettled ? path : `${path}.${word}`, (edited) => {
        edited.values = { ...edited.values, [name]: Object.fromEntries(meaning ? [...rest, [word, meaning]] : rest) };
      });
    };
    const fields = found.map((word, i) => {
      const options: Option[] = [['', isOwnWord(word) ? 'As written' : 'Unknown'], ...optionsOf(known)];
      return field(
        word,
        picker(`${path}.${i}`, options, meaningOf(word), (meaning) => set(word, meaning)),
      );
    });
    return card(`What each ${name} means`, doubtAt(path), element('div', { class: 'fields' }, ...fields));
  });
}
