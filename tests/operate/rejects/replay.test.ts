import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { coldchain } from '../../../domains/coldchain/index.js';
import { findLocalFiles } from '../../../shared/ingest/landing/local-files.js';
import { markRejects } from '../../../shared/operate/rejects/decisions.js';
import { countRejects, findRejects } from '../../../shared/operate/rejects/records.js';
import { replayRejects } from '../../../shared/operate/rejects/replay.js';
import { exportRejects, readSheet } from '../../../shared/operate/rejects/sheet.js';
import { coldchainLake, orders, shipments } from '../../domains/coldchain/support.js';
import { scratchFolder, testLake, type TestLake } from '../../support/lake.js';

async function sheetOf(lake: TestLake, content: string | Buffer) {
  const [file] = await findLocalFiles([join(scratchFolder({ 'fix.csv': content }), 'fix.csv')]);
  return readSheet(lake.engine, file!);
}

const replay = async (lake: TestLake, csv: string | Buffer) =>
  replayRejects(lake.engine, { sheet: await sheetOf(lake, csv), run: () => lake.run() });

/** One source that keeps every row, so that nothing but the replay can stop a row from loading twice. */
function paymentLake(config: Record<string, unknown> = {}) {
  const folder = scratchFolder({
    'silver/payments.sql':
      '/*\ndescription: Payments\nkind: append\ngrain: []\n*/\nselect id, amount, paid_at, fee, memo, {{ provenance }} from source.payments',
  });
  const columns = [
    { name: 'id', type: 'text', required: 'value' },
    { name: 'amount', type: 'number', required: 'value' },
    { name: 'paid_at', type: 'instant', required: 'value' },
    { name: 'fee', type: 'number' },
    { name: 'memo', type: 'text' },
  ] as const;
  const sources = [{ name: 'payments', description: '', exampleFile: 'payments.csv', columns: [...columns] }];
  return testLake(config, { domains: [{ ...coldchain, sources, folder: pathToFileURL(join(folder, '/')) }] });
}

const payments = (lake: TestLake) =>
  lake.values('select id, amount, paid_at, fee, memo from silver.payments order by id');

test('a rejected row is exported, corrected and replayed, and is in gold once', async () => {
  const lake = await coldchainLake();
  await lake.run({
    'orders.csv': orders('O1'),
    'shipments.csv': shipments(
      'S1,O1,Frozen,Delivered,1 12:00',
      'S1,O1,Frozen,Created,dawn',
      'S2,O7,Frozen,Created,1 06:00',
      'S3,,Frozen,Created,1 06:00',
    ),
  });
  const { csv, records } = await exportRejects(lake.engine, {});
  expect(records).toBe(3);
  const corrected = csv.replace('dawn', '2026-03-01 06:00').replace('O7', 'O1').replace('S3,,', 'S3,O8,');
  const report = await replay(lake, corrected);
  expect(report.corrected).toHaveLength(3);
  expect(report.rejectedAgain).toMatchObject([{ rejection_detail: 'There is no order O8' }]);

  expect((await replay(lake, corrected)).skipped.map(({ why }) => why)).toEqual(
    Array(3).fill('it is REPROCESSED already'),
  );
  // The order that the original named must not bring the original back.
  await lake.run({ 'orders.csv': orders('O7') });
  expect(await lake.values('select shipment_id, order_id, status from gold.shipment_analytics order by 1')).toEqual([
    ['S1', 'O1', 'DELIVERED'],
    ['S2', 'O1', 'CREATED'],
  ]);
  expect(await lake.values('select shipment_id, version, status from silver.coldchain_shipments order by all')).toEqual(
    [
      ['S1', 1, 'CREATED'],
      ['S1', 2, 'DELIVERED'],
      ['S2', 1, 'CREATED'],
    ],
  );
  expect(await countRejects(lake.engine, {})).toMatchObject([{ rejection_reason: 'INVALID_FOREIGN_KEY', records: 1 }]);
});

