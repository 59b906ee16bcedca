import { counted } from '../../../base/words.js';
import type { Engine } from '../../../catalog/engine.js';
import { findOriginals } from '../../../ingest/replays/rejected-rows.js';
import { listFiles } from '../../../operate/corrections/files.js';
import { withdrawFiles } from '../../../operate/corrections/withdraw.js';
import { findRejects } from '../../../operate/rejects/records.js';
import { replayRejects } from '../../../operate/rejects/replay.js';
import type { Conventions } from '../../../reading/conventions.js';
import type { RunRecord } from '../../../steps/run-record.js';
import type { Listing, Outcome, RejectedRow } from '../layout/edit-protocol.js';
import { count, instant, text } from '../layout/fields.js';
import type { DataRow, Field } from '../layout/protocol.js';
import { NotFoundError } from '../request.js';
import { failure, onWaitOf, outcomeOf, runChange, type Change } from './change.js';

export const ROWS_LISTED = 200;

const TONES: Record<string, string> = { loaded: 'good', withdrawn: 'warn', refused: 'bad' };

export function listing(fields: Field[], rows: DataRow[]): Listing {
  return { fields, rows: rows.slice(0, ROWS_LISTED), isCut: rows.length > ROWS_LISTED };
}

export async function fileListing(engine: Engine, search: string): Promise<Listing> {
  const files = (await listFiles(engine)).filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  return listing(
    [
      text('name', 'File'),
      text('state', 'State', { tone: 'tone' }),
      text('source', 'Source'),
      count('rows', 'Rows'),
      instant('time', 'Came'),
      text('message', 'Note'),
    ],
    files.toReversed().map((file) => ({ ...file, tone: TONES[file.state] ?? null })),
  );
}

export async function withdrawFile(change: Change, id: number, undo: boolean): Promise<Outcome> {
  const { changed, unchanged } = await withdrawFiles(change.engine, [id], { undo, onWait: onWaitOf(change) });
  const sentences = [
    ...changed.map(
      ({ name, rows, source }) =>
        `${undo ? 'Put back' : 'Withdrew'} ${name}, with ${counted(rows, 'row')} of ${source}.`,
    ),
    ...unchanged.map(({ name }) => `${name} ${undo ? 'is not withdrawn' : 'was withdrawn already'}.`),
  ];
  return outcomeOf(sentences.join(' '), await runChange(change));
}

export async function rejectListing(engine: Engine, search: string): Promise<Listing> {
  const records = await findRejects(engine, { search, keptOutOnly: true }, ROWS_LISTED + 1);
  return listing(
    [
      text('place', 'Row'),
      text('source_table', 'Source'),
      text('rejection_detail', 'What is wrong'),
      text('rejection_reason', 'Reason'),
    ],
    records.map((record) => ({
      ...record,
      raw_payload: null,
      place: `${record.source_file}, data row ${record.source_row}`,
    })),
  );
}

export async function rejectedRow(engine: Engine, id: string): Promise<RejectedRow> {
  const [original] = await findOriginals(engine, await findRejects(engine, { ids: [id] }));
  if (!original) throw new NotFoundError('Bronze no longer holds this row.');
  const { source, cells, raw, reading } = original;
  const { units } = JSON.parse(reading ?? '{}') as Conventions;
  return {
    raw,
    cells: source.columns
      .filter(({ name, implicit }) => !implicit || cells[name] !== null)
      .map(({ name, required }) => ({
        name,
        text: cells[name] ?? '',
        unit: units?.[name],
        isRequired: required === 'value',
      })),
  };
}

export async function replayRow(change: Change, id: string, edited: Record<string, string>): Promise<Outcome> {
  const cells = Object.fromEntries(Object.entries(edited).map(([name, cell]) => [name, cell || null]));
  const runs: RunRecord[] = [];
  const { skipped, corrected, spliced, rejectedAgain } = await replayRejects(change.engine, {
    sheet: new Map([[id, cells]]),
    onWait: onWaitOf(change),
    run: async () => runs.push(await runChange(change)),
  });
  const [record] = runs;
  if (!record || corrected.length + spliced.length === 0) {
    const reasons = skipped.map(({ why }) => `It stays rejected: ${why}.`);
    return failure('The row was not replayed.', reasons);
  }
  if (rejectedAgain.length === 0) return outcomeOf('The row is loaded.', record);
  const reasons = rejectedAgain.map((again) => again.rejection_detail);
  return { ...outcomeOf('The corrected row was read, but breaks a rule in its turn.', record), warnings: reasons };
}
