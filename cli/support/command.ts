import { existsSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { UsageError } from '../../shared/base/errors.js';
import type { Engine, EngineOptions } from '../../shared/catalog/engine.js';
import { note } from './terminal.js';

export const EXIT = { done: 0, failed: 1, usage: 2, refused: 3 } as const;

export const DEFAULT_CONFIG = 'freightlake.json';

/** These change nothing, so a project that is being edited need not stop them. */
const READERS = ['files', 'history', 'lineage', 'query', 'serve', 'status', 'tables'];

export interface OpenOptions {
  /** For a command that makes no sense on a lake that nothing has been loaded into. */
  mustExist?: boolean;
}

/** The lake and the settings that the global flags name. */
export async function engineOptions(command: Command): Promise<EngineOptions & { config?: string }> {
  const { lake, config = existsSync(DEFAULT_CONFIG) ? DEFAULT_CONFIG : undefined } = command.optsWithGlobals<{
    lake?: string;
    config?: string;
  }>();
  return { domains: (await import('../../domains/index.js')).domains, lake, config };
}

async function open(command: Command): Promise<Engine> {
  const [options, { openDespiteFaults, openEngine }, { describeFaults }] = await Promise.all([
    engineOptions(command),
    import('../../shared/catalog/engine.js'),
    import('../../shared/base/faults.js'),
  ]);
  const { engine, faults } = await openDespiteFaults(options);
  if (faults.length === 0) return engine;
  await engine.lake.close();
  const isProjectAtFault = engine.project?.folder !== undefined && faults.some(({ file }) => file !== options.config);
  if (!isProjectAtFault || !READERS.includes(command.name())) throw new UsageError(describeFaults(faults));
  note('Warning: the project has faults, so the one last run is used. "freightlake check" lists them.');
  return openEngine({ ...options, config: undefined });
}

/** Opens the lake and settings that the global flags name, for the length of `work`. */
export async function withEngine<T>(
  command: Command,
  work: (engine: Engine) => Promise<T>,
  { mustExist }: OpenOptions = {},
): Promise<T> {
  const [engine, { checkLakeFormat }] = await Promise.all([open(command), import('../../shared/lake/lake-format.js')]);
  try {
    if (mustExist && !(await checkLakeFormat(engine.lake.storage))) throw new UsageError(noLakeYet(engine));
    return await work(engine);
  } finally {
    await engine.lake.close();
  }
}

export function noLakeYet({ lake }: Engine): string {
  return `There is no lake at ${lake.storage.location} yet. "freightlake run FILE" or "freightlake demo" starts one.`;
}

/** A parser for a flag that takes a whole number. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (!/^\d{1,15}$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
    return Number(text);
  };
}
