import type { Engine } from '../../catalog/engine.js';
import { EventReader, type EventRecord } from '../../ingest/events/event-records.js';
import { land } from '../../ingest/landing/landing.js';
import { memoryFile } from '../../ingest/landing/local-files.js';
import { groupBy } from '../../base/batches.js';
import { REPLAY_OF } from '../../ingest/replays/copies.js';
import type { Correction } from '../../ingest/replays/corrections.js';
import type { RejectedRecord } from './records.js';

export interface Resent {
  /** The names of the files that were landed. */
  names: string[];
  /** Why each event that is still no good stays a dead letter, by its record's id. */
  faults: Map<string, string>;
}

async function bodyOf({ lake }: Engine, { cells, changed, original }: Correction<RejectedRecord>): Promise<Buffer> {
  const isEncoded = cells.body_base64 && (!cells.body || changed.some(({ name }) => name === 'body_base64'));
  if (isEncoded) return Buffer.from(cells.body_base64 ?? '', 'base64');
  // The path is the stored one, since a sheet must not choose which of the lake's files is read.
  const path = original.cells.body_path;
  return (!cells.body && path && (await lake.storage.read(path))) || Buffer.from(cells.body ?? '');
}

/** Reads dead letters as events again, corrected or under today's sources and limits, and lands those that fit now. */
export async function resendDeadLetters(
  engine: Engine,
  letters: readonly Correction<RejectedRecord>[],
): Promise<Resent> {
  const reader = new EventReader(engine.catalog.sources, engine.settings.limits);
  const resent: Resent = { names: [], faults: new Map() };
  const records: (EventRecord & { id: string })[] = [];
  for (const letter of letters) {
    const id = letter.original.record.record_id;
    const read = reader.read(await bodyOf(engine, letter), `"${REPLAY_OF}":${JSON.stringify(id)}`);
    if ('reason' in read) resent.faults.set(id, read.detail.replace(/^T/, 't').replace(/\.$/, ''));
    else records.push(...read.map((record) => ({ ...record, id })));
  }
  // A date that could be read in two ways gets a whole file refused, so such an event goes alone.
  for (const group of groupBy(records, ({ source, isDoubtful, id }) => `${source}/${isDoubtful && id}`).values()) {
    const source = group[0]?.source;
    const name = `replay_${source}_events.jsonl`;
    await land(engine, { files: [memoryFile(name, group.map(({ line }) => `${line}\n`).join(''))], source });
    resent.names.push(name);
  }
  return resent;
}
