import { expect, test } from 'vitest';
import { Ledger } from '../../../shared/run/notify/ledger.js';
import { at, balanceOf, failureOf, pipeline, refusalOf, stepOf } from './support.js';

const failed = (error = 'disk full') => ({ run: { failures: [failureOf('gold.fact', error)] } });
const thaws = (count) => ({
  incidents: Array.from({ length: count }, (_, i) => ({ key: `S${i}`, title: `Thaw <S${i}>`, detail: '9 °C' })),
});

test('a lasting failure is sent once by each channel, and again only after it has cleared', async () => {
  const { finish, smtp, webhook } = await pipeline();
  expect(await finish(0, failed())).toEqual([]);
  await finish(1, failed('disk full in another temporary folder'));
  await finish(2, { run: { steps: [stepOf('gold.fact', 'blocked')] } });
  await finish(3, failed());
  expect([smtp.mails.length, webhook.requests.length]).toEqual([1, 1]);
  expect(smtp.mails[0].text).toContain(`Stage: gold\nStep: gold.fact\nTime: ${at(0)}\nRun: run-0\nCause: disk full`);

  await finish(4);
  await finish(5, failed());
  expect([smtp.mails.length, webhook.requests.length]).toEqual([2, 2]);
});

test('runs that end together tell of each incident once between them', async () => {
  const { finish, smtp } = await pipeline();
  await Promise.all([1, 2, 3, 4].map(() => finish(0, thaws(8))));
  const told = smtp.mails.flatMap(({ text }) => text.match(/Thaw <S\d>/g));
  expect(told.sort()).toEqual(thaws(8).incidents.map(({ title }) => title));
});

test('a run that began before an incident opened does not close it', async () => {
  const { finish, smtp } = await pipeline();
  await finish(5, failed());
  await finish(6, { run: { startedAt: at(0) } });
  await finish(7, failed());
  expect(smtp.mails).toHaveLength(1);
});

test('many incidents go as one digest, failures first', async () => {
  const { finish, smtp, webhook, subjects } = await pipeline();
  await finish(0, { ...failed(), ...thaws(30) });
  expect(subjects()).toEqual(['Step failed: gold.fact (and 30 more)']);
  expect(smtp.mails[0].text.match(/Thaw/g)).toHaveLength(30);
  expect(webhook.requests.map(({ body }) => body)).toEqual([expect.stringContaining('21 more not shown')]);
});

test('a failed delivery is tried again on that channel alone, even after the condition has gone', async () => {
  const { finish, smtp, webhook, lake } = await pipeline();
  webhook.answer = () => [503, ''];
  const lines = await finish(0, { run: { files: [refusalOf('a.csv', 'No header.')] } });
  expect(lines).toEqual([expect.stringMatching(/^Could not send 1 alert by webhook.*answered 503/)]);

  webhook.answer = () => [202, ''];
  await finish(1);
  await finish(2);
  expect(webhook.requests.map(({ status }) => status)).toEqual([503, 202]);
  expect(webhook.requests[1].body).toContain('File refused: a.csv');
  expect(smtp.mails).toHaveLength(1);
  expect(await lake.records.list('alerts')).toEqual([]);
});

test('an alert claimed by a process that died is sent once the claim runs out', async () => {
  const { finish, lake, subjects } = await pipeline();
  const incident = { kind: 'refused', key: 'a', title: 'File refused: a', detail: 'Empty.' };
  await new Ledger(lake.records, ['mail', 'webhook'], new Date(at(0))).claimUndelivered([incident], () => false);
  await finish(9);
  expect(subjects()).toEqual([]);
  await finish(10);
  expect(subjects()).toEqual(['File refused: a']);
});

test('a high rate stays one incident over runs without rows, until a good batch', async () => {
  const { finish, smtp } = await pipeline();
  const batch = (rejected) => ({ run: { balances: [balanceOf('shipments', { rejected })] } });
  const sent = [];
  for (const [minute, seen] of [batch(20), {}, batch(30), batch(0), batch(20)].entries()) {
    await finish(minute, seen);
    sent.push(smtp.mails.length);
  }
  expect(sent).toEqual([1, 1, 1, 1, 2]);
});

test('the lake is measured once a day', async () => {
  const { finish, lake, subjects } = await pipeline({ alerts: { thresholds: { lakeGigabytes: 0.0001 } } });
  await finish(0);
  await lake.storage.write('bronze/big', Buffer.alloc(200_000));
  await finish(60);
  expect(subjects()).toEqual([]);
  await finish(24 * 60);
  expect(subjects()).toEqual([expect.stringMatching(/^The lake holds 0\.0002\d* GB$/)]);
});

test('"New report ready" is sent only when asked for, and only when gold changed', async () => {
  const published = (step) => ({ run: { steps: [stepOf(step, 'published')] } });
  const silent = await pipeline();
  await silent.finish(0, published('gold.fact'));
  expect(silent.subjects()).toEqual([]);

  const { finish, subjects, smtp } = await pipeline({
    alerts: { reportReady: true, reportUrl: 'https://example.com/r' },
  });
  await finish(0, published('silver.shipments'));
  await finish(1, published('gold.fact'));
  expect(subjects()).toEqual(['New report ready']);
  expect(smtp.mails[0].text).toContain('https://example.com/r');
});

test('without a channel the lake is not touched, and a broken store does not throw', async () => {
  const { finish } = await pipeline({ alerts: { mailTo: [] } });
  const lake = { storage: {}, records: { list: () => Promise.reject(new Error('The store is down.')) } };
  expect(await finish(0, { ...failed(), lake, env: {} })).toEqual([]);
  expect(await finish(1, { ...failed(), lake })).toEqual(['Alerts could not be processed: The store is down.']);
});
