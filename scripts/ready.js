// Installs and builds whatever is missing or stale, so that one npm command is enough in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const sources = ['cli', 'domains', 'functions', 'shared']
  .filter((folder) => existsSync(folder))
  .flatMap((folder) => [folder, ...readdirSync(folder, { recursive: true }).map((file) => join(folder, file))]);

if (!existsSync(join('node_modules', '.package-lock.json'))) {
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
}
const builtAt = modifiedAt(join('dist', '.built'));
if (['index.ts', ...sources].some((path) => modifiedAt(path) > builtAt)) await import('./build.js');
