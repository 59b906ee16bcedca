import type { Command } from 'commander';
import { counted } from '../../shared/base/words.js';
import { withEngine } from '../command.js';
import { note } from '../terminal.js';

interface Flags {
  full?: boolean;
  loadSample?: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('pull')
    .summary('load the cold-chain tables from PostgreSQL')
    .description(
      'Land what is new or changed in the PostgreSQL database that FREIGHTLAKE_POSTGRES names, and bring every table up to date.',
    )
    .option('--full', 'read every table whole, to catch rows dated before the overlap')
    .option('--load-sample', 'first create the tables in an empty database, and fill them with the sample')
    .option('--json', 'print the record of the run as JSON')
    .addHelpText('after', '\nFREIGHTLAKE_POSTGRES is a URL: postgres://user:password@host:5432/database')
    .action(async (flags: Flags, command: Command) => {
      const [{ coldchainDatabase }, { loadSample }, { pull }, { performRun }] = await Promise.all([
        import('../../domains/coldchain/database.js'),
        import('../../shared/ingest/postgres/load-sample.js'),
        import('../../shared/ingest/postgres/pull.js'),
        import('../perform-run.js'),
      ]);
      await withEngine(command, async (engine) => {
        if (flags.loadSample)
          note(`Created the tables, with ${counted(await loadSample(engine, coldchainDatabase), 'row')}.`);
        const onWait = (): void => note('A run is at work on this lake. Waiting for it to end.');
        const { tables, warnings } = await pull(engine, coldchainDatabase, { full: flags.full, onWait });
        for (const warning of warnings) note(`Warning: ${warning}`);
        const rows = tables.reduce((total, table) => total + table.rows, 0);
        note(`Read ${counted(tables.length, 'table')}, and found ${counted(rows, 'new or changed row')}.`);
        await performRun(engine, { trigger: 'pull', json: flags.json });
      });
    });
}
