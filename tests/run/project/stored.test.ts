import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { dropProject, dropTables } from '../../../shared/operate/project/drop.js';
import { TOLLS, TestProject, model } from '../../support/project.js';

const HEADER = 'ticket,paid_on,fee,lane\n';
const total = (sum: string) => model(`select ${sum} as total from silver.tolls`);

it('keeps the last sound project with the lake, for whoever has no folder', async () => {
  const project = new TestProject({
    'freightlake.json': { vars: { factor: 2 } },
    'sources/tolls.yaml': TOLLS,
    'models/gold/total.sql': total('sum(fee) * {{ settings.vars.factor }}'),
    'models/gold/notes.sql': 'select 1',
  });
  const { warnings } = await (await project.open()).run({ 'a.csv': `${HEADER}1,2026-03-02,10,L1\n` });
  expect(warnings).toContainEqual(expect.stringMatching(/Skipped .*notes\.sql/));

  project.write({ 'models/gold/total.sql': total('sum(fees)') });
  await expect((await project.open()).attempt({ 'x.csv': `${HEADER}9,2026-03-02,900,L1\n` })).rejects.toThrow(
    /total\.sql:\n.*"fees"/,
  );
  project.write({ 'models/gold/total.sql': model('from silver.nothing') });
  await expect(project.open()).rejects.toThrow(/total\.sql:\n.*"silver.nothing"/);

  const colleague = await project.open({
    config: new TestProject({ 'freightlake.json': { dateOrder: 'DMY' } }).config,
  });
  await colleague.run({ 'b.csv': `${HEADER}2,2026-03-02,5,L2\n` });
  const app = await project.open({});
  expect(app.engine.settings.dateOrder).toBe('DMY');
  expect(await app.values('from gold.total')).toEqual([[30]]);
  await expect(dropTables(app.engine, ['gold.total'])).rejects.toThrow(/still declared/);

  project.write({ 'models/gold/total.sql': null });
  const without = await project.open();
  const record = await without.run({ 'c.csv': `${HEADER}3,2026-03-02,1,L1\n` });
  expect(record.warnings).toContainEqual(expect.stringContaining('"freightlake drop gold.total"'));
  expect(await without.values('from gold.total')).toEqual([[30]]);

  await dropTables((await project.open({})).engine, ['gold.total']);
  expect(existsSync(join(app.folder, 'gold/total'))).toBe(false);
  await dropProject((await project.open({})).engine);
  const bare = await project.open({});
  expect((await bare.run()).warnings).toEqual([expect.stringContaining('drop silver.tolls')]);
  await expect(dropTables(bare.engine, ['bronze.tolls'])).rejects.toThrow(/never dropped/);
});

it('reads kept files again once a source is declared, or gains a column', async () => {
  const project = new TestProject({});
  expect((await (await project.open()).run({ 'a.csv': `${HEADER}1,2026-03-02,10,L1\n` })).fileCounts.REFUSED).toBe(1);
  project.write({ 'sources/tolls.yaml': TOLLS });
  expect((await (await project.open()).run()).fileCounts.LOADED).toBe(1);
  project.write({ 'sources/tolls.yaml': `${TOLLS}  lane: text\n` });
  const lake = await project.open();
  await lake.run();
  expect(await lake.values('select ticket, lane from silver.tolls')).toEqual([['1', 'L1']]);
});

it('leaves a domain that is not in use as it is', async () => {
  const orders = (id: string) =>
    `order_id,expected_delivery_date,order_country\n${id},2026-03-02,Peru\n,2026-03-02,Peru\n`;
  const project = new TestProject({ 'models/gold/orders.sql': model('select count(*) as n from silver.order_info') });
  const first = await project.open();
  await first.run({ 'a.csv': orders('O1') });
  const ofOrders = async () =>
    Object.entries(await first.versions()).filter(([name]) => first.engine.catalog.table(name).domain === 'orders');
  const before = await ofOrders();

  project.write({ 'freightlake.json': { domains: [], timeZone: 'Asia/Tokyo' } });
  const unused = await project.open();
  const record = await unused.run({ 'b.csv': orders('O2') });
  expect(record.files).toMatchObject([{ name: 'b.csv', status: 'REFUSED' }]);
  expect(record.warnings).toEqual([expect.stringContaining('reads silver.order_info as empty')]);
  expect(await ofOrders()).toEqual(before);
  expect(await unused.values('select n, order_id from gold.orders, silver.order_info')).toEqual([[0, 'O1']]);
  expect(await unused.values('select reprocessing_status from bronze.rejected_records')).toEqual([['PENDING']]);
  await expect(unused.attempt({ 'c.csv': orders('O3') }, { source: 'order_info' })).rejects.toThrow(
    /Add "orders" to "domains"/,
  );

  project.write({ 'freightlake.json': {} });
  const again = await project.open();
  await again.run();
  expect(await again.values('from gold.orders')).toEqual([[2]]);
});
