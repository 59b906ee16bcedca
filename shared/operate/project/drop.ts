import { UsageError } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { takesInSource } from '../../catalog/models/keying.js';
import { readStoredSettings, storeSettings } from '../../catalog/settings/settings-file.js';
import { parseSettings } from '../../catalog/settings/settings.js';
import { tableRoot } from '../../lake/lake.js';
import { removedTables } from '../../run/project/keep.js';
import { setAsideName } from '../../transform/contest/set-aside.js';
import { betweenRuns } from '../maintenance/between-runs.js';

function refusal({ catalog }: Engine, name: string, removed: readonly string[]): UsageError {
  if (name.startsWith('bronze.'))
    return new UsageError(`${name} is the record of what was received, and is never dropped.`);
  if (catalog.tables.some((table) => table.name === name))
    return new UsageError(
      `${name} is still declared. Only the table of a model that was removed from the project can be dropped, after a run.`,
    );
  return new UsageError(`The lake has no table "${name}" of a removed model.${suggestion(name, removed)}`);
}

/** Deletes the tables of removed models, with their history. `engine` must hold the lake's stored project. */
export async function dropTables(engine: Engine, names: readonly string[], onWait?: () => void): Promise<void> {
  const { lake, catalog } = engine;
  const removed = await removedTables(engine);
  // One that a killed drop left without its log is still taken.
  const former = engine.project?.formerTables.filter((name) => /^(silver|gold)\.\w+$/.test(name)) ?? [];
  const wrong = names.find((name) => !former.includes(name));
  if (wrong !== undefined) throw refusal(engine, wrong, removed);
  const dropAll = async (): Promise<void> => {
    const { value, project } = await readStoredSettings(lake.storage);
    if (!project || JSON.stringify(project.files) !== JSON.stringify(engine.project?.files))
      throw new UsageError('A run has just stored another project. Nothing was dropped.');
    const listsInUse = catalog.tables.flatMap(({ model }) =>
      model && takesInSource(model) ? [setAsideName(model.name)] : [],
    );
    for (const table of names.flatMap((name) => [name, setAsideName(name)])) {
      if (listsInUse.includes(table)) continue;
      // The log goes first, so that no reader meets a table whose files are missing.
      await lake.storage.deleteFolder(`${tableRoot(table)}/_delta_log`);
      await lake.storage.deleteFolder(tableRoot(table));
    }
    await storeSettings(lake.storage, value, {
      ...project,
      tables: project.tables.filter((name) => !names.includes(name)),
    });
  };
  await betweenRuns(engine, dropAll, onWait);
}

/** Takes the stored project out of the lake. Its tables stay, until each is dropped. */
export function dropProject(engine: Engine, onWait?: () => void): Promise<void> {
  const { storage } = engine.lake;
  const forget = async (): Promise<void> => {
    const { value, origin, project } = await readStoredSettings(storage);
    if (Object.keys(project?.files ?? {}).length === 0) throw new UsageError('The lake holds no project.');
    // A mapping to one of the project's sources would be left pointing at nothing.
    parseSettings(engine.catalog.domains, value, `the settings and run them first, since ${origin} needs the project`);
    await storeSettings(storage, value, { files: {}, tables: project?.tables ?? [] });
  };
  return betweenRuns(engine, forget, onWait);
}
