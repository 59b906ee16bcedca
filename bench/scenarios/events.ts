import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { sum } from '../../shared/base/batches.js';
import { formatCount } from '../../shared/base/words.js';
import { captureBatch, type HubEvent } from '../../shared/ingest/events/captured.js';
import { prepareLake } from '../../shared/lake/lake-format.js';
import { openStorage } from '../../shared/lake/open-storage.js';
import type { Bench } from '../harness.js';

const READINGS = Number(process.env.BENCH_READINGS ?? 1_000_000);
const { extensions } = JSON.parse(readFileSync(new URL('../../host.json', import.meta.url), 'utf8')) as {
  extensions: { eventHubs?: { maxEventBatchSize?: number } };
};
/** A busy hub fills each batch to the host's limit. */
const BATCH_SIZE = extensions.eventHubs?.maxEventBatchSize ?? 100;
const PARTITIONS = 4;

export const description = `fleet events in batches of ${BATCH_SIZE}, from capture to gold on a folder lake`;

/** Stores the files' lines one batch at a time, as the trigger would. Only the storing is timed. */
async function capture(lake: string, hub: string, files: string[]): Promise<{ events: number; seconds: number }> {
  const opened = await openStorage(lake);
  await prepareLake(opened);
  const sent = Array<number>(PARTITIONS).fill(0);
  let [batches, millis] = [0, 0];
  async function store(lines: string[]): Promise<void> {
    const started = performance.now();
    const partition = batches++ % PARTITIONS;
    const [first = 0, enqueuedAt] = [sent[partition], new Date().toISOString()];
    const events = lines.map((line, i): HubEvent => ({
      sequenceNumber: first + i,
      enqueuedAt,
      body: Buffer.from(line),
    }));
    await captureBatch(opened.storage, { hub, partition: String(partition), events });
    sent[partition] = first + lines.length;
    millis += performance.now() - started;
  }
  const held: string[] = [];
  for (const file of files) {
    for await (const line of createInterface(createReadStream(file))) {
      if (held.push(line) === BATCH_SIZE) await store(held.splice(0));
    }
  }
  await store(held);
  return { events: sum(sent), seconds: millis / 1000 };
}

const eventFiles = (sample: string): string[] =>
  ['fleet_events.jsonl', 'truck_telemetry.jsonl'].map((name) => join(sample, name));

export async function run(bench: Bench): Promise<void> {
  const lake = bench.folder('lake');
  const sample = await bench.generate('fleet', { rows: READINGS, days: 30 });
  const { events, seconds } = await capture(lake, 'backlog', eventFiles(sample));
  const rate = (time: number): string =>
    `${time.toFixed(2)} s, ${formatCount(Math.round(events / time))} events a second`;
  bench.report(`Capturing ${formatCount(events)} events`, rate(seconds));

  const loaded = await bench.load(lake, []);
  const { rowsReceived, steps } = loaded.record;
  const intake = steps.find(({ step }) => step === 'intake');
  if (!intake || rowsReceived !== events)
    throw new Error(`${events} events were captured, but ${rowsReceived} reached bronze.`);
  bench.report('From stored batches to bronze', rate(intake.durationMs / 1000));
  bench.report('Both together', rate(seconds + intake.durationMs / 1000));
  bench.report('The whole run, to gold', loaded);

  await bench.cli(['simulate', '--count', '6000', '--rate', '6000', '--lake', lake], {
    FREIGHTLAKE_EVENTS: '',
    FREIGHTLAKE_EVENTS__fullyQualifiedNamespace: '',
  });
  bench.report('6,000 more events, as files, to gold', await bench.load(lake, []));
}
