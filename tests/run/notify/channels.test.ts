import { expect, test } from 'vitest';
import { webhookFormatOf } from '../../../shared/run/notify/webhook.js';
import { at, httpListener, pipeline, refusalOf } from './support.js';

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
  ['FREIGHTLAKE_SMTP', (url) => `${url}?auth=oauth`, 'MAILBOX@HOST'],
  ['FREIGHTLAKE_SMTP', (url) => `${url.replace('//', '//ops:top-secret@')}?auth=oauth`, 'needs client_id, tenant'],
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

test("mail signs in with the Azure identity's token", async () => {
  const { finish, smtp, env } = await pipeline();
  env.FREIGHTLAKE_SMTP = `${smtp.url.replace('//', '//ops%40example.com@')}?auth=oauth`;
  const mailCredential = { getToken: async (scope) => ({ token: `for:${scope}` }) };
  expect(await finish(0, { ...refused, mailCredential })).toEqual([]);
  expect(smtp.logins).toEqual([['ops@example.com', 'Bearer for:https://outlook.office365.com/.default']]);
  expect(smtp.mails).toHaveLength(1);
});

test("mail signs in with an application's token, and a refusal is explained without the secret", async () => {
  const [{ finish, smtp, env }, tokens] = [await pipeline(), await httpListener()];
  const server = smtp.url.replace('//', '//ops%40example.com:top~secret%2B@');
  env.FREIGHTLAKE_SMTP = `${server}?auth=oauth&client_id=app-1&token_url=${tokens.url}/token`;
  tokens.answer = () => [401, '{"error":"invalid_client","error_description":"top~secret+ has expired"}'];
  expect(await finish(0, refused)).toEqual([expect.stringMatching(/OAuth sign-in failed.*401.*\*\*\* has expired/)]);

  tokens.answer = () => [200, '{"token_type":"Bearer","expires_in":3599,"access_token":"abc.def"}'];
  expect(await finish(1)).toEqual([]);
  expect(smtp.logins).toEqual([['ops@example.com', 'Bearer abc.def']]);
  expect(Object.fromEntries(new URLSearchParams(tokens.requests[1].body))).toEqual({
    grant_type: 'client_credentials',
    client_id: 'app-1',
    client_secret: 'top~secret+',
    scope: 'https://outlook.office365.com/.default',
  });
});

test('a short Retry-After is waited for, and a long one holds later runs back', async () => {
  const { finish, webhook } = await pipeline();
  const answers = [
    [503, '', { 'retry-after': new Date(0).toUTCString() }],
    [429, 'rate_limited', { 'retry-after': '300' }],
  ];
  webhook.answer = () => answers.shift() ?? [202, ''];
  expect(await finish(0, refused)).toEqual([expect.stringContaining('answered 429. It said: rate_limited')]);
  expect(await finish(4)).toEqual([expect.stringContaining(`not to be called before ${at(5)}`)]);
  expect(webhook.requests).toHaveLength(2);
  expect(await finish(6)).toEqual([]);
  expect(webhook.requests.map(({ status }) => status)).toEqual([503, 429, 202]);
});

test.each([
  [404, 'No flow at\n/hook?sig=top-secret', 'It said: No flow at /hook?sig=***'],
  [200, 'Webhook message delivery failed with error: Microsoft Teams endpoint returned HTTP error 429', 'error 429'],
])("a webhook's refusal with status %i is quoted, without its address", async (status, body, quoted) => {
  const { finish, webhook } = await pipeline();
  webhook.answer = () => [status, body];
  expect(await finish(0, refused)).toEqual([expect.stringContaining(quoted)]);
});
