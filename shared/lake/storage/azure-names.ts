import type { RecordTable } from './record-store.js';

// The names that the function app and the templates in infra/ must agree on.

export const AZURE_TABLES: Record<RecordTable, string> = { watermarks: 'watermarks', runs: 'runs', alerts: 'alerts' };

/** The queue on the lake's account to which Event Grid delivers the events of `raw/`. */
export const RAW_EVENTS_QUEUE = 'raw-events';

/** The app setting, or prefix of settings, that reaches that queue. Its presence selects the queue route. */
export const QUEUE_CONNECTION = 'FREIGHTLAKE_QUEUE';

/** Operations after which a file is whole. `CreateFile`, `SftpCreate` and `CopyBlob` fire before its bytes are there. */
export const FINISHING_APIS = ['PutBlob', 'PutBlockList', 'FlushWithClose', 'SftpCommit', 'RenameFile', 'SftpRename'];
