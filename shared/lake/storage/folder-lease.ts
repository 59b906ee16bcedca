import { readdir, readFile, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { isProcessAlive } from '../../base/scratch-folder.js';
import { unlessMissing } from './disk.js';
import type { Staging } from './staging.js';

interface Lease {
  holder: string;
  expiresAt: number;
  host: string;
  pid: number;
}

function isLive(lease: Lease): boolean {
  return lease.expiresAt > Date.now() && (lease.host !== hostname() || isProcessAlive(lease.pid));
}

/**
 * A lease as a folder of numbered states, of which the highest counts. Each change claims the next number by
 * put-if-absent, so two processes that both find the lease expired cannot both take it.
 */
export class FolderLease {
  constructor(
    private readonly folder: string,
    private readonly staging: Staging,
  ) {}

  async acquire(holder: string, seconds: number): Promise<boolean> {
    return this.change((current) => {
      if (current && current.holder !== holder && isLive(current)) return undefined;
      return { holder, expiresAt: Date.now() + seconds * 1000, host: hostname(), pid: process.pid };
    });
  }

  async release(holder: string): Promise<void> {
    await this.change((current) => (current?.holder === holder ? { ...current, expiresAt: 0 } : undefined));
  }

  /** False if `next` declines to change the state. */
  private async change(next: (current: Lease | undefined) => Lease | undefined): Promise<boolean> {
    for (;;) {
      const latest = Math.max(0, ...(await this.numbers()));
      const text = latest === 0 ? undefined : await unlessMissing(readFile(this.fileOf(latest), 'utf8'));
      if (latest > 0 && text === undefined) continue;

      const lease = next(text ? (JSON.parse(text) as Lease) : undefined);
      if (!lease) return false;
      const claimed = latest + 1;
      if (!(await this.staging.writeIfAbsent(this.fileOf(claimed), JSON.stringify(lease)))) continue;

      // A slow process can claim a number that was used and cleared away meanwhile.
      const numbers = await this.numbers();
      if (numbers.some((number) => number > claimed)) continue;
      const older = numbers.filter((number) => number < claimed);
      await Promise.all(older.map((number) => rm(this.fileOf(number), { force: true })));
      return true;
    }
  }

  private async numbers(): Promise<number[]> {
    const names = (await unlessMissing(readdir(this.folder))) ?? [];
    return names.filter((name) => /^\d+$/.test(name)).map(Number);
  }

  private fileOf(number: number): string {
    return join(this.folder, String(number));
  }
}
