import { fingerprint } from '../base/hash.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Engine } from '../catalog/engine.js';
import { sourceOf, takesInSource } from '../catalog/models/keying.js';
import type { Model } from '../catalog/models/model.js';
import { snapshotsInForce, type WholeFile } from '../catalog/sources/arrival-marks.js';

/*
 * Some changes to an input alter none of its rows: a snapshot without rows, or a deleted key that is withdrawn. The
 * input's commit records a number that moves with them, and its readers record the number that they have seen.
 */

/**
 * - `lost`: moves when rows may have left as if they had never come.
 * - `deleted`, `conflicting`: follow those parts of the set-aside list.
 * - `snapshots`: follows a bronze table's snapshots.
 */
export type MarkKind = 'lost' | 'deleted' | 'conflicting' | 'snapshots';

export interface Mark {
  /** The input through which the model is affected. */
  input: string;
  kind: MarkKind;
  /** Where the reader's progress holds it. */
  key: string;
  value: number;
}

export const markKey = (table: string, kind: MarkKind): string => `mark:${table}:${kind}`;

/** Zero for none, as for a mark that was never recorded. */
export function markOf(items: readonly (string | number | WholeFile)[]): number {
  return items.length === 0 ? 0 : fingerprint(items);
}

/** The tables that take in the sources from which this one is derived. */
function origins(catalog: Catalog, table: string): string[] {
  const { model, inputs } = catalog.table(table);
  return model && takesInSource(model) ? [table] : [...new Set(inputs.flatMap((input) => origins(catalog, input)))];
}

/** The inputs whose deleted keys a model still knows. */
export function parentsOf({ header, inputs }: Model): string[] {
  if (header.kind === 'dimension') return inputs;
  return 'parents' in header ? header.parents.filter((parent) => inputs.includes(parent)) : [];
}

export async function marksOf({ lake, catalog }: Engine, model: Model): Promise<Mark[]> {
  const { header } = model;
  const marks: Mark[] = [];
  const watch = async (input: string, table: string, kind: MarkKind): Promise<void> => {
    const snapshot = await lake.table(table).ownSnapshot();
    const value = kind === 'snapshots' ? markOf(snapshotsInForce(snapshot)) : snapshot?.progress[kind];
    marks.push({ input, kind, key: markKey(table, kind), value: Math.max(0, value ?? 0) });
  };
  if (takesInSource(model)) await watch(`bronze.${sourceOf(model)}`, `bronze.${sourceOf(model)}`, 'snapshots');
  if (header.kind === 'full') for (const table of header.conflictsOf ?? []) await watch(table, table, 'conflicting');
  for (const parent of parentsOf(model)) {
    for (const table of origins(catalog, parent)) {
      await watch(parent, table, 'lost');
      await watch(parent, table, 'deleted');
    }
  }
  return marks;
}
