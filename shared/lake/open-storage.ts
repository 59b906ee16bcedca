import { FolderRecordStore } from './storage/folder-records.js';
import { FolderStorage } from './storage/folder-storage.js';
import { resolveLocation } from './storage/location.js';
import type { OpenedStorage, StorageOptions } from './storage/opened-storage.js';

/** Resolves `--lake`. It creates nothing and makes no request. */
export async function openStorage(location: string | undefined, options: StorageOptions = {}): Promise<OpenedStorage> {
  const env = options.env ?? process.env;
  const resolved = resolveLocation(location, env);
  if (resolved.kind !== 'folder') {
    const { openAzure } = await import('./storage/azure/open-azure.js');
    return openAzure(resolved, { ...options, env });
  }
  const storage = new FolderStorage(resolved.folder);
  return { storage, records: new FolderRecordStore(storage), traffic: storage.traffic };
}
