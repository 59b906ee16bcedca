import type { RecordTable } from './record-store.js';

// The names that the function app and the templates in infra/ must agree on.

export const AZURE_TABLES: Record<RecordTable, string> = { watermarks: 'watermarks', runs: 'runs', alerts: 'alerts' };

/** The queue on the lake's account to which Event Grid delivers the events of `raw/`. */
export const RAW_EVENTS_QUEUE = 'raw-events';

/** The app setting, or prefix of settings, that reaches that queue. Its presence selects the queue route. */
export const QUEUE_CONNECTION = 'FREIGHTLAKE_QUEUE';

/** Storage operations after which a file is whole. `CreateFile` and `SftpCreate` announce an empty one. */
export const FINISHING_APIS = [
  'PutBlob',
  'PutBlockList',
  'CopyBlob',
  'FlushWithClose',
  'SftpCommit',
  'RenameFile',
  'RenameDirectory',
  'SftpRename',
] as const;
