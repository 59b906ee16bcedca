import { existsSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { UsageError } from '../shared/base/errors.js';
import type { Engine } from '../shared/catalog/engine.js';

/** What each file in commands/ exports. It must import anything heavy inside its action, not at the top. */
export interface CommandModule {
  register(program: Command): void;
}

export const EXIT = { done: 0, failed: 1, usage: 2, refused: 3 } as const;

const DEFAULT_CONFIG = 'freightlake.json';

export interface OpenOptions {
  /** For a command that makes no sense on a lake that nothing has been loaded into. */
  mustExist?: boolean;
}

/** Opens the lake and settings that the global flags name, for the length of `work`. */
export async function withEngine<T>(
  command: Command,
  work: (engine: Engine) => Promise<T>,
  { mustExist }: OpenOptions = {},
): Promise<T> {
  const [{ openEngine }, { domains }, { checkLakeFormat }] = await Promise.all([
    import('../shared/catalog/engine.js'),
    import('../domains/index.js'),
    import('../shared/lake/lake-format.js'),
  ]);
  const { lake, config = existsSync(DEFAULT_CONFIG) ? DEFAULT_CONFIG : undefined } = command.optsWithGlobals<{
    lake?: string;
    config?: string;
  }>();
  const engine = await openEngine({ domains, lake, config });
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
