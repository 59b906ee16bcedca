import type { TokenCredential } from '@azure/identity';
import { FolderRecordStore } from './folder-records.js';
import { FolderStorage } from './folder-storage.js';
import type { RecordStore } from './record-store.js';
import type { Storage } from './storage.js';

export interface StorageOptions {
  /** Defaults to the process's environment. */
  env?: Record<string, string | undefined>;
  /** Signs in to an account URL in place of the default Entra credential chain. */
  credential?: TokenCredential;
}

export interface OpenedStorage {
  storage: Storage;
  records: RecordStore;
}

/** Resolves `--lake`. It creates nothing: call `prepare` on both results before writing. */
export async function openStorage(location: string | undefined, options: StorageOptions = {}): Promise<OpenedStorage> {
  const env = options.env ?? process.env;
  const storage = new FolderStorage(location ?? (env.FREIGHTLAKE_LAKE || './lake'));
  return { storage, records: new FolderRecordStore(storage) };
}
