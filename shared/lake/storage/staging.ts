import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { copyFile, link, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { PermanentError, hasCode } from '../../base/errors.js';
import { removeQuietly } from '../../base/scratch-folder.js';
import { explainDiskError, unlessMissing } from './disk.js';

const ABANDONED_AFTER_MS = 60 * 60 * 1000;

/** A folder where files are finished before they get their real name, on the same device as that name. */
export class Staging {
  constructor(private readonly folder: string) {}

  async write(target: string, content: Readable): Promise<void> {
    await this.withTemporaryName(target, async (temporary) => {
      await writeFile(temporary, content, { flush: true });
      await rename(temporary, target);
    });
  }

  /** A hard link is the one portable operation that both refuses a taken name and shows a whole file at once. */
  async writeIfAbsent(target: string, content: Buffer | string): Promise<boolean> {
    return this.withTemporaryName(target, async (temporary) => {
      await writeFile(temporary, content, { flush: true });
      try {
        await link(temporary, target);
        return true;
      } catch (error) {
        if (hasCode(error, 'EEXIST')) return false;
        if (!hasCode(error, 'EPERM', 'ENOTSUP', 'EISDIR')) throw error;
        throw new PermanentError(
          `Cannot write ${target}: a lake needs a file system with hard links, which FAT and exFAT lack.`,
          { cause: error },
        );
      }
    });
  }

  async moveIn(source: string, target: string): Promise<void> {
    await this.withTemporaryName(target, async (temporary) => {
      try {
        await flushAndRename(source, target);
      } catch (error) {
        if (!hasCode(error, 'EXDEV')) throw error;
        await copyFile(source, temporary);
        await flushAndRename(temporary, target);
        await rm(source);
      }
    });
  }

  /** Removes what killed processes left behind. */
  async sweep(): Promise<void> {
    for (const name of (await unlessMissing(readdir(this.folder))) ?? []) {
      const file = join(this.folder, name);
      const found = await unlessMissing(stat(file));
      if (found && Date.now() - found.ctimeMs > ABANDONED_AFTER_MS) await rm(file, { force: true });
    }
  }

  private async withTemporaryName<T>(target: string, work: (temporary: string) => Promise<T>): Promise<T> {
    const temporary = join(this.folder, randomUUID());
    try {
      mkdirSync(this.folder, { recursive: true });
      mkdirSync(dirname(target), { recursive: true });
      return await work(temporary);
    } catch (error) {
      throw explainDiskError(error, target);
    } finally {
      if (existsSync(temporary)) removeQuietly(temporary);
    }
  }
}

/** Without the flush, a power cut could leave a committed name with no bytes behind it. */
async function flushAndRename(source: string, target: string): Promise<void> {
  const file = await open(source, 'r+');
  await file.sync().finally(() => file.close());
  await rename(source, target);
}
