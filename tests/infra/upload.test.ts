import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const rules = readFileSync('.funcignore', 'utf8')
  .split('\n')
  .filter((line) => line && !line.startsWith('#'))
  .map((line) => ({ keeps: line.startsWith('!'), glob: line.replace(/^!?\//, '') }));
const pattern = (glob, star, stars) =>
  glob.replace(/\.|\*\*?/g, (mark) => ({ '.': '\\.', '*': star, '**': stars })[mark]);

/** azd walks down from the top. The last rule that matches decides, and an anchored star crosses slashes. */
function azdUploads(path) {
  return path.split('/').every((_name, depth, names) => {
    const own = names.slice(0, depth + 1).join('/');
    return rules.findLast(({ glob }) => new RegExp(`^${pattern(glob, '.*', '.*')}$`).test(own))?.keeps ?? true;
  });
}

/** Core Tools matches the start of a path, and a rule that keeps always wins. */
function funcUploads(path) {
  const matching = rules.filter(({ glob }) => new RegExp(`^${pattern(glob, '[^/]+', '.+')}\\b`).test(path));
  return matching.length === 0 || matching.some(({ keeps }) => keeps);
}

const built = [...JSON.parse(readFileSync('tsconfig.build.json', 'utf8')).include, 'scripts'].flatMap((entry) =>
  entry.endsWith('.ts')
    ? entry
    : readdirSync(entry, { recursive: true }).map((file) => `${entry}/${file.replaceAll('\\', '/')}`),
);

describe.each([
  ['azd', azdUploads],
  ['func', funcUploads],
])('%s', (_tool, uploads) => {
  test('uploads all that the build reads', () => {
    expect(built).toContain('shared/lake/lake.ts');
    const needed = [...built, 'host.json', 'package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];
    expect(needed.filter((path) => !uploads(path))).toEqual([]);
  });

  test('uploads no data, secret or package', () => {
    const local = [
      'lake/control/lake.json',
      'trial/gold/t/a.parquet',
      'sample/a.csv',
      'march.xlsx',
      '.env',
      '.git/config',
    ];
    expect([...local, 'local.settings.json', 'node_modules/zod/index.js', 'dist/index.js'].filter(uploads)).toEqual([]);
  });
});

test('a new folder beside the app does not restart the host', () => {
  expect(JSON.parse(readFileSync('host.json', 'utf8')).fileWatchingEnabled).toBe(false);
});
