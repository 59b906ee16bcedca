import type { TokenCredential } from '@azure/identity';
import type { Environment } from './location.js';
import type { RecordStore } from './record-store.js';
import type { Storage, Traffic } from './storage.js';

export interface StorageOptions {
  /** Defaults to the process's environment. */
  env?: Environment;
  /** Signs in to an account URL in place of the default Entra credential chain. */
  credential?: TokenCredential;
  /** The cap on local copies of an Azure lake's files. Defaults to FREIGHTLAKE_CACHE_MB, else 350. */
  cacheMb?: number;
  /** The largest Parquet, Excel or zip file of an Azure lake that is read from local disk. No limit by default. */
  localFileMb?: number;
}

export interface OpenedStorage {
  storage: Storage;
  records: RecordStore;
  /** Counts on as the storage is used. */
  traffic: Traffic;
}
