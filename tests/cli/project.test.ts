import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { scratchFolder } from '../support/lake.js';

it('starts a project that passes its test, overwrites nothing, and gives each fault its exit code', async () => {
  const cwd = scratchFolder({ 'README.md': 'Ours.' });
  const run = (...args: string[]) => cli(args, { cwd });
  const edit = (from: string, to: string) => {
    const path = join(cwd, 'models/gold/overcharges.sql');
    writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
  };
  expect(await run('init')).toMatchObject({ status: 0 });
  expect(readFileSync(join(cwd, 'README.md'), 'utf8')).toBe('Ours.');
  expect(await run('init')).toMatchObject({ status: 2, stderr: expect.stringContaining('nothing was written') });
  expect(await run('test')).toMatchObject({ status: 0, stdout: expect.stringContaining('1 passed.') });

  edit('billed - quoted as', 'billed as');
  expect(await run('test')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/expected +A +5\n +got +A +15\n/),
  });
  edit('silver.invoices', 'silver.invoice');
  expect(await run('check')).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/overcharges\.sql:\n.*"silver.invoices"\?\n\n1 file/),
  });
  expect(await run('query', 'select 1')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('the project has faults'),
  });
});
