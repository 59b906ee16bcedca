import type { Source, SourceColumn, ValueType } from '../../catalog/sources/source.js';
import { SPACE, fullMatch } from './sql-parts.js';

const whole = (pattern: string): string => `${SPACE}*(?:${pattern})${SPACE}*`;

// NA is Namibia, and NAN is an airport, so both stay.
const NULL_WORD = String.raw`(?i:null|n/a)|NaN|nan|\\N`;
// Excel's errors in any language, and a column too narrow for its number.
const SHEET_ERROR = String.raw`#[¡¿]?\pL[\pL/_.0 ]*[!?]|(?i:#N/[ABD]|#NV|#Н/Д|#GETTING_DATA)|#{3,}`;
// 12E3 may be a true code. A spreadsheet writes the exponent's sign, and Java a point and two digits of it.
const SHORTENED = String.raw`-?\d(?:[.,]\d+)?[eE]\+\d+|-?\d\.\d+[eE]\d\d`;

/** Stands in bronze for the value of an expression that failed on its row. No typed column or id reads it. */
export const FAILED = '#FAILED!';

/** Most ids: it matches none of the above, and nothing that needs trimming. */
const PLAIN = String.raw`[0-9A-MO-Za-mo-z](?:[\w /-]*\w)?|[#Nn][\w-]*\d`;

/** Whether a column is part of its source's key, or names another source's row, as `carrier_id` does. */
export function isIdentifier({ key = [] }: Pick<Source, 'key'>, { name }: SourceColumn): boolean {
  return key.includes(name) || name.endsWith('_id');
}

export const isSheetError = (value: string): string => fullMatch(value, whole(SHEET_ERROR));
export const isShortened = (value: string): string => fullMatch(value, whole(SHORTENED));

/** An id that was there, and is lost. Most ids have none of these marks, which is cheap to see. */
export function isDamagedId(value: string): string {
  const marked = ['#', '+', '.'].map((mark) => `contains(${value}, '${mark}')`).join(' or ');
  return `if(${marked}, ${fullMatch(value, whole(`${SHEET_ERROR}|${SHORTENED}`))}, false)`;
}

/** A word for no value, where an id should be. */
export function isNullId(value: string): string {
  return `if(strlen(${value}) <= 4, ${fullMatch(value, NULL_WORD)}, false)`;
}

/** The `typed` value, or null for text that unrelated rows would share as their id. */
export function idValue(text: string, type: ValueType, typed: string): string {
  if (type !== 'text') return `if(${isDamagedId(text)}, null, ${typed})`;
  return `case when ${fullMatch(text, PLAIN)} then ${text}
    when not ${fullMatch(text, whole(`${NULL_WORD}|${SHEET_ERROR}|${SHORTENED}`))} then ${typed} end`;
}
