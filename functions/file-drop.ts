import { app, type InvocationContext } from '@azure/functions';
import { messageOf } from '../shared/base/errors.js';
import { FINISHING_APIS, QUEUE_CONNECTION, RAW_EVENTS_QUEUE } from '../shared/lake/storage/azure-names.js';
import { resolveLocation, type Environment } from '../shared/lake/storage/location.js';
import { appStorage } from './host/app-lake.js';
import { logLine } from './host/log.js';
import { DURABLE_CLIENT, requestRun } from './run/request-run.js';

interface StorageEvent {
  subject?: unknown;
  data?: { api?: unknown };
}

/** A drop only says that there is work. The run lists `raw/` itself, so a lost or repeated event does no harm. */
async function onFileDrop(file: string, context: InvocationContext): Promise<void> {
  await requestRun(context, 'blob', { file });
}

async function onQueueMessage(message: unknown, context: InvocationContext): Promise<void> {
  const { subject = 'unknown', data } = parseEvent(message);
  const file = String(subject).replace(/^.*?\/containers\/([^/]+)\/blobs\//, '$1/');
  if (typeof data?.api === 'string' && !FINISHING_APIS.includes(data.api)) {
    context.log(logLine('event_ignored', { file, api: data.api }));
    return;
  }
  await onFileDrop(file, context);
}

/** Event Grid's messages are reported both as JSON and as base64 of it. One that is neither still gets its run. */
function parseEvent(message: unknown): StorageEvent {
  if (typeof message !== 'string') return message ?? {};
  try {
    return JSON.parse(message.startsWith('{') ? message : Buffer.from(message, 'base64').toString()) ?? {};
  } catch {
    return {};
  }
}

/** The app setting through which the host can watch the lake. A folder or an account URL has none. */
function watchingConnection(env: Environment): string | undefined {
  if (!env.FREIGHTLAKE_LAKE) return undefined;
  const lake = resolveLocation(env.FREIGHTLAKE_LAKE, env);
  if (lake.kind !== 'connection-string') return undefined;
  return ['AzureWebJobsStorage', ...Object.keys(env)].find((name) => env[name] === lake.connectionString);
}

/** A fresh emulator has no `raw` to drop a file in. In Azure the templates make it. */
async function createContainers(): Promise<void> {
  try {
    await (await appStorage()).storage.prepare();
  } catch (error) {
    console.warn(`The lake's containers were not created. ${messageOf(error)}`);
  }
}

/** Flex Consumption has no polling blob trigger, and that trigger loads each file whole, so Azure uses the queue. */
export function registerFileDrop(env: Environment): void {
  if (env[QUEUE_CONNECTION] || env[`${QUEUE_CONNECTION}__queueServiceUri`]) {
    app.storageQueue('fileDropEvent', {
      ...DURABLE_CLIENT,
      queueName: RAW_EVENTS_QUEUE,
      connection: QUEUE_CONNECTION,
      handler: onQueueMessage,
    });
    return;
  }
  const connection = watchingConnection(env);
  if (!connection) return;
  app.hook.appStart(createContainers);
  app.storageBlob('fileDrop', {
    ...DURABLE_CLIENT,
    path: 'raw/{name}',
    connection,
    handler: (_content, context) => onFileDrop(`raw/${String(context.triggerMetadata?.name)}`, context),
  });
}
