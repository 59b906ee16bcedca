import { expect, it } from 'vitest';
import { testLake } from '../../support/lake.js';
import { cratesLake, load, remove, smallDomain, withdraw } from './crates.js';

const crates = (...rows: string[]) => ['crate_id,packed,gross', ...rows].join('\n');

it('tells new, repeated, replaced and ignored rows apart, and warns of what a sender should know', async () => {
  const lake = await cratesLake({ mappings: [{ files: 'other*', source: 'crates', columns: { crate_id: 'Box' } }] });
  await load(lake, { 'day_2026-03-02.csv': crates('A,2026-03-01,1', 'B,2026-03-01,2', 'C,2026-03-01,3') });

  const late = await load(lake, { 'day_2026-03-01.csv': crates('A,2026-03-01,1', 'B,2026-03-01,9', 'D,2026-03-01,4') });
  expect(late.balances[0].fates).toEqual({ new: 1, repeated: 1, replaced: 0, ignored: 1 });
  expect(late.warnings).toEqual([expect.stringMatching(/^day_2026-03-01.csv: 1 row \(such as B\) ignored as older/)]);

  const mixed = await load(lake, {
    'parts.csv': crates('E,2026-03-01,1', 'E,2026-03-01,2', 'F,2026-03-01,1', 'F,2026-03-01,1'),
    'other.csv': 'Box,packed\nA,2026-04-04\nB,2026-03-01\n',
    'fix.jsonl':
      '{"crate_id":"C","packed":"2026-03-01","colour":"red"}\n{"crate_id":"d","packed":"2026-03-01","gross":null}\n',
  });
  expect(mixed.balances[0].fates).toEqual({ new: 2, repeated: 2, replaced: 4, ignored: 0 });
  expect(mixed.warnings).toEqual([
    expect.stringMatching(/^other.csv: 1 row \(such as A\).*likely clash/),
    expect.stringMatching(/^parts.csv: 2 rows \(such as E\).*"combine"/),
  ]);
  expect(
    await lake.values(`select crate_id, gross, colour from silver.crates where crate_id < 'E' order by 1`),
  ).toEqual([
    ['A', 1, null],
    ['B', 2, null],
    ['C', 3, 'red'],
    ['D', null, null],
  ]);
});

const historyDomain = () =>
  smallDomain(
    {
      jobs: 'key: [id]\ncolumns: { id: { type: text, required: value }, status: { type: text, required: value }, town: text }',
      probes: `key: [truck, probe, taken]
columns: { truck: { type: text, required: value }, probe: text, taken: { type: instant, required: value }, degrees: number }`,
    },
    {
      'silver/job_updates.sql': `/* { description: Updates, kind: latest, grain: [id, updated_at, status, town], keep: first } */
select id, updated_at, status, town, _ingested_at, _mode, {{ provenance }} from source.jobs`,
      'silver/jobs.sql': `/*
description: History
kind: scd2
grain: [id, version]
history: { source: jobs, updates: silver.job_updates, key: id, time: updated_at, surrogate: job_sk, tracks: [status] }
*/
select id, updated_at, status, town, _ingested_at, {{ provenance }} from silver.job_updates`,
      'silver/probes.sql': `/* { description: Readings, kind: latest, grain: [truck, probe, taken], keep: first, logDuplicates: true } */
select truck, probe, taken, degrees, {{ provenance }} from source.probes`,
      'silver/conflicts.sql': `/* { description: Conflicts, kind: full, grain: [], conflictsOf: [silver.probes] } */
select degrees from silver.probes`,
    },
  );

