import type { Command } from 'commander';
import { wholeNumber, withEngine } from '../support/command.js';
import { note, print } from '../support/terminal.js';

const AFTER_BRONZE =
  'The next run brings silver and gold into line. To put a file back, give it to "freightlake run" again.';
const AFTER_MODEL = 'The next run brings it up to date with its inputs again, so mend the input or the setting first.';

export function register(program: Command): void {
  program
    .command('restore')
    .summary('roll a table back to an earlier version')
    .description('Publish an earlier version of a table as its newest. To take back one file, see "withdraw".')
    .argument('<table>', 'such as bronze.shipments')
    .requiredOption('--version <number>', 'as "history" lists it', wholeNumber(0))
    .action(async (table: string, { version }: { version: number }, command: Command) => {
      const [{ rollBack }, { rowCount }, { counted }] = await Promise.all([
        import('../../shared/operate/maintenance/table-versions.js'),
        import('../../shared/lake/delta/scan.js'),
        import('../../shared/base/words.js'),
      ]);
      await withEngine(
        command,
        async (engine) => {
          const { name, model } = engine.catalog.table(table);
          const restored = await rollBack(engine, name, version, () => note('Waiting for a run to finish.'));
          const rows = counted(rowCount(restored.files), 'row');
          print(`Restored ${name} to version ${version}, with ${rows}. That is now version ${restored.version}.`);
          print(model ? AFTER_MODEL : AFTER_BRONZE);
        },
        { mustExist: true },
      );
    });
}
