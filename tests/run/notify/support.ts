import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';
import { alertSettings } from '../../../shared/catalog/settings/alerts.js';
import { powerBiSettings } from '../../../shared/catalog/settings/power-bi.js';
import { openStorage } from '../../../shared/lake/open-storage.js';
import { afterRun } from '../../../shared/run/notify/after-run.js';

export const START = Date.parse('2026-03-02T06:00:00Z');
export const at = (minutes) => new Date(START + minutes * 60_000).toISOString();

export function runOf(overrides = {}, minute = 0) {
  return {
    runId: `run-${minute}`,
    trigger: 'cli',
    status: overrides.failures?.length ? 'failed' : 'succeeded',
    startedAt: at(minute),
    finishedAt: at(minute),
    fileCounts: { LOADED: 0, DUPLICATE: 0, REFUSED: 0, EMPTY: 0 },
    files: [],
    rowsReceived: 0,
    steps: [],
    balances: [],
    warnings: [],
    failures: [],
    ...overrides,
  };
}

export const stepOf = (step, outcome) => ({ step, outcome, rows: 1, startedAt: at(0), durationMs: 1 });
export const failureOf = (step, error = 'disk full') => ({
  step,
  stage: 'gold',
  at: at(0),
  error,
  stack: '',
  files: [],
});
export const refusalOf = (name, message) => ({ name, source: null, status: 'REFUSED', rows: 0, message });

export function balanceOf(source, counts) {
  const change = { received: 100, accepted: 100, duplicate: 0, rejected: 0, outliers: 0, ...counts };
  return { source, total: change, change, passed: true };
}

export async function mailServer() {
  const state = { mails: [], logins: [], url: '' };
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    authOptional: true,
    allowInsecureAuth: true,
    authMethods: ['PLAIN', 'LOGIN', 'XOAUTH2'],
    onAuth({ username, password, accessToken }, _session, done) {
      state.logins.push([username, accessToken ? `Bearer ${accessToken}` : password]);
      done(password === 'wrong-secret' ? new Error('Bad password') : null, { user: username });
    },
    onRcptTo: ({ address }, _session, done) => done(address.startsWith('gone@') ? new Error('No such user') : null),
    onData(stream, session, done) {
      simpleParser(stream).then((mail) => {
        state.mails.push({ ...mail, recipients: session.envelope.rcptTo.map(({ address }) => address) });
        done();
      }, done);
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  state.url = `smtp://127.0.0.1:${server.server.address().port}`;
  return state;
}

/** Keeps every request. Replace `answer` to change what it says. */
export async function httpListener() {
  const state = { requests: [], answer: () => [202, ''], url: '' };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const seen = { method: request.method, path: request.url, headers: request.headers, body };
    const [status, reply, headers] = state.answer(seen);
    state.requests.push({ ...seen, status });
    response.writeHead(status, { connection: 'close', ...headers }).end(reply);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  state.url = `http://127.0.0.1:${server.address().port}`;
  return state;
}

/** A folder lake with a mail server and a webhook. Each `finish` opens the lake anew, as another process would. */
export async function pipeline({ alerts = {}, powerBi = {}, powerBiService = undefined } = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'freightlake-alerts-'));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  const lake = await openStorage(folder);
  await lake.storage.prepare();
  const [smtp, webhook] = [await mailServer(), await httpListener()];
  const env = { FREIGHTLAKE_SMTP: smtp.url, FREIGHTLAKE_WEBHOOK: `${webhook.url}/hook?sig=top-secret` };
  const settings = {
    alerts: alertSettings.parse({ mailTo: ['ops@example.com'], ...alerts }),
    powerBi: powerBiSettings.parse(powerBi),
  };
  const finish = async (minute, { run = {}, ...seen } = {}) =>
    afterRun({
      lake: await openStorage(folder),
      settings,
      env,
      powerBiService,
      now: new Date(at(minute)),
      run: runOf(run, minute),
      recentRuns: [],
      watermarks: [],
      dailySources: [],
      waiting: [],
      incidents: [],
      ...seen,
    });
  const subjects = () => smtp.mails.map(({ subject }) => subject.replace('Freightlake: ', ''));
  return { lake, smtp, webhook, env, finish, subjects };
}
