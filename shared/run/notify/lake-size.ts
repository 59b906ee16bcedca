import type { RecordStore } from '../../lake/storage/record-store.js';
import { CONTAINERS, type Storage } from '../../lake/storage/storage.js';
import type { Incident } from './incident.js';

const RECORD_KEY = 'lake-size';
const DAY_MS = 86_400_000;

interface Measurement {
  bytes: number;
  measuredAt: string;
}

/** Measuring lists every file, so the figure is kept for a day. */
export async function oversizedLake(
  { storage, records }: { storage: Pick<Storage, 'list'>; records: RecordStore },
  limitGigabytes: number | null,
  now: Date,
): Promise<Incident[]> {
  if (limitGigabytes === null) return [];
  let size = await records.get<Measurement>('alerts', RECORD_KEY);
  if (!size || now.getTime() - Date.parse(size.measuredAt) >= DAY_MS) {
    let bytes = 0;
    for (const container of CONTAINERS) {
      for (const file of await storage.list(container)) bytes += file.size;
    }
    size = await records.update('alerts', RECORD_KEY, () => ({ bytes, measuredAt: now.toISOString() }));
  }
  const gigabytes = size.bytes / 1e9;
  if (gigabytes <= limitGigabytes) return [];
  const detail = `The limit is ${limitGigabytes} GB. "freightlake maintain" removes files that no table needs.`;
  return [{ kind: 'size', key: 'lake', title: `The lake holds ${Number(gigabytes.toPrecision(4))} GB`, detail }];
}
