import type { Command } from 'commander';
import { withEngine } from '../support/command.js';
import { checkLoadFlags, withLoadFlags, type LoadFlags } from '../support/load-flags.js';
import { note } from '../support/terminal.js';

export function register(program: Command): void {
  withLoadFlags(program.command('run'))
    .summary('load files and bring every table up to date')
    .description(
      'Land these files, take whatever else is new in raw/, and bring every table up to date. The originals are never changed.',
    )
    .option('--json', 'print the record of the run as JSON')
    .addHelpText(
      'after',
      '\nExamples:\n  freightlake run exports/\n  freightlake run carriers_monday.csv --again\n  freightlake run corrected/shipments_2026-01-05.csv --replace',
    )
    .action(async (paths: string[], { json, ...flags }: LoadFlags, command: Command) => {
      checkLoadFlags(paths, flags);
      const [{ findLocalFiles }, { performRun }] = await Promise.all([
        import('../../shared/ingest/landing/local-files.js'),
        import('../support/perform-run.js'),
      ]);
      const files = await findLocalFiles(paths);
      if (paths.length > 0 && files.length === 0) note(`Warning: there is no data file in ${paths.join(', ')}.`);
      await withEngine(command, (engine) => performRun(engine, { landing: { ...flags, files }, json }));
    });
}