test("corrected rows are read under their own files' conventions, from a sheet saved in another form", async () => {
  const lake = await paymentLake({
    mappings: [
      { files: 'us*', source: 'payments', timeZone: 'America/New_York', values: { memo: { a: 'b', b: 'c' } } },
    ],
  });
  await lake.run({
    'de.csv': 'id;amount;paid_at;fee;memo\n001;12,50;31.01.2026 10:00;;\n002;viel;02.03.2026 10:00;0,5;=Köln()',
    'us.csv': 'id,amount,paid_at,fee,memo\n003,1.5,01/31/2026 10:00,,\n,"1,250",02/03/2026 10:00,some,a',
  });
  const { csv } = await exportRejects(lake.engine, {});
  expect(csv).toMatch(/^\uFEFFrecord_id,id,amount.*\n.*,'=Köln\(\),/);
  const edited = csv.replace('viel', '1.250').replace('payments-2-2,,', 'payments-2-2,004,');
  const tabbed = edited.replace(/"[^"]*"|,/g, (found) => (found === ',' ? '\t' : found));
  await replay(lake, Buffer.from(tabbed, 'utf16le'));
  expect((await payments(lake)).filter(([id]) => id === '002' || id === '004')).toEqual([
    ['002', 1250, '2026-03-02T10:00:00.000Z', 0.5, '=Köln()'],
    ['004', 1250, '2026-02-03T15:00:00.000Z', null, 'b'],
  ]);
});

test('a crash between landing and deciding loses nothing and doubles nothing', async () => {
  const lake = await paymentLake();
  await lake.run({ 'payments.csv': 'id,amount,paid_at\nP1,ten,2026-03-01' });
  const corrected = (await exportRejects(lake.engine, {})).csv.replace('ten', '10');
  const { storage } = lake.engine.lake;
  vi.spyOn(storage, 'writeIfAbsent').mockRejectedValue(new Error('power cut'));
  await expect(replay(lake, corrected)).rejects.toThrow('power cut');
  vi.restoreAllMocks();
  await lake.run();
  expect(await payments(lake)).toHaveLength(1);
  await replay(lake, corrected);
  expect(await payments(lake)).toEqual([['P1', 10, '2026-03-01T00:00:00.000Z', null, null]]);
  expect(await findRejects(lake.engine, {})).toEqual([]);
});

test('a row that is still wrong, ambiguous, untouched or discarded stays as it is, with the reason', async () => {
  const lake = await paymentLake();
  const rows = [
    'A,bad,2026-03-01',
    'B,1,never',
    'C,nil,2026-03-01',
    'D,gone,2026-03-01',
    'E,1,2026-03-01,too,many',
    'F,1,2026-03-01',
  ];
  await lake.run({ 'payments.csv': ['id,amount,paid_at', ...rows].join('\n') });
  const { csv } = await exportRejects(lake.engine, {});
  await markRejects(lake.engine, { ids: ['payments-1-3'] }, 'REVIEWED');
  await markRejects(lake.engine, { ids: ['payments-1-4'] }, 'DISCARDED');
  expect(await markRejects(lake.engine, { ids: ['payments-1-4'] }, 'REVIEWED')).toMatchObject({
    marked: [],
    closed: [{}],
  });

  const edited = csv
    .replace('bad', 'worse')
    .replace('never', '02/03/2026')
    .replace('gone', '4')
    .replace('-5,,,', '-5,E,5,2026-03-01');
  const { skipped } = await replay(lake, edited);
  expect(Object.fromEntries(skipped.map(({ record, why }) => [record.source_row, why]))).toEqual({
    1: 'amount is not a number: worse',
    2: 'paid_at may be day-first or month-first: 02/03/2026. Write it as YYYY-MM-DD',
    3: 'it has not been corrected',
    4: 'it is DISCARDED already',
  });
  await lake.rebuild();
  expect((await payments(lake)).map(([id]) => id)).toEqual(['E', 'F']);
  expect(
    (await lake.values('select reprocessing_status from bronze.rejected_records order by source_row')).flat(),
  ).toEqual(['PENDING', 'PENDING', 'REVIEWED', 'DISCARDED', 'REPROCESSED']);
  expect(
    await findRejects(lake.engine, { status: 'reviewed', source: 'payments', reason: 'schema_validation_failed' }),
  ).toMatchObject([{ source_row: 3 }]);
});

test.each([
  ['id,amount\n1,2', /no record_id column/],
  ['record_id,id\npayments-1-1,"x', /not valid CSV/],
  ['record_id,id\n,x', /Row 1 .* has no record_id/],
  ['record_id,id\na,x\na,y', /record a twice/],
  ["record_id,id\no'brien,x", /no rejected record "o'brien"/],
])('the sheet %j is refused', async (csv, message) => {
  await expect(replay(await paymentLake(), csv)).rejects.toThrow(message);
});

test('a misspelt filter suggests the nearest', async () => {
  const { engine } = await paymentLake();
  await expect(findRejects(engine, { reason: 'late_arival' })).rejects.toThrow('Did you mean "LATE_ARRIVAL"?');
  await expect(findRejects(engine, { source: 'payment' })).rejects.toThrow('Did you mean "payments"?');
});
