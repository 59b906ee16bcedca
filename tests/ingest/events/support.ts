import type { Engine } from '../../../shared/catalog/engine.js';
import { captureBatch } from '../../../shared/ingest/events/captured.js';
import { readTickets } from '../../../shared/ingest/landing/landing.js';
import { originalPath } from '../../../shared/ingest/landing/originals.js';

type Body = string | Buffer | object;

/** Captures consecutive events, each enqueued as many seconds into 2026 as its sequence number says. */
export function capture({ lake }: Engine, partition: string, first: number, bodies: Body[], hub = 'telemetry') {
  const events = bodies.map((body, i) => ({
    sequenceNumber: first + i,
    enqueuedAt: new Date(Date.UTC(2026, 0, 1, 0, 0, first + i)).toISOString(),
    body: Buffer.from(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body)),
  }));
  return captureBatch(lake.storage, { hub, partition, events });
}

/** The lines of each landed file. As in the intake, the same bytes count once. */
export async function landedFiles({ lake: { storage } }: Engine) {
  const checksums = new Set((await readTickets(storage)).flatMap(({ files }) => files.map((file) => file.checksum!)));
  const contents = await Promise.all([...checksums].map((checksum) => storage.read(originalPath(checksum))));
  return contents.map((bytes) => bytes!.toString().trim().split('\n'));
}

/** `hub/partition/sequence` of each landed event, sorted. */
export async function landedEvents(engine: Engine) {
  const records = (await landedFiles(engine)).flat().map((line) => JSON.parse(line));
  return records.map((r) => `${r.eventhub_name}/${r.eventhub_partition}/${r.eventhub_sequence_number}`).sort();
}
