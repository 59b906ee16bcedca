import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Domain } from '../../../shared/catalog/models/domain.js';
import { scratchFolder, testLake, type TestLake } from '../../support/lake.js';

export interface Update {
  id: string;
  minute: number;
  status: string;
  place: string;
}

/** A domain of one history, which shows that the kind needs nothing of the cold chain. */
export function parcelDomain(history: string): Domain {
  const folder = scratchFolder({
    'silver/parcel_updates.sql': `/*
description: Updates
kind: latest
grain: [id, changed_at, status, place]
keep: first
*/
select id, changed_at, status, place, _ingested_at, {{ provenance }} from source.parcels`,
    'silver/parcels.sql': `/*
description: History
kind: scd2
grain: [id, version]
history: { source: parcels, updates: silver.parcel_updates, key: id, time: changed_at, surrogate: parcel_sk, ${history} }
*/
select * from silver.parcel_updates`,
  });
  const columns = [
    { name: 'id', type: 'text', required: 'value' },
    { name: 'changed_at', type: 'instant', required: 'value' },
    { name: 'status', type: 'text' },
    { name: 'place', type: 'text' },
  ] as const;
  return {
    name: 'parcels',
    title: 'Parcels',
    description: '',
    folder: pathToFileURL(folder + sep),
    sources: [{ name: 'parcels', description: '', exampleFile: 'parcels.csv', columns: [...columns] }],
    headline: 'select 1',
    generate: async () => {},
  };
}

/** Times here are minutes since 1970. */
export const FROM_1970 = { limits: { earliestDate: '1969-01-01' } };

export const parcelLake = (late: 'hold' | 'splice') =>
  testLake(FROM_1970, { domains: [parcelDomain(`tracks: [status], late: ${late}`)] });

export function send(lake: TestLake, updates: Update[]) {
  const lines = updates.map(({ id, minute, status, place }) =>
    [id, new Date(minute * 60_000).toISOString(), status, place].join(),
  );
  return lake.run({ 'parcels.csv': ['id,changed_at,status,place', ...lines].join('\n') }, { again: true });
}

/** Each version as its id, number, status, place, first minute, last minute and whether it is current. */
export const versionsIn = (lake: TestLake) =>
  lake.values(`
    select id, version, status, place, epoch(effective_start_timestamp) / 60, epoch(effective_end_timestamp) / 60, is_current
    from silver.parcels order by id, version`);
