import type { Command } from 'commander';
import { counted } from '../../shared/base/words.js';
import type { EventSink, Pace } from '../../shared/ingest/events/feed.js';
import { hubSettings } from '../../shared/ingest/events/hub-settings.js';
import type { Lake } from '../../shared/lake/lake.js';
import { wholeNumber, withEngine } from '../support/command.js';
import { note, print } from '../support/terminal.js';

interface Options {
  rate: number;
  count?: number;
  duration?: number;
  seed: number;
}

const DEFAULT_SECONDS = 60;

async function play(lake: Lake, sink: EventSink, seed: number, pace: Pace): Promise<number> {
  const [{ playFeed }, { liveFeed }] = await Promise.all([
    import('../../shared/ingest/events/feed.js'),
    import('../../domains/fleet/live-feed.js'),
  ]);
  const interrupted = new AbortController();
  const interrupt = (): void => interrupted.abort();
  process.once('SIGINT', interrupt);
  try {
    return await lake.database.withSession((session) =>
      playFeed(liveFeed(session, seed, pace.rate), sink, { ...pace, signal: interrupted.signal }),
    );
  } finally {
    process.off('SIGINT', interrupt);
    await sink.close();
  }
}

export function register(program: Command): void {
  program
    .command('simulate')
    .summary('send a live feed of fleet events')
    .description(
      'Send invented deliveries and truck readings to the Event Hub that FREIGHTLAKE_EVENTS names, ' +
        "or without one into the lake's raw/. Ctrl+C stops it early.",
    )
    .option('--rate <n>', 'events a second', wholeNumber(1), 50)
    .option(
      '--duration <seconds>',
      `stop after this long (default: ${DEFAULT_SECONDS}, without --count)`,
      wholeNumber(1),
    )
    .option('--count <n>', 'stop after this many events', wholeNumber(1))
    .option('--seed <n>', 'which trips', wholeNumber(0), 42)
    .action(({ rate, count, duration, seed }: Options, command: Command) =>
      withEngine(command, async ({ lake, env }) => {
        const hub = hubSettings(env);
        const sink = hub
          ? await (await import('../../shared/ingest/events/hub-sink.js')).hubSink(hub)
          : await (await import('../../shared/ingest/events/raw-sink.js')).rawSink(lake);
        note(`Sending ${counted(rate, 'event')} a second to ${sink.name}. Ctrl+C stops it.`);
        const seconds = duration ?? (count === undefined ? DEFAULT_SECONDS : undefined);
        const sent = await play(lake, sink, seed, { rate, count, seconds });
        print(`Sent ${counted(sent, 'event')} to ${sink.name}.${hub ? '' : ' "freightlake run" loads them.'}`);
      }),
    );
}
