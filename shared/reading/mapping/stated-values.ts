import { RefusedFileError } from '../../base/errors.js';
import type { FileRules } from '../../catalog/settings/reading.js';
import { headersOf, partOf, regexOf } from '../../catalog/sources/mapping.js';
import { zoneFrom } from './stated-zone.js';

/** What a mapping finds in a file's name and above its rows. A pattern that does not match has no entry. */
export interface StatedValues {
  /** By column. */
  values?: Record<string, string>;
  /** The text that names a unit, by the pattern that found it. */
  units?: Record<string, string>;
  timeZone?: string;
}

function firstGroup(pattern: string, texts: readonly string[]): string | undefined {
  const regex = regexOf(pattern);
  return texts.map((text) => regex.exec(text)?.[1]).find((group) => group !== undefined);
}

function found(entries: [string, string | undefined][]): Record<string, string> | undefined {
  const kept = entries.filter((entry): entry is [string, string] => entry[1] !== undefined);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

function zoneIn(pattern: string, preamble: readonly string[]): string | undefined {
  const text = firstGroup(pattern, preamble)?.trim();
  const zone = text && zoneFrom(text);
  if (zone !== undefined || text === undefined) return zone || undefined;
  throw new RefusedFileError(
    `The file's time zone, ${JSON.stringify(text.slice(0, 40))}, is no offset or clear name of a zone. ` +
      "Set the mapping's timeZone to an IANA zone, such as Asia/Kolkata.",
  );
}

/** `preamble` gives that text in each way that it can be spelt. */
export function statedValues(rules: FileRules, fileName: string, preamble: () => string[]): StatedValues | undefined {
  const forms = Object.entries(rules.columns);
  const values = forms.map(([column, form]): [string, string | undefined] => {
    const [inName, above] = [partOf(form, 'fileName'), partOf(form, 'preamble')];
    // `files` ignores case, so this pattern must not fail on it.
    const anyCase = `(?i)${inName?.replace(/^\(\?i\)/, '')}`;
    if (inName) return [column, firstGroup(inName, [fileName]) ?? firstGroup(anyCase, [fileName])];
    return [column, above && firstGroup(above, preamble())];
  });
  const units = forms
    .flatMap(([, form]) => [partOf(form, 'unit'), ...headersOf(form).map(({ unit }) => unit)])
    .filter((unit) => typeof unit === 'object')
    .map(({ preamble: pattern }): [string, string | undefined] => [pattern, firstGroup(pattern, preamble())]);
  const stated = {
    values: found(values),
    units: found(units),
    timeZone: rules.zonePattern && zoneIn(rules.zonePattern, preamble()),
  };
  return Object.values(stated).some(Boolean) ? stated : undefined;
}
