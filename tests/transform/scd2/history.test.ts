import { expect, test } from 'vitest';
import { unbrokenHistorySql } from '../../../shared/catalog/models/scd2-sql.js';
import type { History } from '../../../shared/catalog/models/scd2.js';
import { markRejects } from '../../../shared/operate/rejects/decisions.js';
import { replayRejects } from '../../../shared/operate/rejects/replay.js';
import { testLake } from '../../support/lake.js';
import { FROM_1970, parcelDomain, parcelLake, send, versionsIn } from './support.js';

const at = (minute: number, status: string, place = 'x') => ({ id: 'P', minute, status, place });

test('a status that returns makes three versions, and changes within one microsecond keep their order', async () => {
  const lake = await parcelLake('hold');
  await send(lake, [at(1, 'In Transit'), at(2, 'Failed Delivery'), at(2, 'In Transit'), at(3, 'In Transit', 'y')]);
  expect(await versionsIn(lake)).toEqual([
    ['P', 1, 'In Transit', 'x', 1, 2, false],
    ['P', 2, 'Failed Delivery', 'x', 2, 2, false],
    ['P', 3, 'In Transit', 'y', 2, null, true],
  ]);
  expect(await lake.values('select change_sequence from silver.parcels order by version')).toEqual([[1], [1], [2]]);
});

test('a splice renumbers the versions and keeps their keys, and a discarded update is never spliced', async () => {
  const lake = await parcelLake('hold');
  const keys = () => lake.values(`select status, parcel_sk from silver.parcels where status in ('A', 'D') order by 1`);
  await send(lake, [at(1, 'A'), at(9, 'D')]);
  const before = await keys();
  await send(lake, [at(3, 'B'), at(5, 'C')]);
  await markRejects(lake.engine, { ids: ['parcels-2-2'] }, 'DISCARDED');
  await replayRejects(lake.engine, { run: () => lake.run() });

  const spliced = [
    ['P', 1, 'A', 'x', 1, 3, false],
    ['P', 2, 'B', 'x', 3, 9, false],
    ['P', 3, 'D', 'x', 9, null, true],
  ];
  expect(await versionsIn(lake)).toEqual(spliced);
  expect(await keys()).toEqual(before);

  const splicing = await testLake(FROM_1970, {
    lake: lake.folder,
    domains: [parcelDomain('tracks: [status], late: splice')],
  });
  await splicing.run();
  expect(await versionsIn(splicing)).toEqual(spliced);
  expect(await splicing.values('select reprocessing_status from bronze.rejected_records order by source_row')).toEqual([
    ['REPROCESSED'],
    ['DISCARDED'],
  ]);
});

test('a file that new settings read again does not become late', async () => {
  const lake = await parcelLake('hold');
  await lake.run({ 'early.csv': 'id,changed_at,status\nP,1970-01-01 02:00:00,A' });
  await send(lake, [at(500, 'B')]);
  await lake.configure({ ...FROM_1970, timeZone: 'Europe/Paris' });
  await lake.run();
  expect(await versionsIn(lake)).toEqual([
    ['P', 1, 'A', null, 60, 500, false],
    ['P', 2, 'B', 'x', 500, null, true],
  ]);
});

test('the audit finds a gap, an overlap, a wrong number, and none or two current rows', async () => {
  const lake = await parcelLake('hold');
  const faulty = await lake.values(`
    with versions(id, version, effective_start_timestamp, effective_end_timestamp, is_current) as (values
      ('sound', 1, 1, 2, false), ('sound', 2, 2, null, true), ('gap', 1, 1, 2, false), ('gap', 2, 3, null, true),
      ('overlap', 1, 1, 3, false), ('overlap', 2, 2, null, true), ('two', 1, 1, 2, true), ('two', 2, 2, null, true),
      ('none', 1, 1, null, false), ('number', 2, 1, null, true), ('deleted', 1, 1, 2, false), ('deleted', 2, 3, null, true),
      ('deleted and current', 1, 1, 2, true)),
    this as (select *, id like 'deleted%' and version = 1 as ended_by_deletion from versions)
    select distinct id from (${unbrokenHistorySql({ key: 'id' } as History)}) order by 1`);
  expect(faulty.flat()).toEqual(['deleted and current', 'gap', 'none', 'number', 'overlap', 'two']);
});

test('a wrong history block names the model and the field', async () => {
  await expect(testLake({}, { domains: [parcelDomain('tracks: []')] })).rejects.toThrow(/silver\.parcels[\s\S]*tracks/);
});
