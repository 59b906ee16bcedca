import { expect, it, onTestFinished } from 'vitest';
import { releasedLake } from '../../compatibility/released-lake.js';
import { erase, guests, hotelDomain, placesOf } from '../../operate/corrections/erasure.js';
import { strikeEachErasure, strikeEachLaterFile } from '../../run/faults/each-erasure.js';
import { startAzurite } from '../../support/azurite.js';
import { testLake } from '../../support/lake.js';
import { TOLLS, TestProject, model } from '../../support/project.js';

/** FAULTS=all strikes every write in every way, which takes minutes. SEED moves the sample. */
const STRIDE = process.env.FAULTS === 'all' ? 1 : 5;
const hotel = (options = {}) => testLake({}, { domains: [hotelDomain()], ...options });

it('finishes an erasure after a fault at any write', async () => {
  const struck = (await strikeEachErasure(await hotel(), STRIDE)).join('\n');
  expect(struck).toMatch(/delete \S+_delta_log/);
  expect(struck).toMatch(/moveIn \S+parquet/);
});

it('keeps nothing of an erased key from a later file, after a fault at any write', async () => {
  const struck = await strikeEachLaterFile(await hotel());
  for (const write of ['moveIn bronze/_remnants', 'intents', 'delete raw/']) expect(struck.join('\n')).toContain(write);
});

it('erases on Azurite', async () => {
  const azurite = await startAzurite();
  onTestFinished(() => azurite.stop());
  const lake = await hotel({ lake: 'azurite', env: azurite.env });
  await lake.drop({ 'a.csv': guests('G1,Zelda,,', 'G2,Ann,,Agra'), 'bad.csv': 'G1,Zelda\n' });
  await lake.run();
  await erase(lake, 'guests', 'G1');
  await lake.drop({ 'b.csv': guests('G1,Zelda,,', 'G3,Cy,,Agra') });
  await lake.run();
  expect(await placesOf(lake, 'Zelda')).toEqual([]);
  expect(await lake.values('select name from gold.dim_guest order by 1')).toEqual([['Ann'], ['Cy']]);
});

it('erases from a lake of the first release, whose file can then be given other columns', async () => {
  const { lake } = await releasedLake();
  expect(await placesOf(lake, '80,25')).not.toEqual([]);
  expect((await erase(lake, 'shipments', 'T2')).originals).toEqual(['tms_1.csv', 'mistake.csv']);
  expect([...(await placesOf(lake, '80,25')), ...(await placesOf(lake, '"T2"'))]).toEqual([]);

  const [tms] = lake.engine.settings.mappings;
  await lake.configure({ mappings: [{ ...tms, columns: { ...tms.columns, customer_id: 'Note' } }] });
  await lake.run();
  expect(
    await lake.values(
      `select shipment_id, shipment_cost, lower(customer_id) from silver.shipments where shipment_id like 'T_' order by 1`,
    ),
  ).toEqual([
    ['T1', 1250.5, 'first'],
    ['T3', 10, null],
  ]);
  expect(
    await lake.values(`select reprocessing_status from bronze.rejected_records where source_file = 'tms_1.csv'`),
  ).toEqual([['DISCARDED']]);
});

it("erases from a project's source, and from the table of a model that it has removed", async () => {
  const roads = model('select ticket, road from silver.tolls');
  const project = new TestProject({
    'sources/tolls.yaml': TOLLS,
    'models/gold/roads.sql': roads,
    'models/gold/old.sql': roads,
  });
  await (
    await project.open()
  ).run({ 'tolls.csv': 'ticket,paid_on,road\nK1,2026-01-05,Zelda Way\nK2,2026-01-05,Ring\n' });
  project.write({ 'models/gold/old.sql': null });
  const lake = await project.open();
  expect((await erase(lake, 'tolls', 'K1')).dropped).toEqual(['gold.old']);
  expect(await placesOf(lake, 'Zelda')).toEqual([]);
  expect(await lake.values('from gold.roads')).toEqual([['K2', 'Ring']]);
});
