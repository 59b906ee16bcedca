import { InvalidArgumentError, Option, type Command } from 'commander';
import { noLakeYet, withEngine } from '../support/command.js';
import type { QueryFormat } from '../support/query-output.js';
import { note } from '../support/terminal.js';

const FORMATS: QueryFormat[] = ['table', 'csv', 'json', 'arrow'];

function instant(text: string): Date {
  const [, day, time = '00:00', offset = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+)\s*(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  const parsed = new Date(`${day}T${time}${offset}`);
  if (Number.isNaN(parsed.getTime()))
    throw new InvalidArgumentError('Give a time such as 2026-02-01T14:30:00Z. Without an offset it is UTC.');
  return parsed;
}

export function register(program: Command): void {
  program
    .command('query')
    .summary('run read-only SQL on the lake')
    .description('Run one DuckDB SELECT, in UTC, over bronze.*, silver.*, gold.* and ops.*.')
    .argument('<sql>')
    .addOption(new Option('--format <format>', 'how to print the result').choices(FORMATS).default('table'))
    .option('--as-of <time>', 'read the tables as they stood at this time', instant)
    .addHelpText('after', '\nExample:\n  freightlake query "select * from gold.agg_carrier_perf" --format csv')
    .action(async (sql: string, { format, asOf }: { format: QueryFormat; asOf?: Date }, command: Command) => {
      const [{ streamQuery }, { printResult }, { checkLakeFormat }] = await Promise.all([
        import('../../shared/query/query.js'),
        import('../support/query-output.js'),
        import('../../shared/lake/lake-format.js'),
      ]);
      await withEngine(command, async (engine) => {
        if (!(await checkLakeFormat(engine.lake.storage))) note(`Warning: ${noLakeYet(engine)}`);
        await streamQuery(engine, sql, { asOf }, (result) => printResult(result, format));
      });
    });
}
