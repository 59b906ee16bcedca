import { DeclarationError } from '../../base/faults.js';
import { suggestion } from '../../base/words.js';
import { literal, type SqlValue } from '../../lake/sql/text.js';
import { settingAt, settingsBeside, type Settings, type SettingsOwner } from '../settings/settings.js';

const MARK = /\{\{\s*([\w.-]+)\s*\}\}/g;

export const BUILT_IN_FRAGMENTS: [name: string, text: string][] = [
  ['provenance', '_source_file, _arrival, _source_row'],
];

export interface Template {
  settings: Settings;
  /** The domains whose settings may be used, beside the common ones. */
  owners: readonly SettingsOwner[];
  fragments: ReadonlyMap<string, string>;
}

function settingSql(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(settingSql).join(', ')}]`;
  // After a minus sign, a second one would start a comment.
  return typeof value === 'number' && value < 0 ? `(${value})` : literal(value as SqlValue);
}

/** Fills in `{{ settings.path }}` as a SQL literal and `{{ name }}` as a fragment. */
export function render(subject: string, text: string, { settings, owners, fragments }: Template): string {
  const problems: string[] = [];
  const refuse = (problem: string): string => {
    problems.push(problem);
    return '';
  };
  const setting = (path: string): string => {
    const known = settingsBeside(owners, settings, path);
    if (!known.includes(path)) {
      const cure = known.length > 0 ? suggestion(path, known) : ' Add it under "vars" in the settings.';
      return refuse(`There is no setting "${path}".${cure}`);
    }
    const value = settingAt(settings, path);
    const isGroup = [value].flat().some((each) => typeof each === 'object' && each !== null);
    return isGroup ? refuse(`The setting "${path}" is a group. Name one of its values.`) : settingSql(value);
  };
  const fill = (part: string, within: string[]): string =>
    part.replace(MARK, (_mark, key: string) => {
      if (key.startsWith('settings.')) return setting(key.slice('settings.'.length));
      if (within.includes(key)) return refuse(`Fragments use each other: ${[...within, key].join(' → ')}.`);
      const fragment = fragments.get(key)?.trim();
      if (fragment === undefined) {
        const known = [...fragments.keys(), ...Object.keys(settings.vars).map((name) => `settings.vars.${name}`)];
        const meant = known.find((name) => name.endsWith(`.${key.split('.').at(-1)}`));
        return refuse(
          `It uses the unknown fragment "${key}".${meant ? ` Did you mean "${meant}"?` : suggestion(key, known)}`,
        );
      }
      // A comment on its last line must not swallow what follows the mark.
      return fill(fragment, [...within, key]) + (/--[^\n]*$/.test(fragment) ? '\n' : '');
    });
  const rendered = fill(text, []);
  if (problems.length > 0) throw new DeclarationError(subject, [...new Set(problems)]);
  return rendered;
}
