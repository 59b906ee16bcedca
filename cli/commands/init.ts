import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import { print } from '../support/terminal.js';

const STARTER = fileURLToPath(new URL('../starter', import.meta.url));
const README = 'README.md';

export function register(program: Command): void {
  program
    .command('init')
    .summary('start a project: your own sources, tables, tests and pages')
    .description('Write a small project that runs, with a sample file and a README. It overwrites nothing.')
    .argument('[folder]', 'where to write it', '.')
    .action((folder: string) => {
      if (existsSync(folder) && !statSync(folder).isDirectory())
        throw new UsageError(`${folder} is a file. Name a folder.`);
      const isThere = (file: string): boolean => existsSync(join(folder, file));
      const files = readdirSync(STARTER, { recursive: true, encoding: 'utf8' })
        // A repository that has its README already is a likely place for a project.
        .filter((file) => statSync(join(STARTER, file)).isFile() && !(file === README && isThere(file)))
        .sort();
      const taken = files.find(isThere);
      if (taken)
        throw new UsageError(
          `${join(folder, taken)} exists already, so nothing was written. Name another folder: freightlake init FOLDER`,
        );
      for (const file of files) {
        mkdirSync(dirname(join(folder, file)), { recursive: true });
        copyFileSync(join(STARTER, file), join(folder, file), constants.COPYFILE_EXCL);
      }
      const next = ['test', 'run samples', 'query "from gold.overcharges"', 'serve'].map(
        (each) => `npx freightlake ${each}`,
      );
      print(`Wrote\n  ${files.map((file) => join(folder, file)).join('\n  ')}`);
      print(`\nNext\n  ${[...(folder === '.' ? [] : [`cd "${folder}"`]), ...next].join('\n  ')}`);
    });
}
