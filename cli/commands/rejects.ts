import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import { counted, formatCount } from '../../shared/base/words.js';
import type { Engine } from '../../shared/catalog/engine.js';
import type { RejectFilter } from '../../shared/operate/rejects/records.js';
import type { ReplayReport } from '../../shared/operate/rejects/replay.js';
import { wholeNumber, withEngine } from '../support/command.js';
import { formatTable, note, print, printJson } from '../support/terminal.js';

interface Flags {
  source?: string;
  reason?: string;
  status?: string;
  id?: string[];
  note?: string;
  all?: boolean;
  json?: boolean;
  limit?: number;
  out?: string;
}

const SHOWN = 20;
const onWait = (): void => note('A run is at work on this lake. Waiting for it to end.');

/** A subcommand with the filters. `action` gets them, the flags, and its own argument if it has one. */
function subcommand(
  parent: Command,
  usage: string,
  description: string,
  action: (engine: Engine, filter: RejectFilter, flags: Flags, args: string[]) => Promise<void>,
): Command {
  const command = parent
    .command(usage)
    .description(description)
    .option('--source <name>', 'only records of this source')
    .option('--reason <reason>', 'only this reason, such as LATE_ARRIVAL')
    .option('--status <status>', 'PENDING, REVIEWED, REPROCESSED, DISCARDED or all (default: the first two)')
    .option('--id <ids...>', 'only these records');
  return command.action(async () => {
    const flags = command.opts<Flags>();
    const filter = { source: flags.source, reason: flags.reason, status: flags.status, ids: flags.id };
    await withEngine(command, (engine) => action(engine, filter, flags, command.args), { mustExist: true });
  });
}

async function run(engine: Engine): Promise<void> {
  const { performRun } = await import('../support/perform-run.js');
  await performRun(engine, { trigger: 'rejects' });
}

async function list(engine: Engine, filter: RejectFilter, { json, limit }: Flags): Promise<void> {
  const { countRejects, findRejects } = await import('../../shared/operate/rejects/records.js');
  const records = await findRejects(engine, filter, json ? limit : (limit ?? SHOWN));
  if (json) return printJson(records);
  if (records.length === 0) return print('No rejected record matches.');
  const counts = await countRejects(engine, filter);
  print(formatTable(['Source', 'Reason', 'Status', 'Records'], counts.map(Object.values)));
  print();
  const rows = records.map((each) => [each.record_id, each.source_file, each.source_row, each.rejection_detail]);
  print(formatTable(['Record', 'File', 'Row', 'Why'], rows));
  const total = counts.reduce((sum, count) => sum + count.records, 0);
  if (total > rows.length) print(`(the first ${rows.length} of ${formatCount(total)}; --limit shows more)`);
}

async function exportSheet(
  engine: Engine,
  filter: RejectFilter,
  { out }: Flags,
  [file = out]: string[],
): Promise<void> {
  const { exportRejects } = await import('../../shared/operate/rejects/sheet.js');
  const { csv, records } = await exportRejects(engine, filter);
  if (file === undefined) return void process.stdout.write(csv);
  await writeFile(file, csv);
  print(`Wrote ${counted(records, 'record')} to ${file}. Correct them, then: freightlake rejects replay "${file}"`);
}

function printReplay({ spliced, corrected, skipped, rejectedAgain }: ReplayReport): void {
  print(`Replayed ${counted(corrected.length, 'corrected row')} and ${counted(spliced.length, 'late update')}.`);
  const problems = [
    ...rejectedAgain.map(
      (each) => `A corrected row was rejected again, as ${each.record_id}: ${each.rejection_detail}.`,
    ),
    ...skipped.map(({ record, why }) => `${record.record_id} was not replayed: ${why}.`),
  ];
  for (const line of problems.slice(0, SHOWN)) note(line);
  if (problems.length > SHOWN)
    note(`And ${formatCount(problems.length - SHOWN)} more. See "freightlake rejects list".`);
}

async function replay(engine: Engine, filter: RejectFilter, flags: Flags, paths: string[]): Promise<void> {
  const [{ findLocalFiles }, { readSheet }, { replayRejects }] = await Promise.all([
    import('../../shared/ingest/landing/local-files.js'),
    import('../../shared/operate/rejects/sheet.js'),
    import('../../shared/operate/rejects/replay.js'),
  ]);
  const files = await findLocalFiles(paths);
  if (files.length !== paths.length) throw new UsageError('Give one file, as "freightlake rejects export" wrote it.');
  const sheet = files[0] && (await readSheet(engine, files[0]));
  printReplay(await replayRejects(engine, { filter, sheet, note: flags.note, onWait, run: () => run(engine) }));
}

function mark(status: 'REVIEWED' | 'DISCARDED'): Parameters<typeof subcommand>[3] {
  return async (engine, filter, flags, ids) => {
    const chosen = ids.length > 0 ? { ...filter, ids: [...ids, ...(filter.ids ?? [])] } : filter;
    if (!flags.all && Object.values(chosen).every((value) => value === undefined)) {
      throw new UsageError('Say which records: give their ids, a filter such as --reason, or --all.');
    }
    const { markRejects } = await import('../../shared/operate/rejects/decisions.js');
    const { marked, closed } = await markRejects(engine, chosen, status, { note: flags.note, onWait });
    await run(engine);
    print(`Marked ${counted(marked.length, 'record')} as ${status}.`);
    if (closed.length > 0) note(`Left ${counted(closed.length, 'record')} alone: REPROCESSED and DISCARDED are final.`);
  };
}

export function register(program: Command): void {
  const rejects = program
    .command('rejects')
    .summary('list, correct, replay or discard rejected rows')
    .description('Work through the rows in bronze.rejected_records.')
    .addHelpText(
      'after',
      '\nExamples:\n  freightlake rejects export --source shipments --out fix.csv\n  freightlake rejects replay fix.csv\n' +
        '  freightlake rejects replay --reason LATE_ARRIVAL\n  freightlake rejects discard --reason DUPLICATE_DETECTED',
    );
  subcommand(rejects, 'list', 'count the rejected records, and show the first', list)
    .option('--limit <n>', `how many to show (default: ${SHOWN}, or all with --json)`, wholeNumber(1))
    .option('--json', 'print the records as JSON');
  subcommand(rejects, 'export [file]', 'write a CSV to correct and replay', exportSheet).option(
    '--out <file>',
    'where to write it (default: standard output)',
  );
  const deciding = [
    subcommand(rejects, 'review [ids...]', 'mark records as seen; they can still load', mark('REVIEWED')),
    subcommand(rejects, 'discard [ids...]', 'close records for good; they never load', mark('DISCARDED')),
  ].map((command) => command.option('--all', 'every open record'));
  deciding.push(
    subcommand(rejects, 'replay [file]', "load a corrected export's rows, and splice late updates", replay),
  );
  for (const command of deciding) command.option('--note <text>', 'why, kept in ops.reject_decisions');
}
