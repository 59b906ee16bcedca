import type { BlobServiceClient, StorageRetryOptions } from '@azure/storage-blob';
import type { DataLakeServiceClient } from '@azure/storage-file-datalake';
import pLimit from 'p-limit';
import type { StoredFile } from '../storage.js';
import { unlessStatus } from './errors.js';

const PARALLEL_DELETES = 16;

/** What differs between an account of flat blob names and one with real directories. `folder` may be empty. */
export interface Namespace {
  /** In no particular order. Throws a 404 for a missing container, and may for a missing folder. */
  list(container: string, folder: string): Promise<StoredFile[]>;
  /** Those directly in the container. Throws a 404 for a missing one. */
  folders(container: string): Promise<string[]>;
  deleteFolder(container: string, folder: string): Promise<void>;
  /** False if the folder stays. */
  deleteIfEmpty(container: string, folder: string): Promise<boolean>;
}

export interface Retries {
  retryOptions: StorageRetryOptions;
}

interface Properties {
  contentLength?: number;
  lastModified?: Date;
  etag?: string;
}

/** Listings give an ETag bare, and headers give it quoted. */
export function storedFile(path: string, { contentLength, lastModified, etag = '' }: Properties): StoredFile {
  return { path, size: contentLength ?? 0, modifiedAt: lastModified?.getTime() ?? 0, etag: etag.replaceAll('"', '') };
}

/** Through the Blob API, a directory looks like an empty blob with this mark. */
export function isDirectory({ metadata }: { metadata?: Record<string, string> }): boolean {
  return metadata?.hdi_isfolder === 'true';
}

export async function detectNamespace(service: BlobServiceClient, options: Retries): Promise<Namespace> {
  const account = await unlessStatus([403], service.getAccountInfo());
  if (account && !account.isHierarchicalNamespaceEnabled) return flatNamespace(service);
  const { DataLakeServiceClient } = await import('@azure/storage-file-datalake');
  const dataLake = new DataLakeServiceClient(service.url, service.credential, options);
  return account || (await hasAccessControl(dataLake)) ? hierarchicalNamespace(dataLake) : flatNamespace(service);
}

/**
 * No data role may ask about the account, but each may read a container's access list, which only a hierarchical
 * namespace has. After any failure the flat way is taken: it works everywhere, if more slowly.
 */
function hasAccessControl(service: DataLakeServiceClient): Promise<boolean> {
  const root = service.getFileSystemClient('control').getDirectoryClient('');
  return root.getAccessControl().then(
    () => true,
    () => false,
  );
}

function flatNamespace(service: BlobServiceClient): Namespace {
  async function list(container: string, folder: string): Promise<StoredFile[]> {
    const files: StoredFile[] = [];
    const listing = { prefix: folder ? `${folder}/` : undefined, includeMetadata: true };
    for await (const blob of service.getContainerClient(container).listBlobsFlat(listing)) {
      if (isDirectory(blob) || blob.name.endsWith('/')) continue;
      files.push(storedFile(`${container}/${blob.name}`, blob.properties));
    }
    return files;
  }
  return {
    list,
    async folders(container) {
      const names: string[] = [];
      for await (const { kind, name } of service.getContainerClient(container).listBlobsByHierarchy('/')) {
        if (kind === 'prefix') names.push(name.slice(0, -1));
      }
      return names;
    },
    async deleteFolder(container, folder) {
      const client = service.getContainerClient(container);
      await pLimit(PARALLEL_DELETES).map(await list(container, folder), (file) =>
        unlessStatus([404], client.deleteBlob(file.path.slice(container.length + 1))),
      );
    },
    deleteIfEmpty: async () => false,
  };
}

function hierarchicalNamespace(service: DataLakeServiceClient): Namespace {
  return {
    async list(container, folder) {
      const files: StoredFile[] = [];
      const listing = { path: folder || undefined, recursive: true };
      for await (const entry of service.getFileSystemClient(container).listPaths(listing)) {
        // Asked for the folder of a file's name, the service lists that file.
        if (!entry.isDirectory && entry.name !== folder) files.push(storedFile(`${container}/${entry.name}`, entry));
      }
      return files;
    },
    async folders(container) {
      const names: string[] = [];
      for await (const { name, isDirectory } of service.getFileSystemClient(container).listPaths()) {
        if (name && isDirectory) names.push(name);
      }
      return names;
    },
    async deleteFolder(container, folder) {
      const fileSystem = service.getFileSystemClient(container);
      if (folder) return void (await fileSystem.getDirectoryClient(folder).delete(true));
      for await (const { name, isDirectory } of fileSystem.listPaths()) {
        if (name) await fileSystem.getDirectoryClient(name).delete(isDirectory);
      }
    },
    async deleteIfEmpty(container, folder) {
      const directory = service.getFileSystemClient(container).getDirectoryClient(folder);
      return (await unlessStatus([404, 409], directory.delete(false))) !== undefined;
    },
  };
}
