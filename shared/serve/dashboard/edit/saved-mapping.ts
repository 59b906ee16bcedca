import { readFile, writeFile } from 'node:fs/promises';
import { openEngine, type Engine } from '../../../catalog/engine.js';
import { saveMapping, withMapping } from '../../../catalog/save-mapping.js';
import { readStoredSettings, storeSettings } from '../../../catalog/settings/settings-file.js';
import type { WrittenMapping } from '../../../catalog/sources/mapping.js';

/** The same lake under a settings file, under given settings, or under its stored copy, as they are now. */
export function reopen({ catalog, lake, env, log }: Engine, config?: string | object): Promise<Engine> {
  return openEngine({ domains: catalog.domains, lake, env, log, config });
}

export interface SavedMapping {
  /** Its next run stores the settings in the lake, beside the project. */
  engine: Engine;
  /** Puts the settings back as they were. It needs the lake's lock. */
  undo(): Promise<void>;
}

/** Adds a mapping to the settings file, or without one to the stored settings. */
export async function addMapping(
  engine: Engine,
  config: string | undefined,
  mapping: WrittenMapping,
): Promise<SavedMapping> {
  const { storage } = engine.lake;
  const { value, project } = await readStoredSettings(storage);
  const undoStored = (): Promise<void> => storeSettings(storage, value, project);
  if (config === undefined) {
    const { mappings = [] } = value as { mappings?: WrittenMapping[] };
    const added = { ...(value as object), mappings: withMapping(mappings, mapping) };
    return { engine: await reopen(engine, added), undo: undoStored };
  }
  const before = await readFile(config);
  await saveMapping(engine, config, mapping);
  const saved = await reopen(engine, config).catch(async (error: unknown) => {
    await writeFile(config, before);
    throw error;
  });
  return { engine: saved, undo: () => writeFile(config, before).then(undoStored) };
}
