import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

export const ACCOUNT = 'devstoreaccount1';
/** The emulator's published key. */
const KEY = 'Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==';

export interface Ports {
  Blob: number;
  Queue: number;
  Table: number;
}

export interface Azurite {
  ports: Ports;
  connectionString: string;
  /** With these variables, `--lake azurite` and a Functions host use this emulator. */
  env: Record<string, string>;
  stop(): Promise<void>;
}

export function connectionStringFor(ports: Ports, key = KEY) {
  const endpoints = Object.entries(ports).map(([name, port]) => `${name}Endpoint=http://127.0.0.1:${port}/${ACCOUNT}`);
  return ['DefaultEndpointsProtocol=http', `AccountName=${ACCOUNT}`, `AccountKey=${key}`, ...endpoints].join(';');
}

/** A real, empty Azurite on free ports, holding its data in memory. */
export async function startAzurite(): Promise<Azurite> {
  const folder = await mkdtemp(join(tmpdir(), 'azurite-'));
  const program = createRequire(import.meta.url).resolve('azurite/dist/src/azurite.js');
  const flags = ['--silent', '--skipApiVersionCheck', '--disableTelemetry', '--inMemoryPersistence'];
  const portFlags = ['--blobPort', '0', '--queuePort', '0', '--tablePort', '0'];
  const child = spawn(process.execPath, [program, ...flags, ...portFlags], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);

  const found: Partial<Ports> = {};
  for await (const line of createInterface(child.stdout)) {
    const [, service, port] = /Azurite (\w+) service is successfully listening at .*:(\d+)/.exec(line) ?? [];
    if (service) found[service as keyof Ports] = Number(port);
    if (found.Table) break;
  }
  if (!found.Table) throw new Error('Azurite stopped before it was ready.');
  child.stdout.resume();

  const ports = found as Ports;
  const connectionString = connectionStringFor(ports);
  return {
    ports,
    connectionString,
    env: { AZURE_STORAGE_CONNECTION_STRING: connectionString, AzureWebJobsStorage: connectionString },
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
      await rm(folder, { recursive: true, force: true });
    },
  };
}
