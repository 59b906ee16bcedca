import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

const CLI = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url));

export async function cli(lake: string, ...args: string[]) {
  return (await promisify(execFile)(process.execPath, [CLI, ...args, '--lake', lake])).stdout;
}

export async function startServer(lake: string, ...flags: string[]) {
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--lake', lake, ...flags], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(child, 'exit');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextAddress = async () => {
    const [address] = /http:\S+/.exec((await lines.next()).value ?? '') ?? [];
    if (!address) throw new Error(`serve ended with ${await exited}.`);
    return address;
  };
  return {
    url: await nextAddress(),
    /** The link with the token. */
    editUrl: flags.includes('--edit') ? await nextAddress() : undefined,
    /** Ctrl-C. Resolves to the exit code. */
    async stop() {
      child.kill('SIGINT');
      return (await exited)[0];
    },
  };
}

export function launch() {
  const executablePath = process.env.CHROMIUM_PATH;
  if (!executablePath) throw new Error('Set CHROMIUM_PATH to a Chromium or Chrome program.');
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
  });
}

/** A tab in which a console error, an alert or a request to another server fails the test. */
export async function openTab(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage({ baseURL: url, viewport: { width: 1400, height: 900 }, ...options });
  page.setDefaultTimeout(60_000);
  const faults: string[] = [];
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
  page.on('dialog', (dialog) => {
    faults.push(`An alert opened: ${dialog.message()}`);
    void dialog.dismiss();
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  const settled = () => page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  const panel = (id: string) => page.locator(`main [data-panel=${id}]`);
  return {
    page,
    faults,
    settled,
    panel,
    async visit(path: string) {
      await page.goto(path);
      await settled();
    },
    /** The figure of a tile, as written out in full. */
    async figure(key: string, id = 'totals') {
      const text = await panel(id).locator(`[data-key=${key}] .figure`).getAttribute('title');
      return Number(text.replace(/[^\d.-]/g, ''));
    },
  };
}
