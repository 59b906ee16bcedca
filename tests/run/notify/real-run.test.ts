import { expect, test } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { testLake } from '../../support/lake.js';
import { httpListener, mailServer } from './support.js';

const HEADER = 'shipment_id,shipment_date,shipment_cost,delivery_status\n';

test('a real run tells of a refused file, rejected rows and a missing day, once, though the webhook is down', async () => {
  const [smtp, webhook] = [await mailServer(), await httpListener()];
  const lake = await testLake(
    { alerts: { mailTo: ['ops@example.com'] } },
    { domains: [shipments], env: { FREIGHTLAKE_SMTP: smtp.url, FREIGHTLAKE_WEBHOOK: webhook.url } },
  );
  webhook.answer = () => [500, ''];
  await lake.drop({ 'R&D notes.csv': 'a,b\n1,2\n' });
  const run = await lake.run({
    'shipment_daily_2025-12-01.csv': `${HEADER}S1,2025-12-01,10,DELIVERED\nS2,never,10,DELIVERED\n`,
    'shipment_daily_2025-12-03.csv': `${HEADER}S3,2025-12-03,10,DELIVERED\n`,
  });
  expect(run.status).toBe('succeeded');

  webhook.answer = () => [202, ''];
  await lake.run();
  await lake.run();
  expect(smtp.mails.map(({ html }) => html.match(/(?<=<h3>).*(?=<\/h3>)/g))).toEqual([
    [
      expect.stringMatching(/^File refused: .*R&#38;D notes\.csv$/),
      '33.3% of new shipments rows are rejected',
      'Daily file missing: shipments, 2025-12-02',
    ],
  ]);
  expect(webhook.requests.map(({ status }) => status)).toEqual([500, 202]);
});
