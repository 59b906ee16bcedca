import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import { engineOptions } from '../support/command.js';
import { note, print } from '../support/terminal.js';

export function register(program: Command): void {
  program
    .command('drop')
    .summary('delete the table of a model that was removed from the project')
    .description('Delete the tables of removed models, with their history. With no name, list those that are left.')
    .argument('[tables...]', 'such as gold.overcharges')
    .option('--project', 'take the stored project out of the lake, and leave its tables')
    .action(async (tables: string[], { project }: { project?: boolean }, command: Command) => {
      if (project && tables.length > 0) throw new UsageError('Give --project or tables, but not both.');
      const [options, { openDespiteFaults }, { dropProject, dropTables }, { removedTables }, { describeFaults }] =
        await Promise.all([
          engineOptions(command),
          import('../../shared/catalog/engine.js'),
          import('../../shared/operate/project/drop.js'),
          import('../../shared/run/project/keep.js'),
          import('../../shared/base/faults.js'),
        ]);
      // The stored project decides, since the function app may still be building a table that this folder has removed.
      const { engine, faults } = await openDespiteFaults({ ...options, config: undefined });
      const onWait = (): void => note('A run is at work on this lake. Waiting for it to end.');
      try {
        if (project) {
          await dropProject(engine, onWait);
          return print('The lake no longer holds a project. "freightlake drop" lists the tables that it left.');
        }
        if (faults.length > 0) throw new UsageError(describeFaults(faults));
        if (tables.length === 0)
          return print((await removedTables(engine)).join('\n') || 'No removed model has left a table.');
        await dropTables(engine, tables, onWait);
        print(`Dropped ${tables.join(', ')}.`);
      } finally {
        await engine.lake.close();
      }
    });
}
