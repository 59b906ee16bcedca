import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { messageOf, PermanentError } from '../../base/errors.js';
import { compareText } from './paths.js';
import { escapeKey } from './record-keys.js';
import type { RecordStore, RecordTable } from './record-store.js';
import type { Storage } from './storage.js';

const LOCK_SECONDS = 15;
const PARALLEL_READS = 16;
const EXTENSION = '.json';

/** One JSON file per record, in `control/records/<table>/`. Writers take turns under a lease on the table. */
export class FolderRecordStore implements RecordStore {
  private readonly oneWriter = pLimit(1);

  constructor(private readonly storage: Storage) {}

  async prepare(): Promise<void> {
    // A table's folder appears with its first record.
  }

  async get<T>(table: RecordTable, key: string): Promise<T | undefined> {
    return this.readRecord<T>(pathOf(table, key));
  }

  async list<T>(table: RecordTable, limit?: number): Promise<T[]> {
    const stems = (await this.storage.list(folderOf(table)))
      .filter((file) => file.path.endsWith(EXTENSION))
      .map((file) => file.path.slice(0, -EXTENSION.length))
      .sort(compareText);
    const records = await pLimit(PARALLEL_READS).map(stems.slice(0, limit), (stem) =>
      this.readRecord<T>(stem + EXTENSION),
    );
    return records.filter((record) => record !== undefined);
  }

  async update<T>(table: RecordTable, key: string, change: (current: T | undefined) => T): Promise<T> {
    return this.whileLocked(table, async () => {
      const record = change(await this.get<T>(table, key));
      await this.storage.write(pathOf(table, key), JSON.stringify(record));
      return record;
    });
  }

  async delete(table: RecordTable, key: string): Promise<void> {
    await this.whileLocked(table, () => this.storage.delete(pathOf(table, key)));
  }

  private async readRecord<T>(path: string): Promise<T | undefined> {
    const content = await this.storage.read(path);
    try {
      return content && (JSON.parse(content.toString()) as T);
    } catch (error) {
      throw new PermanentError(`${path} is damaged (${messageOf(error)}). Delete it: no table depends on it.`);
    }
  }

  private async whileLocked<T>(table: RecordTable, work: () => Promise<T>): Promise<T> {
    const lock = `${folderOf(table)}.lock`;
    const holder = randomUUID();
    return this.oneWriter(async () => {
      while (!(await this.storage.acquireLease(lock, holder, LOCK_SECONDS))) await sleep(5 + Math.random() * 20);
      try {
        return await work();
      } finally {
        await this.storage.releaseLease(lock, holder);
      }
    });
  }
}

/** Apart from the `ops` Delta tables, which are also under `control/`. */
function folderOf(table: RecordTable): string {
  return `control/records/${table}`;
}

function pathOf(table: RecordTable, key: string): string {
  return `${folderOf(table)}/${escapeKey(key)}${EXTENSION}`;
}
