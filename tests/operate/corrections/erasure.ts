import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { expect } from 'vitest';
import { CONTAINERS } from '../../../shared/lake/storage/storage.js';
import { recordErasure } from '../../../shared/operate/corrections/erase.js';
import { scratchFolder, testLake, type TestLake } from '../../support/lake.js';
import { smallDomain } from '../../transform/corrections/crates.js';

/** Guests, whose key is normalised and names a partition and a dimension's member, and the stays that need them. */
export const hotelDomain = () =>
  smallDomain(
    {
      guests: `
key: [guest_id]
columns:
  guest_id: { type: text, required: value }
  name: { type: text, required: value }
  born: date
  town: text`,
      stays: `
key: [stay_id]
columns:
  stay_id: { type: text, required: value }
  guest: { type: text, required: value }
  nights: { type: integer, required: value }`,
    },
    {
      'silver/guests.sql': `/*
description: Guests.
kind: latest
grain: [guest_id]
partition: [initials]
*/
select upper(guest_id) as guest_id, name, left(name, 5) as initials, born, town, {{ provenance }} from source.guests`,
      'silver/stays.sql': `/*
description: Stays of known guests.
kind: latest
grain: [stay_id]
parents: [silver.guests]
*/
select stay_id, guest, nights, {{ provenance }},
  if(guest in (select guest_id from silver.guests), null, 'INVALID_FOREIGN_KEY') as _reject_reason
from source.stays`,
      'gold/dim_guest.sql': `/*
description: Guests.
kind: dimension
grain: [guest_id]
surrogate: guest_sk
audits:
  not_alone: select 1 from this having count(*) = 1 and min(name) = 'Lonely'
warnings:
  no_town: select name from silver.guests where town is null
*/
select guest_id, name from silver.guests`,
    },
  );

export const guests = (...rows: string[]) => ['guest_id,name,born,town', ...rows, ''].join('\n');
export const stays = (...rows: string[]) => ['stay_id,guest,nights', ...rows, ''].join('\n');

export const hotel = (config: Record<string, unknown> = {}) => testLake(config, { domains: [hotelDomain()] });
export const column = async (lake: TestLake, sql: string) => (await lake.values(`${sql} order by all`)).flat();

export async function parquet(lake: TestLake, sql: string) {
  const path = join(scratchFolder(), 'rows.parquet');
  await lake.engine.lake.database.withSession((session) => session.run(`copy (${sql}) to '${path}'`));
  return readFileSync(path);
}

export async function erase(lake: TestLake, source: string, ...keys: string[]) {
  const plan = await recordErasure(lake.engine, source, keys);
  const record = await lake.run();
  expect(record.balances.filter(({ passed }) => !passed)).toEqual([]);
  return plan!;
}

/** The files and records of the lake whose name or content has this text, whatever their format. */
export async function placesOf({ engine: { lake } }: TestLake, text: string) {
  const places: string[] = [];
  await lake.database.withSession(async (session) => {
    for (const { path } of (await Promise.all(CONTAINERS.map((name) => lake.storage.list(name)))).flat()) {
      const bytes = (await lake.storage.read(path))!;
      let texts = [bytes.toString(), bytes.toString('utf16le')];
      if (bytes[0] === 0x1f && bytes[1] === 0x8b) texts = [gunzipSync(bytes).toString()];
      if (texts[0].startsWith('PK\x03'))
        texts = Object.values(unzipSync(bytes)).map((part) => Buffer.from(part).toString());
      if (texts[0].startsWith('PAR1')) {
        const copy = session.scratchPath();
        writeFileSync(copy, bytes);
        texts = await session.values(`select to_json(t)::varchar from read_parquet('${copy}') as t`);
      }
      if ([path, ...texts].some((each) => each.includes(text))) places.push(path);
    }
  });
  for (const table of ['runs', 'alerts'] as const)
    if (JSON.stringify(await lake.records.list(table)).includes(text)) places.push(table);
  return places;
}
