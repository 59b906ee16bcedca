import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fleet } from '../../../domains/fleet/index.js';
import { DEAD_LETTERS } from '../../../shared/catalog/sources/dead-letters.js';
import { findRejects } from '../../../shared/operate/rejects/records.js';
import { replayRejects } from '../../../shared/operate/rejects/replay.js';
import { capture } from '../../ingest/events/support.js';
import { testLake, type TestLake } from '../../support/lake.js';
import { smallDomain } from '../../transform/corrections/crates.js';
import { erase, placesOf } from '../corrections/erasure.js';

async function replay(lake: TestLake, ...edits: Record<string, string>[]) {
  const records = await findRejects(lake.engine, {});
  const sheet = new Map(edits.map((cells, i) => [records[i].record_id, cells]));
  return replayRejects(lake.engine, { sheet: edits.length > 0 ? sheet : undefined, run: () => lake.run() });
}

test('a replayed row follows a changed time zone and mapping, and keeps its corrections', async () => {
  const mappings = (colour: string) => [{ files: '*', source: 'crates', columns: { colour } }];
  const columns =
    '{ crate_id: { type: text, required: value }, packed: { type: date, required: value }, gross: integer, tare: integer, colour: text, created_ts: instant }';
  const model = `/*\ndescription: Crates.\nkind: latest\ngrain: [crate_id]\n*/
    select crate_id, packed, gross, colour, created_ts, {{ provenance }}, if(tare > gross, 'BUSINESS_RULE_VIOLATION', null) as _reject_reason
    from source.crates`;
  const domain = smallDomain({ crates: `key: [crate_id]\ncolumns: ${columns}` }, { 'silver/crates.sql': model });
  const lake = await testLake({ mappings: mappings('lid') }, { domains: [domain] });
  await lake.run({
    'a.csv': 'crate_id,packed,gross,tare,lid,side,created_ts\nK1,soon,1,5,red,blue,2026-01-05 10:00\n',
  });
  // The first copy breaks a rule in its turn.
  await replay(lake, { packed: '2026-01-05' });
  await replay(lake, { gross: '9' });
  const crates = () => lake.values('select packed, gross, colour, created_ts from silver.crates');
  expect(await crates()).toEqual([['2026-01-05', 9, 'red', expect.stringContaining('T10:00')]]);

  await lake.configure({ mappings: mappings('side'), timeZone: 'Asia/Kolkata' });
  await lake.run();
  expect(await crates()).toEqual([['2026-01-05', 9, 'blue', expect.stringContaining('T04:30')]]);
  const versions = await lake.versions();
  await lake.run();
  expect(await lake.versions()).toEqual(versions);
});

test('a dead letter is replayed once it is corrected or fits, and goes with an erased key', async () => {
  const model = readFileSync(new URL('silver/dead_letter_events.sql', fleet.folder), 'utf8');
  const domain = smallDomain(
    {
      pings:
        'key: [unit]\ncolumns:\n  unit: { type: text, required: value }\n  level: { type: integer, required: value }',
    },
    { 'silver/dead_letter_events.sql': model },
  );
  const lake = await testLake(
    { limits: { maxJsonDepth: 1 } },
    { domains: [{ ...domain, sources: [...domain.sources, DEAD_LETTERS] }] },
  );
  await capture(lake.engine, '0', 1, [
    '{"unit":"U1","level":',
    { unit: 'U2', level: 2, more: { deep: [1] } },
    'U3 Zelda',
    { unit: 'U3', level: 3, by: 'Zelda' },
  ]);
  await lake.run();

  const first = await replay(lake, { body: '[{"unit":"U1","level":1},{"unit":"U4","level":4}]' }, {});
  expect([first.corrected.length, first.skipped[0].why]).toEqual([1, expect.stringContaining('maxJsonDepth')]);
  await lake.configure({});
  const second = await replay(lake);
  expect([second.corrected.length, second.skipped[0].why]).toEqual([1, 'the body is not a JSON object']);
  expect(await lake.values('select sum(level), (select count(*) from bronze.pings) from silver.pings')).toEqual([
    [10, 4],
  ]);

  await capture(lake.engine, '0', 5, ['Zelda of U3, still waiting']);
  await erase(lake, 'pings', 'U3');
  expect(await placesOf(lake, 'Zelda')).toEqual([]);
  expect(await lake.values('select reprocessing_status from bronze.rejected_records')).toEqual([
    ['REPROCESSED'],
    ['REPROCESSED'],
  ]);
});
