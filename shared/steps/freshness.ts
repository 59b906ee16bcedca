import type { Engine } from '../catalog/engine.js';
import { tableBehind, type Model } from '../catalog/models/model.js';
import type { FileChanges, Snapshot } from '../lake/delta/types.js';
import { marksOf, type Mark } from './marks.js';
import { fileSetOf, type Bindings } from './relations.js';

/** Progress entries cannot be deleted from a Delta log, so this value stands for "absent". */
export const NO_PROGRESS = -1;

const LOGIC = 'logic';
/** The version at which a table was last recomputed whole. Its readers then start afresh too. */
export const RESTATED_AT = 'restatedAt';

export function progressOf(snapshot: Snapshot | undefined, key: string): number | undefined {
  const value = snapshot?.progress[key];
  return value === NO_PROGRESS ? undefined : value;
}

// The id tells a table from an earlier one of the same name, whose versions mean nothing now.
const inputKey = (name: string, input: Snapshot): string => `input:${name}:${input.tableId}`;

/** How a table stands against its model and its inputs. */
export interface Freshness {
  base: Snapshot | undefined;
  /** Why it must be recomputed whole, if it must. */
  restate: string | undefined;
  /** Inputs with rows that it has not seen, each with the data version that it has seen. */
  behind: { name: string; snapshot: Snapshot; seen: number | undefined }[];
  /** Changes to its inputs that need not show in their rows. Such an input is behind too. */
  movedMarks: Mark[];
  /** What to record when it is published. */
  progress: Record<string, number>;
  snapshots: Record<string, Snapshot | undefined>;
}

export async function freshnessOf(engine: Engine, model: Model, rebuild: readonly string[] = []): Promise<Freshness> {
  const { lake, catalog } = engine;
  const names = [...new Set(model.reads.map(tableBehind))];
  const [base, ...found] = await Promise.all(
    [model.name, ...names].map(async (name) => (catalog.isInUse(name) ? lake.table(name).ownSnapshot() : undefined)),
  );
  const snapshots = Object.fromEntries(names.map((name, i) => [name, found[i]]));
  const inputs = model.inputs.flatMap((name) => {
    const snapshot = snapshots[name];
    return snapshot ? [{ name, snapshot, seen: progressOf(base, inputKey(name, snapshot)) }] : [];
  });
  const progress = Object.fromEntries(
    inputs.map(({ name, snapshot }) => [inputKey(name, snapshot), snapshot.dataVersion]),
  );
  const gone = Object.keys(base?.progress ?? {}).filter(
    (key) => key.startsWith('input:') && !(key in progress) && progressOf(base, key) !== undefined,
  );
  const movedMarks = (await marksOf(engine, model)).filter(
    ({ input, key, value }) => snapshots[input] && value !== (progressOf(base, key) ?? 0),
  );
  for (const { key, value } of movedMarks) progress[key] = value;
  const behind = inputs.filter(
    ({ name, snapshot, seen }) => seen !== snapshot.dataVersion || movedMarks.some(({ input }) => input === name),
  );
  const restated = behind.find(({ snapshot, seen }) => (progressOf(snapshot, RESTATED_AT) ?? -1) > (seen ?? Infinity));
  const restate = [
    !base && 'it is new',
    rebuild.includes(model.name) && 'a rebuild was asked for',
    progressOf(base, LOGIC) !== model.logic && 'its model or a setting changed',
    gone.length > 0 && 'an input was replaced',
    restated && `${restated.name} was restated`,
  ].find((reason) => typeof reason === 'string');
  const cleared = Object.fromEntries(gone.map((key) => [key, NO_PROGRESS]));
  return { base, restate, behind, movedMarks, snapshots, progress: { ...cleared, ...progress, [LOGIC]: model.logic } };
}

export function isFresh({ restate, behind }: Freshness): boolean {
  return restate === undefined && behind.length === 0;
}

/** Every file of everything that the model reads, as of this freshness. */
export async function bindingsOf(engine: Engine, { snapshots }: Freshness): Promise<Bindings> {
  const bindings: Bindings = {};
  for (const [name, snapshot] of Object.entries(snapshots)) bindings[name] = await fileSetOf(engine, name, snapshot);
  return bindings;
}

/** The unseen files of each input that is ahead. Undefined if the table has to be recomputed whole. */
export async function unseenChanges(
  { lake }: Engine,
  freshness: Freshness,
): Promise<Map<string, FileChanges> | undefined> {
  if (freshness.restate) return undefined;
  const changes = new Map<string, FileChanges>();
  for (const { name, snapshot, seen } of freshness.behind) {
    const found =
      seen === undefined ? { added: snapshot.files, removed: [] } : await lake.table(name).changesSince(seen, snapshot);
    if (!found) return undefined;
    changes.set(name, found);
  }
  return changes;
}
