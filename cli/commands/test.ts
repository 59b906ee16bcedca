import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import type { TestResult } from '../../shared/operate/project/run-tests.js';
import { DEFAULT_CONFIG, EXIT, engineOptions } from '../support/command.js';
import { formatExactTable, note, print } from '../support/terminal.js';

const SHOWN_ROWS = 20;

function report({ name, file, passed, problems, difference }: TestResult): string {
  if (passed) return `passed  ${name}`;
  const lines = [...problems];
  if (difference) {
    const { columns, missing, unexpected } = difference;
    const rows = Object.entries({ expected: missing, got: unexpected }).flatMap(([side, all]) => [
      ...all
        .slice(0, SHOWN_ROWS)
        .map((row) => [side, ...columns.map((column) => (row[column] === null ? 'null' : row[column]))]),
      ...(all.length > SHOWN_ROWS ? [[`${all.length - SHOWN_ROWS} more`]] : []),
    ]);
    lines.push(...formatExactTable(['', ...columns], rows).split('\n'));
  }
  return [`FAILED  ${name} (${file})`, ...lines.map((line) => `  ${line}`)].join('\n');
}

export function register(program: Command): void {
  program
    .command('test')
    .summary("run the project's tests")
    .description("Run the project's tests in memory, and show the rows that differ.")
    .argument('[names...]', 'tests, or models whose tests to run')
    .action(async (names: string[], _flags: object, command: Command) => {
      const [options, { withCompiled }, { readTests }, { chooseTests, runTest }, { describeFaults }] =
        await Promise.all([
          engineOptions(command),
          import('../../shared/operate/project/check.js'),
          import('../../shared/operate/project/test-files.js'),
          import('../../shared/operate/project/run-tests.js'),
          import('../../shared/base/faults.js'),
        ]);
      if (options.config === undefined)
        throw new UsageError(
          `There is no ${DEFAULT_CONFIG} here. Name it with --config, or start a project with "freightlake init".`,
        );
      const folder = dirname(options.config);
      await withCompiled(options, async (engine, faults) => {
        if (faults.length > 0) throw new UsageError(describeFaults(faults));
        const tests = chooseTests(readTests(folder), names);
        if (tests.length === 0) note(`Warning: there is no test in ${join(folder, 'tests')}.`);
        let failed = 0;
        for (const test of tests) {
          const result = await runTest(engine, test);
          if (!result.passed) failed++;
          print(report(result));
        }
        print(`${tests.length - failed} passed${failed > 0 ? `, ${failed} failed` : ''}.`);
        if (failed > 0) process.exitCode = EXIT.failed;
      });
    });
}
