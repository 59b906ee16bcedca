import type { Command } from 'commander';
import { withEngine } from '../support/command.js';

export function register(program: Command): void {
  program
    .command('rebuild')
    .summary('recompute silver and gold from bronze')
    .description(
      'Recompute these tables, and all that they feed, from their inputs. Surrogate keys and decisions on rejected rows are kept.',
    )
    .argument('[tables...]', 'such as silver.shipments (default: all of silver and gold)')
    .option('--json', 'print the record of the run as JSON')
    .action(async (tables: string[], { json }: { json?: boolean }, command: Command) => {
      const [{ tablesToRebuild }, { performRun }] = await Promise.all([
        import('../../shared/run/plan.js'),
        import('../support/perform-run.js'),
      ]);
      await withEngine(
        command,
        async (engine) => performRun(engine, { rebuild: await tablesToRebuild(engine, tables), json }),
        { mustExist: true },
      );
    });
}
