import { PermanentError } from '../base/errors.js';
import { Catalog } from '../catalog/catalog.js';
import type { Engine } from '../catalog/engine.js';
import { takesInSource } from '../catalog/models/keying.js';
import type { Model } from '../catalog/models/model.js';
import { ERASURES, PROCESSED_FILES, REJECTED_RECORDS, REJECT_DECISIONS } from '../catalog/models/system-tables.js';
import { PROJECT } from '../catalog/project/project.js';
import { holdsKey } from '../ingest/erasure/stray-files.js';
import { forgetHistory } from '../lake/delta/forget-history.js';
import { tableRoot } from '../lake/lake.js';
import { ErasedKeys, LAST_ERASURE, erasureProgress } from '../steps/erased-keys.js';
import { freshnessOf, isFresh } from '../steps/freshness.js';
import { STAGING } from '../steps/staging.js';
import { OvertakenError, UNCHANGED, type Run, type StepResult } from '../steps/step.js';
import { setAsideName } from '../transform/contest/set-aside.js';
import { refreshRejectedRecords } from '../transform/rejected-records.js';
import { tableStep } from '../transform/table-step.js';
import { planTables } from './plan.js';

export const ERASURE = 'erasure';

/** The stored tables that the rows of these sources can reach. */
export function tablesReached({ catalog }: Engine, sources: readonly string[]): string[] {
  const origins = [...sources.map((source) => `bronze.${source}`), REJECTED_RECORDS.name];
  // The built-in models read only the verdict of a decision, but a project's may copy its note.
  const noting = catalog.downstreamOf([REJECT_DECISIONS.name]).filter((name) => catalog.table(name).domain === PROJECT);
  return [...new Set([...origins, ...catalog.downstreamOf(origins), REJECT_DECISIONS.name, ...noting])].filter(
    (name) => catalog.table(name).storedAs === 'delta',
  );
}

/** The tables of a project's removed models and sources that hold a key. Nothing could compute them without it. */
export async function leftoversHolding(engine: Engine, erased: ErasedKeys): Promise<string[]> {
  const holding: string[] = [];
  for (const name of engine.project?.formerTables ?? []) {
    const files = (await engine.lake.storage.list(tableRoot(name))).filter(({ path }) =>
      /(?<!checkpoint)\.parquet$/.test(path),
    );
    for (const { path } of /^(silver|gold)\./.test(name) ? files : []) {
      if (!(await holdsKey(engine, erased.search(), path))) continue;
      holding.push(name);
      break;
    }
  }
  return holding;
}

/** No run builds the tables of a domain that is not in use, so this does, as if every domain were. */
async function catchUpUnused(engine: Engine, whole: Engine, run: Run, tables: readonly string[]): Promise<void> {
  const unused: string[] = [];
  for (const name of tables.filter((each) => !engine.catalog.isInUse(each)))
    if (await engine.lake.table(name).snapshot()) unused.push(name);
  const domains = new Set(unused.map((name) => engine.catalog.table(name).domain));
  for (const { step: name } of domains.size > 0 ? await planTables(whole) : []) {
    const { model, domain } = whole.catalog.table(name);
    if (!model || !domains.has(domain)) continue;
    const step = tableStep({ engine: whole, run }, model);
    for (let round = await step.start(); 'units' in round;) {
      const outputs: unknown[] = [];
      for (const unit of round.units) outputs.push(await step.work(unit));
      round = await step.next(round.state, outputs);
    }
  }
}

/**
 * Once a run has carried an erasure from bronze through the other tables, this deletes their earlier versions. The
 * erasure stays open, and every run fails here, for as long as a table that it reaches cannot be brought up to date.
 */
export async function finishErasures(engine: Engine, run: Run): Promise<StepResult | undefined> {
  const { lake, catalog, settings } = engine;
  const { asked, finished } = await erasureProgress(engine);
  if (asked <= finished) return undefined;
  const lastIn = async (name: string): Promise<number> =>
    (await lake.table(name).snapshot())?.progress[LAST_ERASURE] ?? 0;
  if ((await lastIn(PROCESSED_FILES.name)) < asked)
    throw new PermanentError('An erasure is recorded, but has not reached bronze. The next run takes it up.');

  const erased = await ErasedKeys.read(engine, finished);
  const sources: string[] = [];
  for (const { name } of catalog.allSources)
    if (erased.of(name).length > 0 || (await lastIn(`bronze.${name}`)) > finished) sources.push(name);
  const tables = tablesReached(engine, sources);
  const models = tables.flatMap((name): Model[] | Model => catalog.table(name).model ?? []);
  const isAllInUse = tables.every((name) => catalog.isInUse(name));
  const whole = isAllInUse
    ? engine
    : { ...engine, catalog: new Catalog(catalog.domains, { ...settings, domains: undefined }) };
  await catchUpUnused(engine, whole, run, tables);
  await refreshRejectedRecords(engine, { ...run, rebuild: [] });

  const behind: string[] = [];
  for (const model of models) {
    const freshness = await freshnessOf(catalog.isInUse(model.name) ? engine : whole, model);
    if (freshness.base && !isFresh(freshness)) behind.push(model.name);
  }
  const lists = models.filter(takesInSource).map(({ name }) => setAsideName(name));
  for (const name of [...tables, ...lists, PROCESSED_FILES.name]) await forgetHistory(lake.table(name));
  for (const name of await leftoversHolding(engine, erased)) {
    if (name.startsWith('silver.')) await lake.storage.deleteFolder(tableRoot(setAsideName(name)));
    await lake.storage.deleteFolder(tableRoot(name));
  }
  await lake.storage.deleteFolder(STAGING);
  // On a folder, this clears away the half-written files of killed processes.
  await lake.storage.prepare();
  if (behind.length > 0)
    throw new PermanentError(
      `The erasure is not finished: ${behind.join(', ')} could not be brought up to date, and may still hold erased rows. ` +
        'The first run that updates them finishes it.',
    );

  const table = lake.table(ERASURES.name);
  const { columns } = ERASURES;
  const change = { operation: 'CONFIRM', columns, partitionBy: [], add: [], remove: [], progress: { finished: asked } };
  if ((await table.commit(await table.snapshot(), change)).outcome === 'conflicted')
    throw new OvertakenError(ERASURES.name);
  return { ...UNCHANGED, outcome: 'published' };
}
