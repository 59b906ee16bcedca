import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { compareText } from '../../lake/storage/paths.js';
import type { Storage, StoredFile } from '../../lake/storage/storage.js';

/*
 * A captured batch is one file: a line of JSON that describes its events, then their bodies, untouched and end to end.
 * Capturing never looks inside a body, so no event can fail it.
 */

const BATCHES = 'control/events/batches';

export interface HubEvent {
  sequenceNumber: number;
  /** ISO 8601, in UTC. */
  enqueuedAt: string;
  body: Buffer;
}

export interface EventBatch {
  hub: string;
  partition: string;
  events: HubEvent[];
}

interface Index extends Omit<EventBatch, 'events'> {
  events: [sequenceNumber: number, enqueuedAt: string, bytes: number][];
}

const folderName = (name: string): string => name.replace(/[^\w-]/g, '_');

/** Once this resolves, the batch will reach bronze. Storing the same events again does no harm. */
export async function captureBatch(storage: Storage, { hub, partition, events }: EventBatch): Promise<void> {
  const [first] = events;
  if (!first) return;
  const index: Index = {
    hub,
    partition,
    events: events.map(({ sequenceNumber, enqueuedAt, body }) => [sequenceNumber, enqueuedAt, body.length]),
  };
  const name = [first.enqueuedAt.replace(/\D/g, ''), String(first.sequenceNumber).padStart(16, '0'), randomUUID()];
  await storage.write(
    `${BATCHES}/${folderName(hub)}/${folderName(partition)}/${name.join('-')}.batch`,
    Buffer.concat([Buffer.from(`${JSON.stringify(index)}\n`), ...events.map(({ body }) => body)]),
  );
}

/** Undefined for a file that `captureBatch` did not write, or that was damaged since. */
export function decodeBatch(bytes: Buffer): EventBatch | undefined {
  try {
    let end = bytes.indexOf('\n') + 1;
    const index = JSON.parse(bytes.toString('utf8', 0, end)) as Index;
    const events = index.events.map(([sequenceNumber, enqueuedAt, size]) => ({
      sequenceNumber,
      enqueuedAt,
      body: bytes.subarray(end, (end += size)),
    }));
    return end === bytes.length ? { ...index, events } : undefined;
  } catch {
    return undefined;
  }
}

/** The batches that no run has gathered yet, in the order that the hub took them. */
export async function waitingBatches(storage: Storage): Promise<StoredFile[]> {
  return (await storage.list(BATCHES)).sort((a, b) => compareText(posix.basename(a.path), posix.basename(b.path)));
}
