import type { EventHubProducerClient } from '@azure/event-hubs';
import { groupBy } from '../../base/batches.js';
import { UsageError, messageOf } from '../../base/errors.js';
import { fingerprint } from '../../base/hash.js';
import type { EventSink, FeedEvent } from './feed.js';
import { EVENTS_CONNECTION, type HubSettings } from './hub-settings.js';

/** The SDK's own would keep someone at a terminal waiting for minutes on a hub that cannot be reached. */
const CLIENT_OPTIONS = { retryOptions: { maxRetries: 3, retryDelayInMs: 1000 } };
/** A hub's batch has one partition key, so keys are pooled to keep the batches few. A hub seldom has more partitions. */
const PARTITION_KEYS = 32;

async function openProducer({ name, connection }: HubSettings): Promise<EventHubProducerClient> {
  const { EventHubProducerClient } = await import('@azure/event-hubs');
  if ('namespace' in connection) {
    const { DefaultAzureCredential } = await import('@azure/identity');
    return new EventHubProducerClient(connection.namespace, name, new DefaultAzureCredential(), CLIENT_OPTIONS);
  }
  try {
    return new EventHubProducerClient(connection.connectionString, name, CLIENT_OPTIONS);
  } catch {
    // The SDK's message may quote the string, key and all.
    throw new UsageError(`${EVENTS_CONNECTION} is not an Event Hubs connection string, which starts "Endpoint=sb://".`);
  }
}

async function sendInOrder(producer: EventHubProducerClient, partitionKey: string, events: FeedEvent[]): Promise<void> {
  let batch = await producer.createBatch({ partitionKey });
  for (const { body } of events) {
    // A string would be sent as a JSON string, in quotes.
    const event = { body: Buffer.from(body), contentType: 'application/json' };
    if (batch.tryAdd(event)) continue;
    await producer.sendBatch(batch);
    batch = await producer.createBatch({ partitionKey });
    if (!batch.tryAdd(event)) throw new Error(`An event of ${event.body.length} bytes is more than the hub takes.`);
  }
  await producer.sendBatch(batch);
}

export async function hubSink(hub: HubSettings): Promise<EventSink> {
  const producer = await openProducer(hub);
  const name = `the Event Hub ${hub.name} at ${producer.fullyQualifiedNamespace}`;
  return {
    name,
    async send(events) {
      const byKey = groupBy(events, ({ key }) => String(fingerprint(key) % PARTITION_KEYS));
      const results = await Promise.allSettled([...byKey].map(([key, own]) => sendInOrder(producer, key, own)));
      const cause: unknown = results.find((result) => result.status === 'rejected')?.reason;
      if (cause === undefined) return;
      // After several tries the SDK throws all their errors in one, which has no message.
      const last: unknown = cause instanceof AggregateError ? cause.errors.at(-1) : cause;
      throw new Error(`Could not send to ${name}: ${messageOf(last)}`, { cause });
    },
    close: () => producer.close(),
  };
}
