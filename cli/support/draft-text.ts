import type { WrittenMapping } from '../../shared/catalog/sources/mapping.js';
import type { Guess } from '../../shared/reading/inspect/guess.js';
import type { Draft } from '../../shared/reading/inspect/inspect.js';

const HEADINGS: Record<Guess['strength'], string> = {
  sure: 'Sure:',
  weak: 'Weak guesses, which are in the draft. Check each:',
  open: 'Left open, for want of evidence:',
};

/** One line for each column, where JSON.stringify would give one to each part of it. */
function mappingJson(mapping: WrittenMapping): string {
  const inline = (value: unknown): string => JSON.stringify(value, null, 1).replace(/\n */g, ' ');
  const members = (object: object, show: (value: unknown, key: string) => string, indent: string): string =>
    Object.entries(object)
      .filter(([, value]) => value !== undefined && inline(value) !== '{}')
      .map(([key, value]) => `${indent}${JSON.stringify(key)}: ${show(value, key)}`)
      .join(',\n');
  const part = (value: unknown, key: string): string =>
    key === 'columns' || key === 'values' ? `{\n${members(value as object, inline, '    ')}\n  }` : inline(value);
  // An empty combine still says that lines are combined.
  const combine = mapping.combine && inline(mapping.combine) === '{}' ? ',\n  "combine": {}' : '';
  return `{ "mappings": [{\n${members(mapping, part, '  ')}${combine}\n}] }`;
}

/** The mapping, ready to copy, and what is known of each part of it. The doubts come last, where they are seen. */
export function draftText(mapping: WrittenMapping, { origin, guesses }: Draft): string[] {
  if (origin === 'built-in')
    return [
      'This built-in mapping reads it. To change it, copy it into freightlake.json, where it wins:',
      mappingJson(mapping),
    ];
  const name = ({ path }: Guess): string => path.replace(/^columns\./, '');
  const width = Math.max(...guesses.map((guess) => name(guess).length));
  const lists = Object.entries(HEADINGS).flatMap(([strength, heading]) => {
    const lines = guesses
      .filter((guess) => guess.strength === strength)
      .map((guess) => `  ${name(guess).padEnd(width)}  ${guess.reason}`);
    return lines.length > 0 ? [heading, ...lines].join('\n') : [];
  });
  return [mappingJson(mapping), ...lists];
}
