import { UsageError } from '../base/errors.js';
import { describeFaults, type Fault } from '../base/faults.js';
import { checkLakeFormat } from '../lake/lake-format.js';
import { Lake } from '../lake/lake.js';
import { openStorage } from '../lake/open-storage.js';
import { declare, readGiven, type Declarations } from './declarations.js';
import type { Domain } from './models/domain.js';
import { readStoredSettings } from './settings/settings-file.js';

export interface LogEvent {
  event: 'run_started' | 'unit_finished' | 'step_finished' | 'step_failed' | 'run_finished';
  runId: string;
  [fact: string]: string | number | undefined;
}

/** A lake with the declarations and settings that it runs under. */
export interface Engine extends Declarations {
  lake: Lake;
  env: NodeJS.ProcessEnv;
  log: (event: LogEvent) => void;
}

export interface EngineOptions {
  domains: readonly Domain[];
  /** A location as `--lake` takes it, or a lake that is already open. */
  lake?: string | Lake;
  /** A settings file, whose folder is the project, or the settings themselves. By default, the lake's stored copy. */
  config?: string | object;
  env?: NodeJS.ProcessEnv;
  log?: (event: LogEvent) => void;
}

/** As openEngine, but it goes on without whatever has a fault. Such an engine must not run. */
export async function openDespiteFaults(options: EngineOptions): Promise<{ engine: Engine; faults: Fault[] }> {
  const { domains, lake: place, env = process.env, log = (): void => {} } = options;
  const given = await readGiven(options.config);
  const { storage, records } = place instanceof Lake ? place : await openStorage(place, { env });
  const [, stored] = await Promise.all([checkLakeFormat(storage), readStoredSettings(storage)]);
  const lake = place instanceof Lake ? place : await Lake.over(storage, records);
  try {
    const { faults, ...declarations } = await declare(domains, lake.database, given, stored);
    return { engine: { ...declarations, lake, env, log }, faults };
  } catch (error) {
    if (lake !== place) await lake.close();
    throw error;
  }
}

/** Writes nothing. Close it with `engine.lake.close()`. */
export async function openEngine(options: EngineOptions): Promise<Engine> {
  const { engine, faults } = await openDespiteFaults(options);
  if (faults.length === 0) return engine;
  if (engine.lake !== options.lake) await engine.lake.close();
  throw new UsageError(describeFaults(faults));
}
