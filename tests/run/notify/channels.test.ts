import { expect, test } from 'vitest';
import { webhookFormatOf } from '../../../shared/run/notify/webhook.js';
import { pipeline, refusalOf } from './support.js';

const NAME = 'Q1 <b>&"é".csv\r\nBcc: other@example.com';
const MESSAGE = 'Unknown columns: <!channel>, [pay](https://example.com), <img src=x>';
const refused = { run: { files: [refusalOf(NAME, MESSAGE)] } };

test("mail shows a user's text as text, and it adds no header", async () => {
  const { finish, smtp } = await pipeline();
  await finish(0, refused);
  const [mail] = smtp.mails;
  expect(mail.subject).toBe('Freightlake: File refused: Q1 <b>&"é".csv Bcc: other@example.com');
  expect(mail.recipients).toEqual(['ops@example.com']);
  expect(mail.headers.has('bcc')).toBe(false);
  expect(mail.text).toContain(MESSAGE);
  expect(mail.html.match(/<[^/][^>]*>/g)).toEqual(['<h3>', '<p>', '<hr>', '<p>']);
});

test('Teams gets an Adaptive Card whose text cannot be read as Markdown', async () => {
  const { finish, webhook } = await pipeline();
  await finish(0, refused);
  const [{ contentType, content }] = JSON.parse(webhook.requests[0].body).attachments;
  expect(contentType).toBe('application/vnd.microsoft.card.adaptive');
  expect(new Set(content.body.map(({ type }) => type))).toEqual(new Set(['RichTextBlock']));
  expect(content.body[1].inlines).toEqual([{ type: 'TextRun', text: MESSAGE }]);
});

test('Slack gets plain text that mentions nobody', async () => {
  const { finish, webhook } = await pipeline({ alerts: { webhookFormat: 'slack' } });
  await finish(0, refused);
  const { body } = webhook.requests[0];
  expect(body).not.toMatch(/[<>]/);
  expect(JSON.parse(body).blocks[0].text).toMatchObject({
    type: 'plain_text',
    text: expect.stringContaining('&lt;!channel&gt;'),
  });
});

test.each([
  ['https://hooks.slack.com/services/x', 'slack'],
  ['https://notslack.com/x', 'teams'],
])('%s is taken for %s', (url, format) => expect(webhookFormatOf(new URL(url), 'auto')).toBe(format));

test.each([
  ['teams', '🚚', ({ body }) => Buffer.byteLength(body), 28_000],
  ['slack', '&', ({ body }) => Math.max(...JSON.parse(body).blocks.map(({ text }) => text?.text.length ?? 0)), 3000],
])('the largest %s message is within its limit', async (webhookFormat, character, sizeOf, limit) => {
  const { finish, webhook } = await pipeline({ alerts: { webhookFormat } });
  const long = character.repeat(9000);
  await finish(0, { incidents: Array.from({ length: 12 }, (_, i) => ({ key: `${i}`, title: long, detail: long })) });
  expect(sizeOf(webhook.requests[0])).toBeLessThanOrEqual(limit);
});

test('mail signs in with the decoded password, and reports a refused recipient', async () => {
  const { finish, smtp, env } = await pipeline({ alerts: { mailTo: ['ops@example.com', 'gone@example.com'] } });
  env.FREIGHTLAKE_SMTP = smtp.url.replace('//', '//ops%40example.com:p%2Fw@');
  expect(await finish(0, refused)).toEqual(['The mail server refused gone@example.com.']);
  expect(smtp.logins).toEqual([['ops@example.com', 'p/w']]);
});

test.each([
  ['FREIGHTLAKE_SMTP', () => undefined, 'FREIGHTLAKE_SMTP is not set'],
  ['FREIGHTLAKE_SMTP', () => 'user:top-secret', 'starts with smtp:// or smtps://'],
  ['FREIGHTLAKE_SMTP', (url) => url.replace('//', '//ops:wrong-secret@'), 'Bad password'],
  ['FREIGHTLAKE_SMTP', () => '@Microsoft.KeyVault(SecretUri=top-secret)', 'could not resolve'],
  ['FREIGHTLAKE_WEBHOOK', () => 'top-secret', 'starts with https://'],
  ['FREIGHTLAKE_WEBHOOK', (url) => url.replace('//', '//me:top-secret@'), 'cannot hold a user name'],
])('a wrong %s is explained without its value, and the other channel goes on (%#)', async (name, spoil, reason) => {
  const { finish, env, smtp, webhook } = await pipeline();
  env[name] = spoil(env[name]);
  const lines = await finish(0, refused);
  expect(lines).toEqual([expect.stringContaining(reason)]);
  expect(lines[0]).not.toContain('-secret');
  expect(smtp.mails.length + webhook.requests.length).toBe(1);
});
