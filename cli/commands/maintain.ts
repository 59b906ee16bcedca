import type { Command } from 'commander';
import type { MaintenanceReport } from '../../shared/operate/maintenance/maintain-lake.js';
import { EXIT, wholeNumber, withEngine } from '../support/command.js';
import { formatTable, note, print, printJson } from '../support/terminal.js';

async function printReport({ tables, leftoversDeleted }: MaintenanceReport): Promise<void> {
  const { counted } = await import('../../shared/base/words.js');
  const rows = tables
    .filter((upkeep) => upkeep.filesCompacted + upkeep.filesVacuumed + upkeep.logFilesDeleted > 0)
    .map((upkeep) => [
      upkeep.table,
      upkeep.filesCompacted,
      upkeep.filesWritten,
      upkeep.filesVacuumed,
      Math.ceil(upkeep.bytesFreed / 1024),
      upkeep.logFilesDeleted,
    ]);
  const header = ['Table', 'Files compacted', 'Into', 'Old files deleted', 'KB freed', 'Log files deleted'];
  if (rows.length > 0) print(`${formatTable(header, rows)}\n`);
  print(`Checked ${counted(tables.length, 'table')}, and tidied ${rows.length || 'none'}.`);
  if (leftoversDeleted > 0) print(`Deleted what ${counted(leftoversDeleted, 'unfinished run')} left behind.`);
}

export function register(program: Command): void {
  program
    .command('maintain')
    .summary('compact, cluster and vacuum the tables')
    .description(
      'Merge small files, cluster them on the declared keys, checkpoint, and delete old files and log entries. No row changes.',
    )
    .option(
      '--retain-days <days>',
      'keep replaced files this long, for restore, --as-of and running queries (default: 7)',
      wholeNumber(0),
    )
    .option('--json', 'print the report as JSON')
    .action(async ({ retainDays, json }: { retainDays?: number; json?: boolean }, command: Command) => {
      const { maintainLake } = await import('../../shared/operate/maintenance/maintain-lake.js');
      const onWait = (): void => note('Waiting for a run to finish.');
      const report = await withEngine(command, (engine) => maintainLake(engine, { retainDays, onWait }), {
        mustExist: true,
      });
      if (json) printJson(report);
      else await printReport(report);
      for (const { table, error } of report.failures) note(`Error: upkeep of ${table} failed. ${error}`);
      if (report.failures.length > 0) process.exitCode = EXIT.failed;
    });
}
