import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Argument, type Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import type { EXPORTS } from '../../shared/serve/exports.js';
import { engineOptions } from '../support/command.js';
import { note, print } from '../support/terminal.js';

type Kind = keyof typeof EXPORTS;

const NEXT: Record<Kind, string> = {
  synapse: 'Run the scripts in their order on the serverless SQL endpoint, once a run has built the tables.',
  'power-bi': 'Open Freightlake.pbip in Power BI Desktop, and set its Server parameter.',
  docs: 'The reference is tables.md.',
};

export function register(program: Command): void {
  program
    .command('export')
    .summary('write the Synapse views, the Power BI report or the table reference')
    .description("Write the Synapse views, the Power BI report or the table reference, with the project's tables.")
    .addArgument(new Argument('<what>', 'what to write').choices(Object.keys(NEXT)))
    .requiredOption('--out <folder>', 'where to write it')
    .action(async (kind: Kind, { out }: { out: string }, command: Command) => {
      const [options, { withCompiled }, { EXPORTS: writers }, { domains }, { describeFaults }, { counted }] =
        await Promise.all([
          engineOptions(command),
          import('../../shared/operate/project/check.js'),
          import('../../shared/serve/exports.js'),
          import('../../domains/index.js'),
          import('../../shared/base/faults.js'),
          import('../../shared/base/words.js'),
        ]);
      const files = await withCompiled(options, (engine, faults) => {
        if (faults.length > 0) throw new UsageError(describeFaults(faults));
        return writers[kind](engine, domains);
      });
      for (const [path, content] of Object.entries(files)) {
        await mkdir(dirname(join(out, path)), { recursive: true });
        await writeFile(join(out, path), content);
      }
      print(`Wrote ${counted(Object.keys(files).length, 'file')} to ${out}. ${NEXT[kind]}`);
      // Power BI loads every table that it finds. One may be somebody's own work, so none is deleted.
      const found = kind === 'power-bi' ? await readdir(out, { recursive: true }) : [];
      const others = found.filter((path) => path.endsWith('.tmdl') && !(path.replaceAll('\\', '/') in files));
      for (const path of others)
        note(`Warning: ${join(out, path)} is no part of this export. Delete it, unless it is your own.`);
    });
}
