import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import type { Engine } from '../../shared/catalog/engine.js';
import type { LocalFile } from '../../shared/ingest/landing/local-files.js';
import { withEngine } from '../support/command.js';
import { note, print } from '../support/terminal.js';

const SEED = 42;

/** Files never leave a lake, so sample rows mixed into real ones would spoil its figures for good. */
async function checkNoOtherData(engine: Engine, samples: readonly LocalFile[]): Promise<void> {
  const [{ queryLog }, { digest }] = await Promise.all([
    import('../../shared/ingest/intake/file-log.js'),
    import('../../shared/ingest/landing/originals.js'),
  ]);
  const loaded = await queryLog<{ checksum: string }>(
    engine,
    `select distinct checksum from file_log where status = 'LOADED'`,
  );
  const others = new Set(loaded.map((entry) => entry.checksum));
  for (const file of others.size > 0 ? samples : []) others.delete((await digest(await file.open())).checksum);
  if (others.size > 0 && others.size === loaded.length) {
    throw new UsageError(
      `The lake at ${engine.lake.storage.location} holds other data. Give the demo its own: --lake demo-lake`,
    );
  }
}

async function printHeadlines(engine: Engine): Promise<void> {
  const { query } = await import('../../shared/query/query.js');
  for (const { title, headline } of engine.catalog.domainsInUse) {
    const [figures = {}] = (await query(engine, headline)).rows;
    print(`\n${title}`);
    for (const [label, value] of Object.entries(figures)) {
      const text =
        typeof value === 'number' ? value.toLocaleString('en-US', { maximumFractionDigits: 2 }) : String(value ?? '');
      print(`  ${label.padEnd(34)}${text.padStart(16)}`);
    }
  }
}

export function register(program: Command): void {
  program
    .command('demo')
    .description("generate every domain's sample, load it, and print the headline figures")
    .action((_flags: object, command: Command) =>
      withEngine(command, async (engine) => {
        const [{ writeSample }, { findLocalFiles }, { performRun }] = await Promise.all([
          import('../../shared/catalog/samples.js'),
          import('../../shared/ingest/landing/local-files.js'),
          import('../support/perform-run.js'),
        ]);
        const folder = await mkdtemp(join(tmpdir(), 'freightlake-demo-'));
        try {
          note(`Generating samples and loading them into ${engine.lake.storage.location}`);
          for (const domain of engine.catalog.domainsInUse) {
            await writeSample(engine.lake.database, domain, { out: join(folder, `${domain.name}-sample`), seed: SEED });
          }
          const files = await findLocalFiles([folder]);
          await checkNoOtherData(engine, files);
          if ((await performRun(engine, { landing: { files } })).status === 'failed') return;
        } finally {
          await rm(folder, { recursive: true, force: true });
        }
        await printHeadlines(engine);
        const { lake } = command.optsWithGlobals<{ lake?: string }>();
        const flag = lake ? ` --lake "${lake}"` : '';
        print(`\nOpen the dashboard:  npx freightlake serve${flag}`);
        print(`Ask a question:      npx freightlake query "select * from gold.carrier_scorecard"${flag}`);
      }),
    );
}
