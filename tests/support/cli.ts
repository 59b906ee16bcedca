import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buffer, text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export interface CliOptions {
  cwd: string;
  env?: Record<string, string>;
}

/** Starts the built command line. */
export function startCli(args: string[], { cwd, env }: CliOptions) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('FREIGHTLAKE_'));
  const child = spawn(process.execPath, [CLI, ...args], {
    cwd,
    // Whatever a killed process leaves in its temp folder goes when the test's folder does.
    env: { ...Object.fromEntries(inherited), TMPDIR: cwd, TEMP: cwd, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const ended = Promise.all([once(child, 'close'), buffer(child.stdout), text(child.stderr)]).then(
    ([[status], bytes, stderr]) => ({ status: status as number | null, bytes, stdout: bytes.toString(), stderr }),
  );
  return { child, ended };
}

export function cli(args: string[], options: CliOptions) {
  return startCli(args, options).ended;
}
