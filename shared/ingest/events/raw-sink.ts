import { randomUUID } from 'node:crypto';
import { groupBy } from '../../base/batches.js';
import { prepareLake } from '../../lake/lake-format.js';
import type { Lake } from '../../lake/lake.js';
import type { EventSink, FeedEvent } from './feed.js';

const MILLIS_PER_FILE = 10_000;
const MAX_HELD_EVENTS = 100_000;

/** Drops events into `raw/<source>/` as JSON Lines, a file every ten seconds. */
export async function rawSink(lake: Lake): Promise<EventSink> {
  await prepareLake(lake);
  const feed = randomUUID().slice(0, 6);
  let held: FeedEvent[] = [];
  let drops = 0;
  let droppedAt = performance.now();

  async function drop(): Promise<void> {
    drops++;
    for (const [source, events] of groupBy(held, (event) => event.source)) {
      const lines = events.map(({ body }) => `${body}\n`).join('');
      await lake.storage.write(`raw/${source}/live_${feed}_part${drops}.jsonl`, lines);
    }
    held = [];
    droppedAt = performance.now();
  }

  return {
    name: `raw/ in ${lake.storage.location}`,
    async send(events) {
      held.push(...events);
      if (held.length >= MAX_HELD_EVENTS || performance.now() - droppedAt >= MILLIS_PER_FILE) await drop();
    },
    close: drop,
  };
}
