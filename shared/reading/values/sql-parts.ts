import { plainStatus } from '../../lake/sql/plain-form.js';
import { literal } from '../../lake/sql/text.js';

/** What counts as white space around a value, as a class of a regular expression. */
export const SPACE = String.raw`[\s\pZ\x{feff}\x{200b}\x00]`;

const NULL_WORDS = ['', 'null', 'n/a', '#n/a', 'nan'];

/** SQL's missing `let`. DuckDB shares no subexpression inside a CASE, so a repeated one would run again. */
export function bind(name: string, value: string, body: string): string {
  return `list_transform([${value}], lambda ${name}: ${body})[1]`;
}

/** DuckDB turns a long IN into a join, which runs for every row even in an unused column or branch. */
export function isOneOf(value: string, texts: readonly string[]): string {
  return `list_contains([${texts.map(literal).join(', ')}], ${value})`;
}

export function fullMatch(value: string, pattern: string): string {
  return `regexp_full_match(${value}, ${literal(pattern)})`;
}

/** A struct of the pattern's groups, in order. All are empty where the text as a whole does not match. */
export function groups(value: string, pattern: string, names: readonly string[]): string {
  return `regexp_extract(${value}, ${literal(`^${pattern}$`)}, [${names.map(literal).join(', ')}])`;
}

export function trimmed(value: string): string {
  return `regexp_replace(${value}, ${literal(`^${SPACE}+|${SPACE}+$`)}, '', 'g')`;
}

/**
 * Trimmed, null if empty, and with one spelling for each accent, since macOS has its own. Most values are plain ASCII
 * without outer spaces, which is cheap to see.
 */
export function textSql(value: string): string {
  return `case when ${fullMatch(value, '[!-~](?:[ -~]*[!-~])?')} then ${value}
    else nfc_normalize(nullif(${trimmed(value)}, '')) end`;
}

/** As textSql, at plain width and without a full stop after it. */
export function statusSql(value: string): string {
  return `case when ${fullMatch(value, String.raw`\w(?:[ -~]*\w)?`)} then ${value}
    else ${bind('status', textSql(value), plainStatus('status'))} end`;
}

export function isNullWord(value: string): string {
  return isOneOf(`lower(${trimmed(value)})`, NULL_WORDS);
}
