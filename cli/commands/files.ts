import type { Command } from 'commander';
import { withEngine } from '../support/command.js';
import { formatTable, print, printJson } from '../support/terminal.js';

export function register(program: Command): void {
  program
    .command('files')
    .description('list every file that has come, and what became of it')
    .option('--json', 'print the list as JSON')
    .action(async ({ json }: { json?: boolean }, command: Command) => {
      const [{ listFiles }, { formatInstant }] = await Promise.all([
        import('../../shared/operate/corrections/files.js'),
        import('../../shared/base/words.js'),
      ]);
      const files = await withEngine(command, listFiles);
      if (json) return printJson(files);
      const rows = files.map(({ id, name, folder, source, rows, time, state, mode, erased }) => [
        id,
        folder ? `${folder}/${name}` : name,
        source,
        rows,
        formatInstant(time),
        mode,
        erased === null ? state : `${state}, original erased`,
      ]);
      print(
        rows.length > 0
          ? formatTable(['Id', 'Name', 'Source', 'Rows', 'Time', 'Mode', 'State'], rows)
          : 'No file has come yet.',
      );
    });
}
