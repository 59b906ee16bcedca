import type { Command } from 'commander';
import { formatInstant } from '../../shared/base/words.js';
import type { LakeStatus } from '../../shared/serve/status.js';
import { withEngine } from '../support/command.js';
import { formatTable, print, printJson } from '../support/terminal.js';

function listed(items: readonly string[], most = 5): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

function sections({
  lake,
  watermarks,
  waitingFiles,
  tablesBehind,
  runs,
  pendingRejects,
  refusedFiles,
}: LakeStatus): (string | false)[] {
  const [failed] = runs.filter((run) => run.failures.length > 0);
  return [
    `Lake: ${lake}`,
    watermarks.length === 0
      ? 'No file has been loaded yet.'
      : formatTable(
          ['Source', 'Up to', 'Last load', 'Hours ago', 'Files', 'Rows', 'Missing days'],
          watermarks.map((mark) => [
            mark.entity,
            mark.last_successful_date,
            formatInstant(mark.last_update_ts),
            mark.hours_since_update,
            mark.files_added,
            mark.rows_added,
            listed(mark.missing_days),
          ]),
        ),
    waitingFiles.length > 0 && `Waiting for a run: ${listed(waitingFiles.map((file) => file.name))}`,
    tablesBehind.length > 0 && `Behind their inputs: ${listed(tablesBehind)}`,
    runs.length > 0 &&
      formatTable(
        ['Run', 'Started', 'By', 'Status', 'Files', 'Rows'],
        runs.map((run) => [
          run.runId,
          formatInstant(run.startedAt),
          run.trigger,
          run.status,
          run.fileCounts.LOADED,
          run.rowsReceived,
        ]),
      ),
    ...(failed?.failures ?? []).map(
      ({ step, at, error, files }) =>
        `Run ${failed?.runId} failed at ${step} on ${formatInstant(at)}: ${error}${files.length > 0 ? `\nFiles concerned: ${listed(files)}` : ''}`,
    ),
    refusedFiles.length > 0 &&
      formatTable(
        ['Refused file', 'Why'],
        refusedFiles.map((file) => [file.file_name, file.message]),
      ),
    pendingRejects.length === 0
      ? 'No rejected row is pending.'
      : formatTable(
          ['Pending rejects', 'Reason', 'Rows'],
          pendingRejects.map((each) => [each.source_table, each.rejection_reason, each.count]),
        ),
  ];
}

export function register(program: Command): void {
  program
    .command('status')
    .description('show watermarks, missing days, freshness, the last runs and pending rejects')
    .option('--json', 'print it as JSON, with stack traces')
    .action(async ({ json }: { json?: boolean }, command: Command) => {
      const { lakeStatus } = await import('../../shared/serve/status.js');
      const status = await withEngine(command, lakeStatus);
      if (json) printJson(status);
      else print(sections(status).filter(Boolean).join('\n\n'));
    });
}
