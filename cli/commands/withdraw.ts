import type { Command } from 'commander';
import { withEngine } from '../support/command.js';
import { note, print } from '../support/terminal.js';

export function register(program: Command): void {
  program
    .command('withdraw')
    .summary('take loaded files back')
    .description('Make every table what it would be had these files never come. They stay in bronze, for the record.')
    .argument('<files...>', 'names, or ids as "files" lists them')
    .option('--undo', 'put withdrawn files back')
    .option('--json', 'print the record of the run as JSON')
    .addHelpText('after', '\nExamples:\n  freightlake withdraw test-data.csv\n  freightlake withdraw 17 --undo')
    .action(async (files: string[], { undo, json }: { undo?: boolean; json?: boolean }, command: Command) => {
      const [{ withdrawFiles }, { performRun }, { counted }] = await Promise.all([
        import('../../shared/operate/corrections/withdraw.js'),
        import('../support/perform-run.js'),
        import('../../shared/base/words.js'),
      ]);
      const say = json ? note : print;
      await withEngine(
        command,
        async (engine) => {
          const onWait = (): void => note('Waiting for a run to finish.');
          const { changed, unchanged } = await withdrawFiles(engine, files, { undo, onWait });
          for (const { id, name, rows, source, state } of changed)
            say(
              `${state === 'loaded' ? 'Put back' : 'Withdrew'} ${name} (id ${id}), with ${counted(rows, 'row')} of ${source}.`,
            );
          for (const { id, name } of unchanged)
            say(`${name} (id ${id}) ${undo ? 'is not withdrawn' : 'was withdrawn already'}.`);
          await performRun(engine, { json });
        },
        { mustExist: true },
      );
    });
}
