import type { Command } from 'commander';
import { wholeNumber, withEngine } from '../support/command.js';
import { formatTable, print, printJson } from '../support/terminal.js';

const HEADER = [
  'Version',
  'Time',
  'Operation',
  'Rows added',
  'Rows removed',
  'Files added',
  'Files removed',
  'Details',
];

export function register(program: Command): void {
  program
    .command('history')
    .summary("list a table's versions")
    .description(
      "List a table's versions, newest first. The rows of a rewritten file count as removed and added. " +
        '"query --as-of" takes the times, and "restore" the versions.',
    )
    .argument('<table>', 'such as silver.shipments')
    .option('--limit <count>', 'show only this many', wholeNumber(1))
    .option('--json', 'print them as JSON')
    .action(async (table: string, { limit, json }: { limit?: number; json?: boolean }, command: Command) => {
      const { tableHistory } = await import('../../shared/operate/maintenance/table-versions.js');
      const entries = await withEngine(command, (engine) => tableHistory(engine, table, limit), { mustExist: true });
      if (json) return printJson(entries);
      if (entries.length === 0) return print(`${table} has no versions yet.`);
      const rows = entries.map((entry) => [
        // As text, so that it can be copied without a thousands separator.
        String(entry.version),
        entry.time,
        entry.operation,
        entry.rowsAdded,
        entry.rowsRemoved,
        entry.filesAdded,
        entry.filesRemoved,
        Object.entries(entry.details)
          .map(([key, value]) => `${key}: ${value}`)
          .join('; '),
      ]);
      print(formatTable(HEADER, rows));
    });
}
