import type { Engine } from '../../catalog/engine.js';
import { takesInSource } from '../../catalog/models/keying.js';
import type { Model } from '../../catalog/models/model.js';
import type { FileSet } from '../../lake/delta/types.js';
import { parentsOf } from '../../steps/marks.js';
import { latestFileSet, type Binding, type Bindings } from '../../steps/relations.js';
import { erasedParents } from './erased-parents.js';
import { readSetAside, setAsideFiles, withDisposition, type Disposition } from './set-aside.js';

async function keptFiles({ lake }: Engine, table: string, kind: Disposition): Promise<FileSet> {
  const files = (await readSetAside(lake, table, await lake.table(table).snapshot())) ?? [];
  return setAsideFiles(table, withDisposition(files, kind));
}

/** The table as it would be if no key had been deleted. Undefined if none has. */
async function withDeletedKeys(engine: Engine, table: string, child: Model): Promise<Binding | undefined> {
  const { model } = engine.catalog.table(table);
  if (model && takesInSource(model)) {
    const kept = await keptFiles(engine, table, 'deleted');
    const bareKeys = await erasedParents(engine, model, child);
    return kept.files.length > 0 || bareKeys ? { ...(await latestFileSet(engine, table)), kept, bareKeys } : undefined;
  }
  if (model?.header.kind !== 'full' || model.function || model.header.conflictsOf) return undefined;
  const widened = await bindingsWithDeletedKeys(engine, model.inputs, child);
  if (Object.keys(widened).length === 0) return undefined;
  const inputs: Bindings = {};
  for (const input of model.inputs) inputs[input] = widened[input] ?? (await latestFileSet(engine, input));
  return { ...(await latestFileSet(engine, table)), files: [], recomputed: inputs };
}

async function bindingsWithDeletedKeys(engine: Engine, tables: readonly string[], child: Model): Promise<Bindings> {
  const bindings: Bindings = {};
  for (const table of tables) {
    const binding = await withDeletedKeys(engine, table, child);
    if (binding) bindings[table] = binding;
  }
  return bindings;
}

/** A deleted or erased key is still a known parent. These bindings are for those of a model's parents that have one. */
export function knownParents(engine: Engine, model: Model): Promise<Bindings> {
  return bindingsWithDeletedKeys(engine, parentsOf(model), model);
}

/** Stands the repeats that differ from each table's rows in for that table. */
export async function conflictsOf(engine: Engine, tables: readonly string[]): Promise<Bindings> {
  const bindings: Bindings = {};
  for (const table of tables) {
    const kept = await keptFiles(engine, table, 'conflicting');
    bindings[table] = { ...(await latestFileSet(engine, table)), files: [], kept };
  }
  return bindings;
}
