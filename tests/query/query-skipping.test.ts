import { expect, it, vi } from 'vitest';
import { DEPOTS, parcels, parcelsLake } from '../support/parcels.js';

it("fetches only the files that a query's filter allows, and never one too few", async () => {
  const lake = await parcelsLake();
  await lake.run({ ...DEPOTS, 'a.csv': parcels(...[1, 2, 3, 4].map((n) => `P${n},2026-01-0${n},D1,${n},1`)) });
  const pins = vi.spyOn(lake.engine.lake.storage, 'pinLocally');
  const cases: [sql: string, kg: number | null, files: number][] = [
    [`silver.parcels where day = '2026-01-02'`, 2, 1],
    [`silver.parcels where DAY between date '2026-01-02' and '2026-01-04' and kg < 4`, 5, 2],
    [`(from silver.parcels where parcel_id > 'P3')`, 4, 1],
    [`silver.parcels where kg >= 9`, null, 0],
    [`silver.parcels where kg > 1.5`, 9, 4],
    [`silver.parcels where kg = 1 or kg = 4`, 5, 4],
    [`silver.parcels where not kg <= 3`, 4, 1],
    [`silver.parcels where kg = 1 and kg < (select max(kg) from silver.parcels)`, 1, 4],
    [`(select kg + 1 as kg from silver.parcels) where kg = 2`, 2, 4],
    [`(select 1 as kg, 'See silver.parcels for the rest')`, 1, 0],
    [`(select kg as "it's", kg from silver.parcels where 'a b' <> '')`, 10, 4],
    [`query('from silver.parcels')`, 10, 4],
  ];
  for (const [sql, kg, files] of cases) {
    pins.mockClear();
    expect(await lake.values(`select sum(kg) from ${sql}`), sql).toEqual([[kg]]);
    expect(pins.mock.calls.flat(2), sql).toHaveLength(files);
  }
});
