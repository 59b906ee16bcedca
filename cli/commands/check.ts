import { dirname } from 'node:path';
import type { Command } from 'commander';
import { EXIT, engineOptions } from '../support/command.js';
import { note, print } from '../support/terminal.js';

export function register(program: Command): void {
  program
    .command('check')
    .summary("find every fault in the settings and the project's files")
    .description('Compile the settings, sources, models, pages and tests without data, and report every fault.')
    .action(async (_flags: object, command: Command) => {
      const [options, { withCompiled }, { readTests }, { testProblems }, { describeFaults }, { counted }] =
        await Promise.all([
          engineOptions(command),
          import('../../shared/operate/project/check.js'),
          import('../../shared/operate/project/test-files.js'),
          import('../../shared/operate/project/run-tests.js'),
          import('../../shared/base/faults.js'),
          import('../../shared/base/words.js'),
        ]);
      await withCompiled(options, async (engine, compileFaults) => {
        const { project, warnings } = engine;
        const tests = options.config === undefined ? [] : readTests(dirname(options.config));
        const faults = [...compileFaults];
        for (const test of tests) {
          // With a fault elsewhere, the test's model may be the one that did not compile.
          const problems = (await testProblems(engine, test)).filter(
            (problem) => compileFaults.length === 0 || !problem.startsWith('model:'),
          );
          faults.push(...problems.map((problem) => ({ file: test.file, problem })));
        }
        if (options.config === undefined)
          note('Warning: there is no freightlake.json here, so this checks what the lake has stored.');
        for (const warning of warnings) note(`Warning: ${warning}`);
        if (faults.length > 0) {
          process.exitCode = EXIT.usage;
          return print(
            `${describeFaults(faults)}\n\n${counted(new Set(faults.map(({ file }) => file)).size, 'file')} to correct.`,
          );
        }
        const parts = { source: project?.sources, model: project?.models, page: project?.pages, test: tests };
        const counts = Object.entries(parts).map(([noun, list = []]) => counted(list.length, noun));
        print(`No faults in the settings${project || tests.length > 0 ? `, ${counts.join(', ')}` : ''}.`);
      });
    });
}
