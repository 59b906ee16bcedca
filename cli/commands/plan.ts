import type { Command } from 'commander';
import { withEngine } from '../support/command.js';
import { withLoadFlags, type LoadFlags } from '../support/load-flags.js';
import { formatTable, print, printJson } from '../support/terminal.js';

export function register(program: Command): void {
  withLoadFlags(program.command('plan'))
    .description('show what "run" would do, and write nothing')
    .option('--json', 'print the plan as JSON')
    .action(async (paths: string[], { json, ...flags }: LoadFlags, command: Command) => {
      const [{ findLocalFiles }, { explainRun }] = await Promise.all([
        import('../../shared/ingest/landing/local-files.js'),
        import('../../shared/run/explain.js'),
      ]);
      const given = await findLocalFiles(paths);
      const { files, tables } = await withEngine(command, (engine) => explainRun(engine, { ...flags, files: given }));
      if (json) return printJson({ files, tables });
      if (files.length > 0) {
        print(
          `${formatTable(
            ['File', 'Source', 'Action', 'Why'],
            files.map(({ name, source, action, reason }) => [name, source, action, reason]),
          )}\n`,
        );
      }
      print(
        tables.length > 0
          ? formatTable(
              ['Table to update', 'Why'],
              tables.map(({ step, reason }) => [step, reason]),
            )
          : 'Every table is up to date.',
      );
    });
}
