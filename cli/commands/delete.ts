import type { Command } from 'commander';
import { withEngine } from '../support/command.js';
import { note, print } from '../support/terminal.js';

export function register(program: Command): void {
  program
    .command('delete')
    .summary('delete rows by their key')
    .description('Delete these keys, as a row with is_deleted would. A newer row brings a key back.')
    .argument('<source>', 'such as shipments')
    .argument('<keys...>', 'for a key of several columns a=1,b=2; naming only some takes every row that matches')
    .addHelpText(
      'after',
      '\nExamples:\n  freightlake delete shipments S1 S2\n  freightlake delete olist_order_items order_id=A17',
    )
    .action(async (source: string, keys: string[], _flags: object, command: Command) => {
      const [{ deleteKeys }, { performRun }, { counted }] = await Promise.all([
        import('../../shared/operate/corrections/delete.js'),
        import('../support/perform-run.js'),
        import('../../shared/base/words.js'),
      ]);
      const deleted = await withEngine(
        command,
        (engine) => deleteKeys(engine, source, keys, (landing) => performRun(engine, { landing })),
        { mustExist: true },
      );
      const done = `Deleted ${counted(deleted.keys, 'key')} of ${source}. To undo that, withdraw the last file that "freightlake files" lists.`;
      if (deleted.run.status === 'succeeded') print(done);
      else note('The deletion is recorded, and takes effect with the next run that succeeds.');
    });
}
