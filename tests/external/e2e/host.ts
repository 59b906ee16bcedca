import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../../support/lake.js';

/** Run through the shell, with `--port N` added. FUNCTIONS_WORKER_PROCESS_COUNT says how many workers are wanted. */
const COMMAND = process.env.FREIGHTLAKE_HOST_COMMAND ?? 'func start';
const PATIENCE_MS = 240_000;

const DURABLE = 'AzureFunctionsJobHost__extensions__durableTask__storageProvider__';
const QUICK_POLLING = {
  [`${DURABLE}maxQueuePollingInterval`]: '00:00:01',
  AzureFunctionsJobHost__extensions__queues__maxPollingInterval: '00:00:01',
};

/** By default, work that a killed host had taken is handed out again after five minutes. */
export const QUICK_RECOVERY = {
  [`${DURABLE}workItemQueueVisibilityTimeout`]: '00:00:20',
  [`${DURABLE}controlQueueVisibilityTimeout`]: '00:01:00',
};

export interface LogEvent {
  event: string;
  pid: number;
  [fact: string]: unknown;
}

export interface Host {
  url: string;
  /** The app's structured log lines of this kind, so far. */
  events(kind: string): LogEvent[];
  /** Polls until `check` gives something. On giving up, it shows the end of the host's output. */
  waitFor<T>(what: string, check: () => T | Promise<T>): Promise<NonNullable<T>>;
  /** Fires a timer or an Event Hub function by hand. */
  fire(functionName: string, body?: object): Promise<void>;
  /** As in a crash: the host and its workers get no chance to tidy up. */
  kill(): Promise<void>;
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Starts the built app under a Functions host, with these app settings, until the current test ends. */
export async function startHost(settings: Record<string, string>): Promise<Host> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const env = {
    ...process.env,
    FUNCTIONS_WORKER_RUNTIME: 'node',
    FUNCTIONS_WORKER_PROCESS_COUNT: '1',
    FUNCTIONS_CORE_TOOLS_TELEMETRY_OPTOUT: '1',
    // A killed host leaves its temporary files behind.
    TMPDIR: scratchFolder(),
    ...QUICK_POLLING,
    ...settings,
  };
  const isWindows = process.platform === 'win32';
  const child = spawn(`${COMMAND} --port ${port}`, {
    shell: true,
    env,
    detached: !isWindows,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const output: string[] = [];
  for (const stream of [child.stdout, child.stderr]) {
    createInterface(stream).on('line', (line) => {
      output.push(line);
      if (process.env.FREIGHTLAKE_HOST_OUTPUT) console.log(line);
    });
  }

  function killTree() {
    if (!isRunning()) return;
    if (isWindows) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    else process.kill(-child.pid!, 'SIGKILL');
  }
  process.once('exit', killTree);

  const host: Host = {
    url,
    events: (kind) =>
      output.flatMap((line) => {
        const json = new RegExp(`\\{"event":"${kind}".*\\}`).exec(line)?.[0];
        return json ? [JSON.parse(json) as LogEvent] : [];
      }),
    async waitFor(what, check) {
      for (const deadline = Date.now() + PATIENCE_MS; isRunning() && Date.now() < deadline; await sleep(300)) {
        const found = await check();
        if (found) return found;
      }
      throw new Error(`Gave up waiting for ${what}. "${COMMAND}" last printed:\n${output.slice(-60).join('\n')}`);
    },
    async fire(functionName, body = {}) {
      const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
      const response = await fetch(`${url}/admin/functions/${functionName}`, request);
      if (!response.ok) throw new Error(`${functionName} answered ${response.status}: ${await response.text()}`);
    },
    async kill() {
      process.off('exit', killTree);
      killTree();
      await exited;
    },
  };
  onTestFinished(host.kill);
  // The app's own 404 shows that the routes, the Durable client and the lake all answer.
  const answer = () =>
    fetch(`${url}/api/runs/none`).then(
      (response) => response.text(),
      () => '',
    );
  await host.waitFor('the host to start', async () => (await answer()).includes('has this id'));
  return host;
}
