import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import type { RunRecord } from '../shared/steps/run-record.js';

const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
export const ONE_RUN = fileURLToPath(new URL('one-run.js', import.meta.url));
const REPORT_USAGE = new URL('report-usage.js', import.meta.url).href;
const DISK_SAMPLE_MILLIS = 250;
const MB = 2 ** 20;

/** What each file in scenarios/ exports. */
export interface Scenario {
  description: string;
  run(bench: Bench): Promise<void>;
}

export interface Measurement {
  /** Wall time of the whole process, start-up included. */
  seconds: number;
  peakMemoryMb: number;
  /** The most that its temp folder held, sampled four times a second. */
  peakTempMb: number;
  stdout: string;
}

function bytesIn(folder: string): number {
  try {
    return readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .map((file) => statSync(join(folder, file), { throwIfNoEntry: false })?.size ?? 0)
      .reduce((total, size) => total + size, 0);
  } catch {
    // A folder vanished while it was being listed; the next sample will do.
    return 0;
  }
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

export class Bench {
  private folders = 0;

  constructor(private readonly root: string) {}

  /** A new folder, removed when the scenario ends. */
  folder(name = 'folder'): string {
    const folder = join(this.root, `${name}-${++this.folders}`);
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  /** Runs Node in a process of its own. */
  async node(args: string[], env: NodeJS.ProcessEnv = {}): Promise<Measurement> {
    const temp = this.folder('temp');
    const started = performance.now();
    const child = spawn(process.execPath, ['--import', REPORT_USAGE, ...args], {
      env: { ...process.env, TMPDIR: temp, TEMP: temp, TMP: temp, ...env },
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    });
    let peakTemp = 0;
    const sampler = setInterval(() => (peakTemp = Math.max(peakTemp, bytesIn(temp))), DISK_SAMPLE_MILLIS);
    const outputs = Promise.all([1, 2, 3].map((descriptor) => text(child.stdio[descriptor] as Readable)));
    const [status] = (await once(child, 'close')) as [number];
    const seconds = (performance.now() - started) / 1000;
    clearInterval(sampler);
    const [stdout = '', stderr, peakKb] = await outputs;
    if (status !== 0) throw new Error(`${args.join(' ')} exited with ${status}:\n${stderr}`);
    return { seconds, peakMemoryMb: Number(peakKb) / 1024, peakTempMb: peakTemp / MB, stdout };
  }

  /** Runs the built command line. */
  cli(args: string[], env?: NodeJS.ProcessEnv): Promise<Measurement> {
    return this.node([CLI, ...args], env);
  }

  /** `freightlake run`, with the record of the run. */
  async load(lake: string, paths: string[], env?: NodeJS.ProcessEnv): Promise<Measurement & { record: RunRecord }> {
    const measured = await this.cli(['run', ...paths, '--lake', lake, '--json'], env);
    return { ...measured, record: JSON.parse(measured.stdout) as RunRecord };
  }

  async generate(domain: string, flags: Record<string, number>, ...switches: string[]): Promise<string> {
    const out = this.folder(domain);
    await this.cli([
      'generate',
      domain,
      '--out',
      out,
      ...Object.entries(flags).flatMap(([name, value]) => [`--${name}`, String(value)]),
      ...switches,
    ]);
    return out;
  }

  report(label: string, figure: string | Measurement): void {
    const shown =
      typeof figure === 'string'
        ? figure
        : `${figure.seconds.toFixed(2)} s, ${figure.peakMemoryMb.toFixed(0)} MB memory, ${figure.peakTempMb.toFixed(0)} MB temp disk`;
    console.log(`  ${label.padEnd(52)}${shown}`);
  }
}
