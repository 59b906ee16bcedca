import { setTimeout as sleep } from 'node:timers/promises';

export interface FeedEvent {
  source: string;
  /** Events with one key keep their order. */
  key: string;
  /** One line of JSON. */
  body: string;
}

/** Where a feed goes. */
export interface EventSink {
  /** For messages. It never holds a secret. */
  name: string;
  send(events: FeedEvent[]): Promise<void>;
  /** Delivers whatever is still held. */
  close(): Promise<void>;
}

export interface Pace {
  /** Events a second. */
  rate: number;
  count?: number;
  seconds?: number;
  signal?: AbortSignal;
}

const MAX_EVENTS_PER_SEND = 5000;

/** Sends a second's events at a time, until the count, the time or the signal ends it. Returns how many it sent. */
export async function playFeed(events: AsyncIterator<FeedEvent>, sink: EventSink, pace: Pace): Promise<number> {
  const { rate, count = Infinity, seconds = Infinity, signal } = pace;
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const total = Math.min(count, rate * seconds);
  let sent = 0;
  while (sent < total) {
    // Only the signal rejects the wait.
    await sleep(Math.max(0, sent / rate - elapsed()) * 1000, undefined, { signal }).catch(() => {});
    if (signal?.aborted || elapsed() >= seconds) break;
    const batch: FeedEvent[] = [];
    while (batch.length < Math.min(rate, MAX_EVENTS_PER_SEND, total - sent)) {
      const next = await events.next();
      if (next.done) break;
      batch.push(next.value);
    }
    if (batch.length === 0) break;
    await sink.send(batch);
    sent += batch.length;
  }
  return sent;
}
