import { UsageError } from '../../../base/errors.js';
import type { Engine } from '../../../catalog/engine.js';
import { memoryFile } from '../../../ingest/landing/local-files.js';
import { identifier } from '../../../lake/sql/text.js';
import { query } from '../../../query/query.js';
import type { Listing, Outcome } from '../layout/edit-protocol.js';
import type { EntryForm } from '../layout/page.js';
import type { DataRow } from '../layout/protocol.js';
import { failure, outcomeOf, problemsOf, runChange, type Change } from './change.js';
import { ROWS_LISTED, listing } from './corrections.js';

async function subjectsWhere(engine: Engine, { sql }: EntryForm, condition: string, text: string): Promise<DataRow[]> {
  const chosen = `from (${sql}) where ${condition} order by rank limit ${ROWS_LISTED + 1}`;
  return (await query<DataRow>(engine, chosen, { parameters: { text } })).rows;
}

export async function subjectListing(engine: Engine, form: EntryForm, search: string): Promise<Listing> {
  const condition = `contains(lower(${identifier(form.subject)}), lower($text))`;
  return listing(form.fields, await subjectsWhere(engine, form, condition, search));
}

/** Loads an entry as a file of one row, which can be withdrawn like any other. */
export async function recordEntry(change: Change, form: EntryForm, values: Record<string, string>): Promise<Outcome> {
  const subject = values[form.subject] ?? '';
  const known = await subjectsWhere(change.engine, form, `${identifier(form.subject)} = $text`, subject);
  if (known.length === 0) throw new UsageError(`The lake has no ${form.subject} "${subject}".`);
  const now = new Date().toISOString();
  const row: Record<string, string | null> = { [form.subject]: subject, [form.stamp]: now };
  for (const { key, label, options, isOptional } of form.inputs) {
    const value = values[key]?.trim() || null;
    if (value === null && !isOptional) throw new UsageError(`Fill in "${label}".`);
    if (value !== null && options && !options.includes(value))
      throw new UsageError(`"${label}" must be one of: ${options.join(', ')}.`);
    row[key] = value;
  }
  const file = memoryFile(`${form.source}_${now.replace(/[:.]/g, '')}.jsonl`, `${JSON.stringify(row)}\n`);
  const record = await runChange(change, { files: [file], source: form.source, isOwn: true });
  const { rejected = 1 } = record.balances.find(({ source }) => source === form.source)?.change ?? {};
  if (rejected > 0) return failure('It was not recorded.', problemsOf(record), ['Look among the rejected rows.']);
  return { ...outcomeOf(`Recorded for ${subject}.`, record), balances: [] };
}
