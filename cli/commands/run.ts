import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import { withEngine } from '../command.js';
import { note } from '../terminal.js';

interface Flags {
  source?: string;
  again?: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('run')
    .summary('load files and bring every table up to date')
    .description(
      'Land these files, take whatever else is new in raw/, and bring every table up to date. The originals are never changed.',
    )
    .argument('[paths...]', 'files, or folders of files')
    .option('--source <name>', 'read the files as this source, instead of recognising them')
    .option('--again', 'take content that the lake already has as a new arrival')
    .option('--json', 'print the record of the run as JSON')
    .addHelpText('after', '\nExamples:\n  freightlake run exports/\n  freightlake run carriers_monday.csv --again')
    .action(async (paths: string[], { source, again, json }: Flags, command: Command) => {
      if (paths.length === 0 && (source || again))
        throw new UsageError('--source and --again need the files that they apply to.');
      const [{ findLocalFiles }, { performRun }] = await Promise.all([
        import('../../shared/ingest/landing/local-files.js'),
        import('../perform-run.js'),
      ]);
      const files = await findLocalFiles(paths);
      if (paths.length > 0 && files.length === 0) note(`Warning: there is no data file in ${paths.join(', ')}.`);
      await withEngine(command, (engine) => {
        if (source) engine.catalog.sourceInUse(source);
        return performRun(engine, { landing: { files, source, again }, json });
      });
    });
}
