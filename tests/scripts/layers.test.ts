import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Linter, type Rule } from 'eslint';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/lake.js';

const { layers } = (await import(new URL('../../scripts/lint/layers.js', import.meta.url).href)) as {
  layers: Rule.RuleModule;
};

/** What the rule says of the first of these files. */
function faultsIn(files: Record<string, string>) {
  const cwd = scratchFolder(files);
  const path = join(cwd, Object.keys(files)[0]!);
  const config = { files: ['**/*.ts'], plugins: { own: { rules: { layers } } }, rules: { 'own/layers': 2 as const } };
  return new Linter({ cwd }).verify(readFileSync(path, 'utf8'), config, path).map(({ message }) => message);
}

it('lets a layer import from those above it', () => {
  expect(faultsIn({ 'shared/run/a.ts': `import '../lake/b.js'; import './c.js';`, 'shared/run/c.ts': '' })).toEqual([]);
});

it.each([
  [{ 'shared/lake/a.ts': `import '../run/b.js';` }, 'shared/lake may not import from shared/run.'],
  [{ 'shared/serve/a.ts': `await import('../../domains/b.js');` }, 'shared/serve may not import from domains.'],
  [{ 'cli/a.ts': `export * from '../functions/b.js';` }, 'cli may not import from functions.'],
  [{ 'shared/other/a.ts': `import '../base/b.js';` }, 'lies in no layer'],
  [
    { 'shared/run/a.ts': `import './b.js';`, 'shared/run/b.ts': `import type { A } from './a.js';` },
    'cycle: shared/run/a.ts → shared/run/b.ts → shared/run/a.ts',
  ],
  [
    { 'shared/run/a.ts': `import './notify/b.js';`, 'shared/run/notify/c.ts': `import '../d.js';` },
    'cycle: shared/run → shared/run/notify → shared/run',
  ],
])('fails %j', (files, fault) => {
  expect(faultsIn(files)).toEqual([expect.stringContaining(fault)]);
});
