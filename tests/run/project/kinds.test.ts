import { expect, it } from 'vitest';
import { TOLLS, TestProject, model } from '../../support/project.js';

const FILES = {
  'freightlake.json': { vars: { rebate: -1, roads: ['A1', 'M2'] } },
  'sources/tolls.yaml': TOLLS.replace('required: value, aliases', 'aliases'),
  'sources/fines.yml': {
    description: 'Fines.',
    columns: { offence: { type: 'text', required: 'value' }, amount: 'money' },
  },
  'sources/tags.yaml': {
    description: 'Tags.',
    columns: {
      tag: { type: 'text', required: 'value' },
      moved_at: { type: 'instant', required: 'value' },
      truck: 'text',
    },
  },
  'fragments/net.sql': 'sum(fee -{{ settings.vars.rebate }}) -- the rebate is negative',
  'models/gold/tolls_daily.sql': model(
    `select paid_on, sum(axles) as axles, {{ net }} as net, date_trunc('month', paid_on) as month from Silver."Tolls" group by all; -- done`,
    'kind: incremental\ngrain: [paid_on]\nby: paid_on\nfollows: [silver.tolls]\naudits: { positive: "from this where net < 0;" }',
  ),
  'models/gold/roads/dim_road.sql': model(
    'select distinct road from silver.tolls',
    'kind: dimension\ngrain: [road]\nsurrogate: road_sk\nnumberBy: road desc',
  ),
  'models/silver/main_tolls.sql': model(
    'from silver.tolls where road in {{ settings.vars.roads }}',
    'kind: view\ngrain: []',
  ),
  'models/gold/main_count.sql': model(
    'select count(*) as tolls from silver.main_tolls',
    `kind: full\ngrain: []\nsummary: select tolls || ' on main roads' as text from "GOLD" . main_count`,
  ),
  'models/silver/fines.sql': model('select offence, sum(amount) as amount from source.fines group by all'),
  'models/silver/tags.sql': model(
    'select tag, moved_at, truck, _ingested_at, {{ provenance }} from source.tags',
    'kind: latest\nkeep: first\ngrain: [tag, moved_at, truck]',
  ),
  'models/silver/tag_history.sql': model(
    'from silver.tags',
    'kind: scd2\ngrain: [tag, version]\nhistory: { source: tags, updates: silver.tags, key: tag, time: moved_at, tracks: [truck], surrogate: tag_sk }',
  ),
  'models/gold/order_count.sql': model('select count(*) as orders from gold.staging_logistics_fact'),
  'models/gold/reject_count.sql': model('select count(*) as rejects from bronze.rejected_records'),
};

it('builds every kind of model, keeps it up to date, and restates it when a var changes', async () => {
  const project = new TestProject(FILES);
  const lake = await project.open();
  const first = await lake.run({
    'a.csv': 'Ticket No,paid_on,road,axles,fee\n01,2026-03-02,A1,2,10\n02,2026-03-02,B7,3,5.5\n,2026-03-02,A1,2,1\n',
    'b.csv': 'offence,amount\nspeed,30\nspeed,30\n,1\n',
    'c.csv': 'tag,moved_at,truck\nT1,2026-03-01 08:00,X\nT1,2026-03-02 08:00,Y\n',
  });
  expect(first.summaries).toMatchObject([{ text: '1 on main roads' }]);
  expect(await lake.values('from gold.reject_count, gold.order_count, silver.fines')).toEqual([[2, 0, 'speed', 60]]);
  expect(await lake.values('select truck, version, is_current from silver.tag_history order by 2')).toEqual([
    ['X', 1, false],
    ['Y', 2, true],
  ]);

  await lake.run({ 'd.csv': 'ticket,paid_on,road,axles,fee\n02,2026-03-03,M2,5,7\n' });
  expect(await lake.values('from gold.tolls_daily order by 1')).toEqual([
    ['2026-03-02', 2, 11, '2026-03-01T00:00:00.000Z'],
    ['2026-03-03', 5, 8, '2026-03-01T00:00:00.000Z'],
  ]);
  expect(await lake.values('from gold.dim_road order by 1')).toEqual([
    [1, 'B7'],
    [2, 'A1'],
    [3, 'M2'],
  ]);
  expect(await lake.values('from gold.main_count')).toEqual([[2]]);

  const before = await lake.versions();
  project.write({
    'freightlake.json': { vars: { rebate: -1, roads: ['M2'] } },
    'fragments/net.sql': 'sum( fee -{{ settings.vars.rebate }} )',
  });
  const later = await project.open();
  await later.run();
  expect(await later.values('from gold.main_count')).toEqual([[1]]);
  expect(await later.versions()).toEqual({ ...before, 'gold.main_count': before['gold.main_count']! + 1 });
});
