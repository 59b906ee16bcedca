import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isProcessAlive } from '../storage/disk.js';

/** Containers that share a temp folder cannot see each other's processes, so a folder must also have lain idle. */
const IDLE_MILLIS = 3_600_000;

/** A killed process leaves its folder behind, and a small temp disk cannot spare the room. */
async function removeIfAbandoned(name: string): Promise<void> {
  const [, pid] = /^freightlake-(\d+)-\w{6}$/.exec(name) ?? [];
  if (!pid || isProcessAlive(Number(pid))) return;
  const path = join(tmpdir(), name);
  if (Date.now() - (await stat(path)).mtimeMs > IDLE_MILLIS) await rm(path, { recursive: true, force: true });
}

export async function makeScratchFolder(): Promise<string> {
  // Another user's folder may not be ours to remove.
  await Promise.allSettled((await readdir(tmpdir()).catch(() => [])).map(removeIfAbandoned));
  return mkdtemp(join(tmpdir(), `freightlake-${process.pid}-`));
}
