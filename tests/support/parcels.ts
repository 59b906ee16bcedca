import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import type { Domain } from '../../shared/catalog/models/domain.js';
import { scratchFolder, testLake } from './lake.js';

const MODELS = {
  'silver/depots.sql': `/*
description: Depots.
kind: latest
grain: [depot_id]
*/
select depot_id, city, {{ provenance }} from source.depots`,

  'silver/parcels.sql': `/*
description: Parcels whose depot is known.
kind: latest
grain: [parcel_id]
order: [revision]
partition: [day]
parents: [silver.depots]
*/
select parcel_id, day, depot_id, kg, revision, parcels._source_file, parcels._arrival, parcels._source_row,
  if(depots.depot_id is null, 'INVALID_FOREIGN_KEY', null) as _reject_reason
from source.parcels left join silver.depots using (depot_id)`,

  'gold/daily_weight.sql': `/*
description: Weight by day.
kind: incremental
grain: [day]
by: day
follows: [silver.parcels]
audits:
  plausible: select day from this where kg > 1000
*/
select day, sum(kg)::bigint as kg from silver.parcels group by day`,

  'gold/total_weight.sql': `/*
description: All weight.
kind: full
grain: []
*/
select (sum(kg) * {{ settings.parcels.factor }})::bigint as kg from gold.daily_weight`,
};

/** A domain small enough to run hundreds of times, with one model of each main kind. */
export function parcelsDomain(models: Record<string, string> = {}): Domain {
  const folder = scratchFolder({ ...MODELS, ...models });
  return {
    name: 'parcels',
    title: 'Parcels',
    description: 'For tests.',
    folder: pathToFileURL(`${folder}/`),
    headline: 'from gold.total_weight',
    generate: async () => {},
    settings: z.strictObject({ factor: z.number().default(1), deleteRaw: z.boolean().default(false) }),
    sources: [
      {
        name: 'parcels',
        description: 'Parcels.',
        exampleFile: 'parcels_2026-01-01.csv',
        daily: true,
        deleteRawSetting: 'parcels.deleteRaw',
        columns: [
          { name: 'parcel_id', type: 'text', required: 'value' },
          { name: 'day', type: 'date', required: 'value' },
          { name: 'depot_id', type: 'text', required: 'value' },
          { name: 'kg', type: 'integer' },
          { name: 'revision', type: 'integer' },
        ],
      },
      {
        name: 'depots',
        description: 'Depots.',
        exampleFile: 'depots.csv',
        columns: [
          { name: 'depot_id', type: 'text', required: 'value' },
          { name: 'city', type: 'text', required: 'value' },
        ],
      },
    ],
  };
}

export function parcelsLake(config: Record<string, unknown> = {}, models: Record<string, string> = {}) {
  return testLake(config, { domains: [parcelsDomain(models)] });
}

export const DEPOTS = { 'depots.csv': 'depot_id,city\nD1,Pune\n' };

export function parcels(...rows: string[]) {
  return ['parcel_id,day,depot_id,kg,revision', ...rows, ''].join('\n');
}
