import type { Command } from 'commander';
import { withEngine } from '../support/command.js';
import { formatTable, print, printJson } from '../support/terminal.js';

export function register(program: Command): void {
  program
    .command('tables')
    .description('list the tables, with their rows, versions and sizes')
    .option('--json', 'print them as JSON, with descriptions')
    .action(async ({ json }: { json?: boolean }, command: Command) => {
      const { listTables } = await import('../../shared/serve/table-list.js');
      const tables = await withEngine(command, listTables);
      if (json) return printJson(tables);
      const rows = tables.map(({ name, domain, kind, rows, version, files, bytes }) => [
        name,
        domain,
        kind,
        rows,
        version,
        files,
        bytes && Math.ceil(bytes / 1024),
      ]);
      print(formatTable(['Table', 'Domain', 'Kind', 'Rows', 'Version', 'Files', 'KB'], rows));
    });
}
