import { UsageError } from '../../base/errors.js';

export type Environment = Record<string, string | undefined>;

export type AzureLocation =
  { kind: 'connection-string'; connectionString: string } | { kind: 'account'; blobUrl: string; tableUrl: string };
export type Location = { kind: 'folder'; folder: string } | AzureLocation;

const CONNECTION_STRING =
  /(^|;)\s*(AccountName|AccountKey|BlobEndpoint|SharedAccessSignature|UseDevelopmentStorage|DefaultEndpointsProtocol)=/i;
const EMULATOR = /(^|;)\s*(AccountName=devstoreaccount1|UseDevelopmentStorage=true)\s*(;|$)/i;
const ACCOUNT_HOST = /^([a-z0-9]+(?:\.z\d+)?)\.(?:blob|dfs)\.(.+)$/;

export function resolveLocation(given: string | undefined, env: Environment): Location {
  const location = given ?? (env.FREIGHTLAKE_LAKE || './lake');
  if (location.trim() === '') throw new UsageError('The lake has an empty name. Give a folder, azurite or a URL.');
  if (location === 'azurite') return { kind: 'connection-string', connectionString: emulatorConnection(env) };
  if (location.startsWith('env:')) return fromVariable(location.slice('env:'.length), env);
  if (/^[a-z][a-z0-9+]+:\/\//i.test(location)) return fromUrl(location);
  if (CONNECTION_STRING.test(location)) return { kind: 'connection-string', connectionString: location };
  return { kind: 'folder', folder: location };
}

/** Azure's usual variables count only if they name the emulator, so that `azurite` never reaches a real account. */
function emulatorConnection(env: Environment): string {
  const candidates = [env.AZURE_STORAGE_CONNECTION_STRING, env.AzureWebJobsStorage];
  return candidates.find((value) => value && EMULATOR.test(value)) ?? 'UseDevelopmentStorage=true';
}

function fromVariable(name: string, env: Environment): Location {
  const connectionString = env[name];
  if (connectionString && CONNECTION_STRING.test(connectionString)) {
    return { kind: 'connection-string', connectionString };
  }
  throw new UsageError(`The environment variable ${name} does not hold a storage connection string.`);
}

function fromUrl(text: string): Location {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const [, account, suffix] = url?.host.match(ACCOUNT_HOST) ?? [];
  if (url?.protocol !== 'https:' || !account || url.pathname !== '/' || url.search || url.username) {
    // The text is not repeated, as it may carry a signature.
    throw new UsageError(
      'A lake URL has the form https://ACCOUNT.blob.core.windows.net, with no container or signature. ' +
        'To use a key or a signature, put a connection string in FREIGHTLAKE_LAKE.',
    );
  }
  return {
    kind: 'account',
    blobUrl: `https://${account}.blob.${suffix}`,
    tableUrl: `https://${account}.table.${suffix}`,
  };
}