it('completes narrow updates of a history, closes it on a deletion, and opens it again', async () => {
  const lake = await testLake({}, { domains: [historyDomain()] });
  const versions = () =>
    lake.values(`
      select id, status, town, hour(effective_start_timestamp), hour(effective_end_timestamp), is_current, ended_by_deletion
      from silver.jobs order by id, version`);
  const at = (hour: number) => `2026-03-01 0${hour}:00`;
  await load(lake, {
    'a.csv': `id,status,town,updated_at\nJ,OPEN,Pune,${at(1)}\nK,OPEN,Agra,${at(1)}\n`,
    'b.csv': `id,status,updated_at,is_deleted\nJ,DONE,${at(2)},\nK,,${at(3)},yes\n`,
  });
  const closed = [
    ['J', 'OPEN', 'Pune', 1, 2, false, false],
    ['J', 'DONE', 'Pune', 2, null, true, false],
    ['K', 'OPEN', 'Agra', 1, 3, false, true],
  ];
  expect(await versions()).toEqual(closed);
  await load(lake, { 'c.csv': `id,status,updated_at\nK,OPEN,${at(5)}\n` });
  expect(await versions()).toEqual([...closed, ['K', 'OPEN', 'Agra', 5, null, true, false]]);
  await remove(lake, 'jobs', 'J');
  expect(await lake.values('select id from silver.jobs where is_current')).toEqual([['K']]);

  // An update that waited does not make the row that brings its key late.
  await load(lake, { 'd.csv': `id,status,updated_at\nL,DONE,${at(4)}\n` }, { mode: 'update', source: 'jobs' });
  await load(lake, { 'e.csv': `id,status,town,updated_at\nL,OPEN,Goa,${at(2)}\n` });
  expect((await versions()).slice(-2)).toEqual([
    ['L', 'OPEN', 'Goa', 2, 4, false, false],
    ['L', 'DONE', 'Goa', 4, null, true, false],
  ]);

  // A correction that keeps the time wins, until the feed says again what it said before.
  await load(lake, { 'f.csv': `id,status,town,updated_at\nL,DONE,Diu,${at(4)}\n` });
  expect((await versions()).at(-1)).toEqual(['L', 'DONE', 'Diu', 4, null, true, false]);
  const { balances } = await load(lake, { 'g.csv': `id,status,town,updated_at\nL,DONE,Goa,${at(4)}\n` });
  expect(balances[0].fates).toMatchObject({ replaced: 1 });
  expect((await versions()).at(-1)).toEqual(['L', 'DONE', 'Goa', 4, null, true, false]);
  await remove(lake, 'jobs', 'L');
  expect(await lake.values('select id from silver.jobs where is_current')).toEqual([['K']]);
});

it('keeps the first reading, lists a conflict, and deletes by part of a key', async () => {
  const lake = await testLake({ timeZone: 'Asia/Kolkata' }, { domains: [historyDomain()] });
  const readings = (...rows: string[]) => ['truck,taken,degrees', ...rows].join('\n');
  const held = async () => (await lake.values('select degrees from silver.probes order by 1')).flat();
  await load(lake, { 'a.csv': readings('T1,2026-03-01 08:00,1', 'T1,2026-03-01 09:00,2', 'T2,2026-03-01 08:00,3') });
  const { warnings } = await load(lake, { 'b.csv': readings('T1,2026-03-01 08:00,1', 'T2,2026-03-01 08:00,30') });
  expect(warnings).toEqual([expect.stringMatching(/^b.csv: 1 row .*conflict.*--replace.*its probe/)]);
  expect(await lake.values('from silver.conflicts')).toEqual([[30]]);

  await withdraw(lake, 'a.csv');
  expect(await held()).toEqual([1, 30]);
  expect(
    await lake.values('select count(*) from silver.conflicts union all select count(*) from bronze.rejected_records'),
  ).toEqual([[0], [0]]);

  await expect(remove(lake, 'probes', 'T1')).rejects.toThrow('truck=…,probe=…,taken=…');
  await expect(remove(lake, 'probes', 'truck=T1,taken=soon')).rejects.toThrow('"soon" cannot be read as taken');
  await expect(remove(lake, 'probes', 'truck=T1', 'truck=T9')).rejects.toThrow('no row with the key truck=T9');
  await remove(lake, 'probes', 'truck=T1', 'truck=T2,taken=2026-03-01 08:00');
  await load(lake, { 'c.csv': readings('T2,2026-03-01 08:00,4') });
  expect(await held()).toEqual([4]);
  expect(await lake.values('select source_file from bronze.rejected_records')).toEqual([]);
});
