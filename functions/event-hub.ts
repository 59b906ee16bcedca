import { app, type EventHubFunctionOptions, type InvocationContext } from '@azure/functions';
import { z } from 'zod';
import { UsageError } from '../shared/base/errors.js';
import { captureBatch, waitingBatches, type EventBatch } from '../shared/ingest/events/captured.js';
import { EVENTS_CONNECTION, hubSettings } from '../shared/ingest/events/hub-settings.js';
import { prepareLake } from '../shared/lake/lake-format.js';
import { appStorage } from './host/app-lake.js';
import { logLine } from './host/log.js';
import { DURABLE_CLIENT, requestRun } from './run/request-run.js';

/** Some versions of the Node worker hand over a 64-bit number as its two signed halves. */
const halves = z.object({ low: z.int(), high: z.int() }).transform(({ low, high }) => high * 2 ** 32 + (low >>> 0));

const batchMetadata = z.object({
  partitionContext: z.object({ partitionId: z.coerce.string() }),
  sequenceNumberArray: z.array(z.union([halves, z.coerce.number()]).pipe(z.int())),
  enqueuedTimeUtcArray: z.array(z.string()),
});

/** Some hosts hand over text, or even parsed JSON, though asked for bytes. */
function bytesOf(message: unknown): Buffer {
  if (message instanceof Uint8Array) return Buffer.from(message.buffer, message.byteOffset, message.length);
  return Buffer.from(typeof message === 'string' ? message : (JSON.stringify(message) ?? ''));
}

/** The host writes these times without their zone. */
function utcTime(time: string): string {
  return new Date(/(?:Z|[+-]\d\d:\d\d)$/.test(time) ? time : `${time}Z`).toISOString();
}

/** Throws where events cannot be told apart. That holds the partition, which is better than losing or doubling them. */
function batchOf(hub: string, messages: unknown[], context: InvocationContext): EventBatch {
  const { partitionContext, sequenceNumberArray, enqueuedTimeUtcArray } = batchMetadata.parse(context.triggerMetadata);
  const events = messages.map((message, i) => {
    const [sequenceNumber, enqueued] = [sequenceNumberArray[i], enqueuedTimeUtcArray[i]];
    if (sequenceNumber === undefined || enqueued === undefined)
      throw new Error(`The host described fewer events than the ${messages.length} that it delivered.`);
    return { sequenceNumber, enqueuedAt: utcTime(enqueued), body: bytesOf(message) };
  });
  return { hub, partition: partitionContext.partitionId, events };
}

/** Each run costs storage operations however few its events, so waiting longer is cheaper. */
function minutesBetweenLoads(env: NodeJS.ProcessEnv): number {
  const minutes = Number(env.FREIGHTLAKE_EVENT_MINUTES || 1);
  if (Number.isInteger(minutes) && minutes >= 1 && minutes <= 60) return minutes;
  throw new UsageError('FREIGHTLAKE_EVENT_MINUTES must be a whole number of minutes from 1 to 60.');
}

/** Without a hub in the settings, it registers nothing. */
export function registerEventHub(env: NodeJS.ProcessEnv = process.env): void {
  const hub = hubSettings(env);
  if (!hub) return;
  let isLakePrepared = false;

  const capture: EventHubFunctionOptions & { dataType: 'binary' } = {
    connection: EVENTS_CONNECTION,
    eventHubName: hub.name,
    consumerGroup: hub.consumerGroup,
    cardinality: 'many',
    // Otherwise the library parses each body, and one that is not JSON fails the batch before the handler runs.
    dataType: 'binary',
    // The host checkpoints even a failed batch. Only a retry that never gives up keeps it from passing unsaved events.
    retry: {
      strategy: 'exponentialBackoff',
      maxRetryCount: -1,
      minimumInterval: { seconds: 1 },
      maximumInterval: { seconds: 60 },
    },
    async handler(messages, context) {
      const batch = batchOf(hub.name, Array.isArray(messages) ? messages : [messages], context);
      const lake = await appStorage();
      if (!isLakePrepared) await prepareLake(lake);
      isLakePrepared = true;
      await captureBatch(lake.storage, batch);
      const { partition, events } = batch;
      context.log(logLine('events_captured', { partition, first: events[0]?.sequenceNumber, events: events.length }));
    },
  };
  app.eventHub('captureEvents', capture);

  // A run for each batch would make a table version for each batch.
  app.timer('loadEvents', {
    ...DURABLE_CLIENT,
    schedule: '30 * * * * *',
    useMonitor: false,
    async handler(_timer, context) {
      const waitMs = (minutesBetweenLoads(env) - 1) * 60_000;
      const batches = await waitingBatches((await appStorage()).storage);
      const isDue = batches.some(({ modifiedAt }) => waitMs === 0 || Date.now() - modifiedAt >= waitMs);
      if (isDue) await requestRun(context, 'events', { batches: batches.length });
    },
  });
}
