import { UsageError } from '../base/errors.js';
import type { Engine } from '../catalog/engine.js';
import { tableBehind, type Model } from '../catalog/models/model.js';
import { REJECTED_RECORDS } from '../catalog/models/system-tables.js';
import { PROJECT } from '../catalog/project/project.js';
import { freshnessOf } from '../steps/freshness.js';

export interface PlannedStep {
  /** The table's name. */
  step: string;
  /** Planned steps that must succeed first. */
  after: string[];
  reason: string;
}

export interface PlanOptions {
  rebuild?: readonly string[];
  /** Bronze tables to treat as if they had new rows, to explain a run before its intake. */
  expecting?: readonly string[];
}

async function startedDomains(
  { catalog, lake }: Engine,
  { rebuild = [], expecting = [] }: PlanOptions,
): Promise<Set<string>> {
  const started = await Promise.all(
    catalog.tables.map(async ({ name, domain, model }) => {
      const isStarted =
        expecting.includes(name) || rebuild.includes(name) || (!model && domain && (await lake.table(name).snapshot()));
      return isStarted && domain ? [domain] : [];
    }),
  );
  return new Set(started.flat());
}

/**
 * A table is built once its domain has had a file, or one that it reads from has. An input not yet built is empty.
 * A project's tables are built at once.
 */
async function startedModels(engine: Engine, options: PlanOptions): Promise<Model[]> {
  const { catalog } = engine;
  const domains = await startedDomains(engine, options);
  domains.add(PROJECT);
  const own = catalog.tables.filter(({ domain }) => domain && domains.has(domain)).map(({ name }) => name);
  const started = new Set([...own, ...catalog.downstreamOf(own)]);
  return catalog.models.filter(({ name }) => started.has(name));
}

const listsRejects = ({ kind, rejects, outliers }: Model['header']): boolean =>
  kind === 'latest' || kind === 'append' || (rejects ?? outliers) !== undefined;

/** The tables that are behind, or may be once those before them are built, in an order that can be run. */
export async function planTables(engine: Engine, options: PlanOptions = {}): Promise<PlannedStep[]> {
  const models = await startedModels(engine, options);
  const standings = await Promise.all(
    // A table whose log cannot be read fails in its own step, and the other domains go on.
    models.map((model) =>
      freshnessOf(engine, model, options.rebuild).catch(() => ({ restate: 'it cannot be read', behind: [] })),
    ),
  );
  const planned = new Map<string, PlannedStep>();
  // Otherwise derived at the end of a run, which would leave its readers a run behind.
  const rejected = REJECTED_RECORDS.name;
  const late = new Set(engine.catalog.downstreamOf([rejected]));
  const inOrder = [...models.filter(({ name }) => !late.has(name)), ...models.filter(({ name }) => late.has(name))];
  inOrder.forEach((model) => {
    const { restate, behind = [] } = standings[models.indexOf(model)] ?? {};
    if (late.has(model.name) && !planned.has(rejected)) {
      const feeds = models
        .filter(({ name, header }) => planned.has(name) && listsRejects(header))
        .map(({ name }) => name);
      planned.set(rejected, { step: rejected, after: feeds, reason: `${model.name} reads it` });
    }
    const changing = model.inputs.filter(
      (input) => planned.has(input) || options.expecting?.includes(input) || behind.some(({ name }) => name === input),
    );
    if (!restate && changing.length === 0) return;
    const after = [...new Set(model.reads.map(tableBehind))].filter((input) => planned.has(input));
    planned.set(model.name, { step: model.name, after, reason: restate ?? `follows ${changing.join(', ')}` });
  });
  return [...planned.values()];
}

/** The named tables and all that they feed; with no name, everything that can be derived again. */
export async function tablesToRebuild(engine: Engine, names: readonly string[]): Promise<string[]> {
  const { catalog } = engine;
  if (names.length === 0) {
    return [...(await startedModels(engine, {})).map((model) => model.name), REJECTED_RECORDS.name];
  }
  const tables = names.map((name) => catalog.table(name));
  const unused = tables.find(({ name }) => !catalog.isInUse(name));
  if (unused)
    throw new UsageError(`${unused.name} is not in use. Add "${unused.domain}" to "domains" in the settings.`);
  const kept = tables.find(({ name, model }) => !model && name !== REJECTED_RECORDS.name);
  if (kept) throw new UsageError(`${kept.name} is not derived from other tables, so it cannot be rebuilt.`);
  const chosen = tables.flatMap(({ name, storedAs, inputs }) => (storedAs === 'view' ? inputs : [name]));
  return [...chosen, ...catalog.downstreamOf(chosen)];
}
