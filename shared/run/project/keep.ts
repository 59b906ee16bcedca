import { UsageError } from '../../base/errors.js';
import { describeFaults, type Fault } from '../../base/faults.js';
import type { Catalog } from '../../catalog/catalog.js';
import { storedProjectTables, withStoredVars } from '../../catalog/declarations.js';
import type { Engine } from '../../catalog/engine.js';
import { readStoredSettings, storeSettings } from '../../catalog/settings/settings-file.js';

const checked = new WeakMap<Catalog, Promise<Fault[]>>();

/** Throws unless every query of the project binds. The stored one has passed already. */
export async function requireSoundProject(engine: Engine): Promise<void> {
  if (!engine.project || engine.project.isStored) return;
  const checking =
    checked.get(engine.catalog) ?? import('./check-columns.js').then(({ columnFaults }) => columnFaults(engine));
  checked.set(engine.catalog, checking);
  const faults = await checking;
  if (faults.length > 0) throw new UsageError(describeFaults(faults));
}

/** Stores the settings and the project that the caller gave. It needs the lake's lock. */
export async function keepDeclarations(engine: Engine): Promise<void> {
  const { lake, catalog, project, givenSettings } = engine;
  if (givenSettings === undefined) return;
  await requireSoundProject(engine);
  // Read afresh, since another run may have stored a project while this one waited.
  const stored = await readStoredSettings(lake.storage);
  if (project?.folder === undefined)
    return storeSettings(lake.storage, withStoredVars(givenSettings, stored), stored.project);
  const tables = [...new Set([...(stored.project?.tables ?? []), ...storedProjectTables(catalog)])].sort();
  await storeSettings(lake.storage, givenSettings, { files: project.files, tables });
}

/** The silver and gold tables that the project no longer declares, and that the lake still holds. */
export async function removedTables({ lake, project }: Engine): Promise<string[]> {
  const derived = project?.formerTables.filter((name) => /^(silver|gold)\.\w+$/.test(name)) ?? [];
  const snapshots = await Promise.all(
    derived.map((name) =>
      lake
        .table(name)
        .snapshot()
        .catch(() => true),
    ),
  );
  return derived.filter((_name, i) => snapshots[i]);
}

export async function declarationWarnings(engine: Engine): Promise<string[]> {
  const removed = (await removedTables(engine)).map(
    (name) => `${name} is no longer built, as its model was removed. "freightlake drop ${name}" deletes the table.`,
  );
  return [...engine.warnings, ...removed];
}
