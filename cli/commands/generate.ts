import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import type { SampleOptions } from '../../shared/catalog/models/domain.js';
import { wholeNumber, withEngine } from '../support/command.js';
import { print } from '../support/terminal.js';

export function register(program: Command): void {
  program
    .command('generate')
    .summary('write seeded sample files')
    .description(
      "Write a domain's sample files, with the faults that real feeds have. The same seed gives the same files.",
    )
    .argument('<domain>', 'shipments, fleet, coldchain, marketplace or orders')
    .requiredOption('--out <folder>', 'where to write them')
    .option('--days <n>', 'how many days they cover', wholeNumber(1))
    .option('--rows <n>', 'rows of the main source, over all days', wholeNumber(1))
    .option('--basic', 'shipments without lanes, customers, promises and contracts, as the benchmarks use')
    .option('--seed <n>', 'which sample', wholeNumber(0), 42)
    .action(async (name: string, options: SampleOptions, command: Command) => {
      const [{ writeSample }, { suggestion }] = await Promise.all([
        import('../../shared/catalog/samples.js'),
        import('../../shared/base/words.js'),
      ]);
      await withEngine(command, async ({ catalog, lake }) => {
        const sampled = catalog.domains.filter((each) => each.generate);
        const domain = sampled.find((each) => each.name === name);
        if (!domain)
          throw new UsageError(
            `There is no domain "${name}".${suggestion(
              name,
              sampled.map((each) => each.name),
            )}`,
          );
        await writeSample(lake.database, domain, options);
      });
      print(`Wrote the ${name} sample to ${options.out}. Load it with: freightlake run "${options.out}"`);
    });
}
