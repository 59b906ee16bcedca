import { expect, it } from 'vitest';
import { listFiles } from '../../../shared/operate/corrections/files.js';
import { replayRejects } from '../../../shared/operate/rejects/replay.js';
import { testLake } from '../../support/lake.js';
import { cratesLake, load, remove, smallDomain, withdraw } from '../../transform/corrections/crates.js';

const domain = () =>
  smallDomain(
    {
      depots:
        'key: [depot_id]\ncolumns: { depot_id: { type: text, required: value }, city: { type: text, required: header } }',
      vans: 'key: [van_id]\ncolumns: { van_id: { type: text, required: value }, home: { type: text, required: value } }',
    },
    {
      'silver/depots.sql': `/* { description: Depots, kind: latest, grain: [code] } */
select upper(depot_id) as code, city, {{ provenance }} from source.depots`,
      'silver/all_depots.sql': `/* { description: With the built-in one, kind: full, grain: [code] } */
select code from silver.depots union all select 'HQ'`,
      'silver/vans.sql': `/* { description: Vans, kind: latest, grain: [van_id], parents: [silver.all_depots] } */
select van_id, home, {{ provenance }}, if(home in (from silver.all_depots), null, 'INVALID_FOREIGN_KEY') as _reject_reason
from source.vans`,
      'gold/dim_depot.sql': `/* { description: Depots, kind: dimension, grain: [code], surrogate: depot_sk } */
select code, city from silver.depots`,
    },
  );

const WRONG = 'depot_id,city\nd1,Nowhere\nd2,Agra\n,Goa\n';

it("takes a file's members, children and rejects with it, where a deleted key stays a known parent", async () => {
  const lake = await testLake({}, { domains: [domain()] });
  const state = async () => ({
    members: (await lake.values('from gold.dim_depot order by 1')).join(' '),
    vans: (await lake.values('select van_id from silver.vans order by 1')).join(' '),
    rejected: (
      await lake.values('select source_file, rejection_reason, reprocessing_status from bronze.rejected_records')
    ).join(' '),
  });
  await load(lake, {
    'depots.csv': 'depot_id,city\nd1,Pune\n',
    'wrong.csv': WRONG,
    'vans.csv': 'van_id,home\nV1,D1\nV2,D2\n',
  });
  const { balances } = await withdraw(lake, 'wrong.csv');
  expect(balances[0].total).toMatchObject({ received: 4, accepted: 1, withdrawn: 3 });
  expect(await state()).toEqual({ members: '1,D1,Pune', vans: 'V1', rejected: 'vans.csv,INVALID_FOREIGN_KEY,PENDING' });
  expect((await lake.engine.lake.table('silver.vans').history()).map(({ operation }) => operation)).not.toContain(
    'RESTATE',
  );

  // Its bytes are not taken from raw/ either, and the key of the member that left is not given away.
  await lake.drop({ 'copy.csv': WRONG, 'more.csv': 'depot_id,city,is_deleted\nd3,Kochi,no\nd1,,yes\n' });
  await load(lake, { 'vans_2.csv': 'van_id,home\nV3,D1\n' });
  expect(await lake.values('select code from silver.depots')).toEqual([['D3']]);
  expect(await state()).toMatchObject({ members: '1,D1,Pune 3,D3,Kochi', vans: 'V1 V3' });
  await expect(withdraw(lake, 'copy.csv')).rejects.toThrow(/no rows in the lake \(duplicate\)/);
  await expect(withdraw(lake, 'wron.csv')).rejects.toThrow('Did you mean "wrong.csv"?');

  await withdraw(lake, 2, true);
  await remove(lake, 'depots', 'D2');
  await lake.rebuild();
  expect(await state()).toMatchObject({ members: '1,D1,Nowhere 2,D2,Agra 3,D3,Kochi', vans: 'V1 V2 V3' });

  await load(lake, { 'wrong.csv': WRONG }, { again: true });
  await expect(withdraw(lake, 'wrong.csv')).rejects.toThrow(/come 2 times. Give one of these ids: 2 \(.*, 8 \(/);
  expect((await listFiles(lake.engine)).at(-2)).toMatchObject({
    id: 7,
    name: 'deletion_depots.jsonl',
    source: 'depots',
    rows: 1,
    state: 'loaded',
  });
});

it('replays a narrow row as narrow, and withdraws the copy with its original', async () => {
  const lake = await cratesLake();
  const crates = () => lake.values('select gross, colour from silver.crates');
  await load(lake, { 'all.csv': 'crate_id,packed,gross,colour\nA,2026-03-01,5,red\n' });
  await load(lake, { 'paint.csv': 'crate_id,colour\n,blue\n' }, { source: 'crates', mode: 'update' });
  await replayRejects(lake.engine, { sheet: new Map([['crates-2-1', { crate_id: 'A' }]]), run: () => lake.run() });
  expect(await crates()).toEqual([[5, 'blue']]);
  await withdraw(lake, 'paint.csv');
  expect(await crates()).toEqual([[5, 'red']]);
});
