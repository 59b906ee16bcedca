import { checkLakeFormat } from '../lake/lake-format.js';
import { Lake } from '../lake/lake.js';
import { openStorage } from '../lake/open-storage.js';
import { Catalog } from './catalog.js';
import type { Domain } from './models/domain.js';
import { readSettingsFile, readStoredSettings, type WrittenSettings } from './settings/settings-file.js';
import { parseSettings, type Settings } from './settings/settings.js';

export interface LogEvent {
  event: 'run_started' | 'unit_finished' | 'step_finished' | 'step_failed' | 'run_finished';
  runId: string;
  [fact: string]: string | number | undefined;
}

/** A lake with the declarations and settings that it runs under. */
export interface Engine {
  lake: Lake;
  catalog: Catalog;
  settings: Settings;
  /** The settings that the caller gave, which a run stores. Absent when the lake's stored copy is in use. */
  givenSettings?: unknown;
  env: NodeJS.ProcessEnv;
  log: (event: LogEvent) => void;
}

export interface EngineOptions {
  domains: readonly Domain[];
  /** A location as `--lake` takes it, or a lake that is already open. */
  lake?: string | Lake;
  /** A settings file's path, or the settings themselves. By default, the copy stored in the lake. */
  config?: string | object;
  env?: NodeJS.ProcessEnv;
  log?: (event: LogEvent) => void;
}

async function givenSettings(config: EngineOptions['config']): Promise<WrittenSettings | undefined> {
  if (typeof config === 'string') return readSettingsFile(config);
  return config && { value: config, origin: 'the settings' };
}

/** Writes nothing. Close it with `engine.lake.close()`. */
export async function openEngine(options: EngineOptions): Promise<Engine> {
  const { domains, lake: place, env = process.env, log = (): void => {} } = options;
  const given = await givenSettings(options.config);
  const { storage, records } = place instanceof Lake ? place : await openStorage(place, { env });
  await checkLakeFormat(storage);
  const written = given ?? (await readStoredSettings(storage));
  const settings = parseSettings(domains, written.value, written.origin);
  const catalog = new Catalog(domains, settings);
  const lake = place instanceof Lake ? place : await Lake.over(storage, records);
  return { lake, catalog, settings, givenSettings: given?.value, env, log };
}
