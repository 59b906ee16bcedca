import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasCode } from './errors.js';

/**
 * Containers that share a temp folder cannot see each other's processes, so a folder must also have lain idle. It is
 * short, since a restarted worker on a small disk needs the room of its predecessor's cache.
 */
const IDLE_MILLIS = 600_000;

export function isProcessAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return !hasCode(error, 'ESRCH');
  }
}

export function removeQuietly(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // Another user's folder, or a file that Windows still has open: it holds only copies.
  }
}

function isAbandoned(name: string): boolean {
  const [, pid] = /^freightlake-(?:cache-)?(\d+)-\w{6}$/.exec(name) ?? [];
  if (!pid || isProcessAlive(Number(pid))) return false;
  const stats = statSync(join(tmpdir(), name), { throwIfNoEntry: false });
  return stats !== undefined && Date.now() - stats.mtimeMs > IDLE_MILLIS;
}

/** A new temp folder. A killed process leaves its own behind, so this also clears those away. */
export function makeScratchFolder(): string {
  for (const name of readdirSync(tmpdir()).filter(isAbandoned)) removeQuietly(join(tmpdir(), name));
  return mkdtempSync(join(tmpdir(), `freightlake-${process.pid}-`));
}
