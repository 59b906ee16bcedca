import type { TokenCredential } from '@azure/identity';
import { FolderRecordStore } from './folder-records.js';
import { FolderStorage } from './folder-storage.js';
import { resolveLocation, type Environment } from './location.js';
import type { RecordStore } from './record-store.js';
import type { Storage, Traffic } from './storage.js';

export interface StorageOptions {
  /** Defaults to the process's environment. */
  env?: Environment;
  /** Signs in to an account URL in place of the default Entra credential chain. */
  credential?: TokenCredential;
  /** The cap on local copies of an Azure lake's files. Defaults to FREIGHTLAKE_CACHE_MB, else 350. */
  cacheMb?: number;
}

export interface OpenedStorage {
  storage: Storage;
  records: RecordStore;
  /** Counts on as the storage is used. */
  traffic: Traffic;
}

/** Resolves `--lake`. It creates nothing and makes no request. */
export async function openStorage(location: string | undefined, options: StorageOptions = {}): Promise<OpenedStorage> {
  const env = options.env ?? process.env;
  const resolved = resolveLocation(location, env);
  if (resolved.kind !== 'folder') {
    const { openAzure } = await import('./azure/open-azure.js');
    return openAzure(resolved, { ...options, env });
  }
  const storage = new FolderStorage(resolved.folder);
  return { storage, records: new FolderRecordStore(storage), traffic: storage.traffic };
}
