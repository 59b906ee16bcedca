import type { Command } from 'commander';
import { counted } from '../../shared/base/words.js';
import { withEngine } from '../support/command.js';
import { note } from '../support/terminal.js';

interface Flags {
  full?: boolean;
  force?: boolean;
  loadSample?: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('pull')
    .summary('load the cold-chain tables from PostgreSQL')
    .description(
      'Land what is new, changed or deleted in the PostgreSQL database that FREIGHTLAKE_POSTGRES names, and bring every table up to date.',
    )
    .option('--full', 'read every table whole, to catch rows dated before the overlap')
    .option('--force', 'take deletions even where they are more than half of a table')
    .option('--load-sample', 'first create the tables in an empty database, and fill them with the sample')
    .option('--json', 'print the record of the run as JSON')
    .addHelpText('after', '\nFREIGHTLAKE_POSTGRES is a URL: postgres://user:password@host:5432/database')
    .action(async (flags: Flags, command: Command) => {
      const [{ coldchainDatabase }, { loadSample }, { pull }, { performRun }] = await Promise.all([
        import('../../domains/coldchain/database.js'),
        import('../../shared/ingest/postgres/load-sample.js'),
        import('../../shared/ingest/postgres/pull.js'),
        import('../support/perform-run.js'),
      ]);
      await withEngine(command, async (engine) => {
        if (flags.loadSample)
          note(`Created the tables, with ${counted(await loadSample(engine, coldchainDatabase), 'row')}.`);
        const onWait = (): void => note('A run is at work on this lake. Waiting for it to end.');
        const { tables, warnings } = await pull(engine, coldchainDatabase, {
          full: flags.full,
          force: flags.force,
          onWait,
        });
        for (const warning of warnings) note(`Warning: ${warning}`);
        const rows = tables.reduce((total, table) => total + table.rows, 0);
        const deleted = tables.reduce((total, table) => total + table.deleted, 0);
        const gone = deleted > 0 ? ` and ${counted(deleted, 'deleted one')}` : '';
        note(`Read ${counted(tables.length, 'table')}, and found ${counted(rows, 'new or changed row')}${gone}.`);
        await performRun(engine, { trigger: 'pull', json: flags.json });
      });
    });
}
