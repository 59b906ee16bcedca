import type { ColumnForm } from '../../catalog/sources/mapping.js';
import { quoteAll } from '../headers.js';
import { looksLikeDate } from '../values/looks.js';
import type { Choice, Choices } from './assign.js';
import type { Field } from './field.js';
import { guessOf, percent, type Guess } from './guess.js';
import type { Target } from './targets.js';
import { measured } from './units.js';
import { wordsOf } from './words.js';

/** It matches no header, so a draft that still holds it is refused and cannot misread. */
export const PLACEHOLDER = '<your header>';

/** A few rows without a required value are better rejected than made up. */
const MOST_MISSING = 0.05;

export interface FileFacts {
  name: string;
  fields: Field[];
  above: string[];
  choices: Choices;
}

/** Without a form, the column needs no entry in the mapping. */
export interface DraftedColumn {
  form?: ColumnForm;
  guess: Guess;
}

/** A required date that many rows lack is taken from the next best columns, so that those rows still count. */
function withFallbacks(
  { target, field, others }: Choice,
  { choices }: FileFacts,
): { form: ColumnForm; doubt: string } | undefined {
  const lacking = (fields: readonly Field[]): number =>
    field.values.filter((_, row) => !fields.some(({ values }) => looksLikeDate(values[row] ?? ''))).length /
    field.values.length;
  const used = [field];
  const missing = lacking(used);
  for (const other of [...others, choices.get(target.words.fallback ?? '')])
    if (other?.field.how.sql && lacking(used) > MOST_MISSING && lacking([...used, other.field]) < lacking(used))
      used.push(other.field);
  if (used.length === 1 || !field.how.sql) return undefined;
  const rest = quoteAll(used.slice(1).map(({ label }) => label));
  return {
    form: { sql: `coalesce(${used.map(({ how }) => `as_date(${how.sql})`).join(', ')})` },
    doubt: `${percent(missing)} of the rows have no date there. They take ${rest}, and would otherwise be rejected.`,
  };
}

function fromField(choice: Choice, file: FileFacts): DraftedColumn {
  const { target, field, isOwnName } = choice;
  const { name, type, unit, required } = target.column;
  const [reasons, doubts] = [[choice.reason, field.how.note], [...choice.doubts]];
  let { form } = field.how;
  if (type === 'instant' && field.how.withClock) form = { sql: field.how.withClock };
  if (unit) {
    const found = measured(field, file.fields, file.above, unit);
    form = found.form;
    reasons.push(found.reason);
    doubts.push(...found.doubts);
  }
  const filled = type === 'date' && required === 'value' ? withFallbacks(choice, file) : undefined;
  if (filled) {
    form = filled.form;
    doubts.push(filled.doubt);
  }
  const guess = guessOf(`columns.${name}`, reasons.filter(Boolean).join(' '), doubts);
  return { form: isOwnName && form === field.label ? undefined : form, guess };
}

function workedOut({ name, words }: Target, { choices }: FileFacts): DraftedColumn | undefined {
  for (const { sql, why, sure } of words.otherwise) {
    const inputs = [...sql.matchAll(/\{([a-z_]+)\}/g)].map(([, input = '']) => choices.get(input));
    if (!inputs.every((input): input is Choice => !!input?.field.how.sql)) continue;
    const filled = sql.replace(/\{([a-z_]+)\}/g, (_, input: string) => {
      const { field, target } = choices.get(input) as Choice;
      return (target.column.type === 'instant' && field.how.withClock) || (field.how.sql ?? '');
    });
    const reason = `It is worked out from ${quoteAll([...new Set(inputs.map(({ field }) => field.label))])}.`;
    const isSure = sure && inputs.every(({ doubts }) => doubts.length === 0);
    return {
      form: { sql: filled },
      guess: isSure ? guessOf(`columns.${name}`, `${reason} ${why}`) : guessOf(`columns.${name}`, reason, [why]),
    };
  }
  return undefined;
}

/** A value that holds for the whole file, from its name or another column's header. */
function stated(target: Target, { name: fileName, choices }: FileFacts): DraftedColumn | undefined {
  const { name, words, column } = target;
  const known = (text: string): string | undefined =>
    text.split(/[^\p{L}\d]+/u).find((word) => wordsOf(word).length > 0 && target.meaningOf(word)?.isExact);
  const header = choices.get(words.inHeaderOf ?? '')?.field.label ?? '';
  const inHeader = known(header);
  if (inHeader)
    return {
      form: { value: inHeader.toUpperCase() },
      guess: guessOf(`columns.${name}`, `${quoteAll([header])} names it.`),
    };
  if (!words.statedIn.includes('fileName')) return undefined;

  const inName = known(fileName);
  const guess = guessOf(`columns.${name}`, 'No column holds it.', [`It is taken from the file's name.`]);
  if (inName) return { form: { value: inName.toUpperCase() }, guess };
  // Up to a date, which would make each download another thing.
  return column.required
    ? { form: { fileName: String.raw`^(.+?)(?:[-_ ]+(?:19|20)\d\d[-_.]?\d\d.*)?\.\w+(?:\.gz)?$` }, guess }
    : undefined;
}

/** Undefined for an optional column of which the file has no trace. */
export function draftColumn(target: Target, file: FileFacts): DraftedColumn | undefined {
  const choice = file.choices.get(target.name);
  const found = choice ? fromField(choice, file) : (workedOut(target, file) ?? stated(target, file));
  if (found || !target.column.required) return found;
  const reason = `It is required, and nothing in the file points to it. Put its header in place of ${PLACEHOLDER}.`;
  return { form: PLACEHOLDER, guess: { path: `columns.${target.name}`, strength: 'open', reason } };
}
