import type { Snapshot } from '../../lake/delta/types.js';

/*
 * A bronze table's progress says which of its files are snapshots, and which are withdrawn. Its rows cannot say all
 * of that, since a snapshot without rows still deletes.
 */

/** A file that stands for the whole table. */
export interface WholeFile {
  _arrival: number;
  _file_date: string | null;
  _ingested_at: string;
}

export const MARKED = 1;

export const withdrawnKey = (arrival: number): string => `withdrawn:${arrival}`;

export function snapshotKey({ _arrival, _file_date, _ingested_at }: WholeFile): string {
  return `snapshot:${_arrival}:${_file_date ?? ''}:${_ingested_at}`;
}

function marked(bronze: Snapshot | undefined, kind: string): string[][] {
  return Object.entries(bronze?.progress ?? {})
    .filter(([key, value]) => value === MARKED && key.startsWith(`${kind}:`))
    .map(([key]) => key.split(':').slice(1))
    .sort(([a], [b]) => Number(a) - Number(b));
}

export function withdrawnArrivals(bronze: Snapshot | undefined): number[] {
  return marked(bronze, 'withdrawn').map(([arrival]) => Number(arrival));
}

/** In the order of arrival, withdrawn ones included. */
export function allSnapshots(bronze: Snapshot | undefined): WholeFile[] {
  return marked(bronze, 'snapshot').map(([arrival, date, ...instant]) => ({
    _arrival: Number(arrival),
    _file_date: date || null,
    _ingested_at: instant.join(':'),
  }));
}

export function snapshotsInForce(bronze: Snapshot | undefined): WholeFile[] {
  const withdrawn = new Set(withdrawnArrivals(bronze));
  return allSnapshots(bronze).filter(({ _arrival }) => !withdrawn.has(_arrival));
}
