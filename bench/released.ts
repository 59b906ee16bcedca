import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMIT = 'b7ffb4938c711ecec3e672b7f0e180a11b0bf896';

export const CURRENT = fileURLToPath(new URL('..', import.meta.url));

/** A built checkout of the first release, to measure against. It shares this checkout's packages, and is kept. */
export function releasedCheckout(): string {
  const folder = join(tmpdir(), `freightlake-release-${COMMIT.slice(0, 7)}`);
  if (existsSync(join(folder, 'dist', '.built'))) return folder;
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['--extract', '--directory', folder], {
    input: execFileSync('git', ['archive', COMMIT], { cwd: CURRENT, maxBuffer: 2 ** 28 }),
  });
  if (!existsSync(join(folder, 'node_modules')))
    symlinkSync(join(CURRENT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder });
  return folder;
}

export function cliOf(checkout: string): string {
  return join(checkout, 'dist', 'cli', 'main.js');
}
