import type { Mapping } from '../catalog/settings/reading.js';
import type { Source } from '../catalog/sources/source.js';
import { HeaderMatcher } from './headers.js';
import { snakeCase } from './layout.js';

export type DraftMapping = Pick<Mapping, 'files' | 'source' | 'columns'>;

/** It matches no header, so a draft that still holds it is refused and cannot misread. */
export const PLACEHOLDER = '<your header>';

/** `TMS_2026-01-02.csv` gives `TMS_*.csv`. Characters with a meaning in a pattern become `?`. */
function patternFor(fileName: string): string {
  return fileName.replace(/[*?[\](){}!+@|\\"^$]/g, '?').replace(/\d(?:[-_.]?\d)*/g, '*');
}

function hasEveryWord(header: string, column: string): boolean {
  const words = snakeCase(header).split('_');
  return column.split('_').every((word) => words.includes(word));
}

/**
 * A mapping to fill in. It names each required column that the header lacks, and proposes a header only where just
 * one holds every word of a column's name.
 */
export function draftMapping(fileName: string, header: readonly string[], source: Source): DraftMapping {
  const matcher = HeaderMatcher.of(source);
  const matched = matcher.match(header);
  const spare = header.filter((name) => matcher.claimsOf(name).length === 0);
  const columns = source.columns.flatMap(({ name, required }) => {
    if (matched.has(name)) return [];
    const likely = spare.filter((each) => hasEveryWord(each, name));
    const proposal = likely.length === 1 ? likely[0] : required && PLACEHOLDER;
    return proposal ? [[name, proposal] as const] : [];
  });
  return { files: patternFor(fileName), source: source.name, columns: Object.fromEntries(columns) };
}
