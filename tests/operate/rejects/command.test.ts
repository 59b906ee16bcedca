import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { scratchFolder } from '../../support/lake.js';

test('the commands list, export, replay and discard, and a corrected row keeps the rank of its dated file', async () => {
  const header = 'shipment_id,shipment_date,shipment_cost,delivery_status\n';
  const cwd = scratchFolder({
    'in/shipment_daily_2026-03-01.csv': `${header}S1,2026-03-01,10,CREATED\n,2026-03-01,5,CREATED`,
    'in/shipment_daily_2026-03-02.csv': `${header}S1,soon,20.50,DELIVERED`,
  });
  const rejects = (...args: string[]) => cli(['rejects', ...args], { cwd });
  await cli(['run', 'in'], { cwd });
  expect((await rejects('list')).stdout).toMatch(
    /shipments-2-1 +shipment_daily_2026-03-02.csv +1 +shipment_date is not a date: soon/,
  );

  await rejects('export', '--reason', 'SCHEMA_VALIDATION_FAILED', '--out', 'fix.csv');
  const sheet = join(cwd, 'fix.csv');
  writeFileSync(sheet, readFileSync(sheet, 'utf8').replace('soon', '1 March 2026'));
  expect(await rejects('replay', 'fix.csv')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Replayed 1 corrected row'),
  });
  const gold = await cli(['query', 'select shipment_id, shipment_cost from gold.fact_shipments', '--format', 'json'], {
    cwd,
  });
  expect(JSON.parse(gold.stdout)).toEqual([{ shipment_id: 'S1', shipment_cost: 20.5 }]);

  expect(await rejects('discard')).toMatchObject({ status: 2, stderr: expect.stringContaining('Say which records') });
  await rejects('discard', 'shipments-1-2', '--note', 'a test row');
  expect(JSON.parse((await rejects('list', '--status', 'all', '--json')).stdout)).toMatchObject([
    { record_id: 'shipments-1-2', reprocessing_status: 'DISCARDED' },
    { record_id: 'shipments-2-1', reprocessing_status: 'REPROCESSED' },
  ]);
});
