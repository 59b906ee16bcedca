import { InvalidArgumentError, type Command } from 'commander';
import { engineOptions, noLakeYet, wholeNumber, withEngine } from '../support/command.js';
import { note, print } from '../support/terminal.js';

const DEFAULT_PORT = 4700;
const LAST_PORT = 65_535;
const REPEAT_MILLIS = 1000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

interface ServeFlags {
  port: number;
  host: string;
  allowHost?: string[];
  edit?: boolean;
}

function portNumber(text: string): number {
  const port = wholeNumber(0)(text);
  if (port > LAST_PORT) throw new InvalidArgumentError(`Give a port up to ${LAST_PORT}.`);
  return port;
}

/** Node would take an empty address for "every address". */
function address(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('Give an address, such as 127.0.0.1.');
  return text;
}

/** Under npm one Ctrl-C arrives twice, so only one that comes later ends the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = (): void => {
      setTimeout(() => STOP_SIGNALS.forEach((signal) => process.off(signal, onSignal)), REPEAT_MILLIS).unref();
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  });
}

export function register(program: Command): void {
  program
    .command('serve')
    .description('serve the dashboard to a browser, until Ctrl-C')
    .option('--port <n>', 'the port; 0 takes any free one', portNumber, DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on; the dashboard has no sign-in', address, '127.0.0.1')
    .option('--allow-host <name...>', 'other host names to answer to, such as that of a proxy')
    .option('--edit', 'also import and withdraw files, correct rejects and record decisions; on this machine only')
    .action(async ({ port, host, allowHost, edit }: ServeFlags, command: Command) => {
      const [{ startDashboard }, { LOOPBACK_NAMES }, { domains }, { pagesOf }, { checkLakeFormat }] = await Promise.all(
        [
          import('../../shared/serve/dashboard/server.js'),
          import('../../shared/serve/dashboard/guard.js'),
          import('../../domains/index.js'),
          import('../../shared/serve/served-domain.js'),
          import('../../shared/lake/lake-format.js'),
        ],
      );
      await withEngine(command, async (engine) => {
        if (!edit && !(await checkLakeFormat(engine.lake.storage))) note(`Warning: ${noLakeYet(engine)}`);
        if (engine.project?.folder !== undefined && !engine.project.isStored)
          note('Warning: the dashboard shows the project as it was last run. "freightlake run" brings it up to date.');
        const pages = await pagesOf(domains);
        const editor = edit ? await import('../../shared/serve/dashboard/edit/routes.js') : undefined;
        const editing = editor?.editing(engine, (await engineOptions(command)).config);
        const server = await startDashboard(engine, { pages, port, host, allowedHosts: allowHost, edit: editing });
        const stopped = stopSignal();
        if (!LOOPBACK_NAMES.includes(host)) note(`Warning: whoever can reach ${host} can read the lake's pages.`);
        print(`The dashboard is at ${server.url}`);
        if (server.token) print(`To make changes, open ${server.url}/import#token=${server.token}`);
        note(`It shows ${engine.lake.storage.location}. Ctrl-C stops it.`);
        await stopped;
        await server.close();
      });
    });
}
