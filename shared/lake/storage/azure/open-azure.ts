import { TableClient } from '@azure/data-tables';
import { BlobServiceClient } from '@azure/storage-blob';
import { UsageError } from '../../../base/errors.js';
import type { AzureLocation } from '../location.js';
import type { OpenedStorage, StorageOptions } from '../opened-storage.js';
import { BlobStorage } from './blob-storage.js';
import { TableRecordStore } from './table-records.js';

/** With DuckDB's 400 MB of spill, this fits a Flex Consumption instance's 0.8 GB of temp disk. */
const DEFAULT_CACHE_MB = 350;

/** A real account is given about half a minute to stop throttling. An emulator that is down should say so at once. */
const PATIENT = { tries: 7, retryDelayInMs: 500, maxRetryDelayInMs: 15_000 };
const LOCAL = { tries: 4, retryDelayInMs: 100, maxRetryDelayInMs: 1000 };

interface Clients {
  blobs: BlobServiceClient;
  table: (name: string) => TableClient;
}

export async function openAzure(location: AzureLocation, options: StorageOptions): Promise<OpenedStorage> {
  const cacheMb = options.cacheMb ?? Number(options.env?.FREIGHTLAKE_CACHE_MB || DEFAULT_CACHE_MB);
  if (!(cacheMb >= 0)) throw new UsageError('FREIGHTLAKE_CACHE_MB must be a number of megabytes.');

  const target = location.kind === 'account' ? location.blobUrl : location.connectionString;
  const isLocal = /UseDevelopmentStorage=true|\/\/(127\.0\.0\.1|localhost)[:/]/i.test(target);
  const { tries, ...delays } = isLocal ? LOCAL : PATIENT;
  const blobOptions = { retryOptions: { maxTries: tries, ...delays } };
  const tableOptions = {
    retryOptions: { maxRetries: tries - 1, ...delays },
    allowInsecureConnection: isLocal || /=http(:|;|$)/i.test(target),
  };

  let clients: Clients;
  if (location.kind === 'account') {
    const credential = options.credential ?? new (await import('@azure/identity')).DefaultAzureCredential();
    clients = {
      blobs: new BlobServiceClient(location.blobUrl, credential, blobOptions),
      table: (name) => new TableClient(location.tableUrl, name, credential, { ...tableOptions }),
    };
  } else {
    clients = {
      blobs: parsed('Blob', () => BlobServiceClient.fromConnectionString(target, blobOptions)),
      table: (name) => parsed('Table', () => TableClient.fromConnectionString(target, name, { ...tableOptions })),
    };
  }
  const storage = new BlobStorage(clients.blobs, cacheMb * 1e6, blobOptions, (options.localFileMb ?? Infinity) * 1e6);
  return { storage, records: new TableRecordStore(clients.table), traffic: storage.traffic };
}

/** The SDK's own message is dropped, as it can quote the key. */
function parsed<T>(service: string, connect: () => T): T {
  try {
    return connect();
  } catch {
    throw new UsageError(
      `The lake's connection string does not lead to ${service} Storage. It needs DefaultEndpointsProtocol, ` +
        'AccountName, AccountKey, and either EndpointSuffix or both BlobEndpoint and TableEndpoint.',
    );
  }
}
