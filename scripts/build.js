// Compiles to dist/ and copies the SQL and YAML that the compiled code reads at run time, and the project that init writes.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });
for (const folder of ['domains', 'shared']) {
  cpSync(folder, join('dist', folder), {
    recursive: true,
    filter: (path) => statSync(path).isDirectory() || /\.(sql|yaml)$/.test(path),
  });
}
cpSync('cli/starter', 'dist/cli/starter', { recursive: true });
await import('./bundle-dashboard.js');
await import('./bundle-cli.js');
chmodSync('dist/cli/main.js', 0o755);
writeFileSync(join('dist', '.built'), '');
