import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { coldchain } from '../../../domains/coldchain/index.js';
import { shipments } from '../../../domains/shipments/index.js';
import { openEngine } from '../../../shared/catalog/engine.js';
import { listFiles } from '../../../shared/operate/corrections/files.js';
import { query } from '../../../shared/query/query.js';
import { runLocally } from '../../../shared/run/run-locally.js';
import { editing } from '../../../shared/serve/dashboard/edit/routes.js';
import { scratchFolder } from '../../support/lake.js';
import { serve } from './support.js';

const PROJECT = {
  'freightlake.json': '{ "limits": { "maxFileBytes": 2000 }, "domains": [] }',
  'sources/tolls.yaml': `description: Tolls
exampleFile: tolls.csv
key: [toll_id]
columns:
  toll_id: { type: text, required: value }
  amount: { type: money, required: value }
`,
  'models/gold/toll_total.sql': `/*
description: All tolls
kind: full
grain: [scope]
*/
select 'all' as scope, sum(if(amount < 1000, amount::varchar, 'too much')::double) as total from silver.tolls`,
};
const PATIENT = { timeout: 30_000 };
const TOLLS = 'Ticket,Paid\nT1,5\nT2,7\nT3,\n';
const mapping = { files: 'gate_*.csv', source: 'tolls', columns: { toll_id: 'Ticket', amount: 'Paid' } };

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

/** With `isStored`, the project has run, and the server has no settings file. */
async function served({ isStored = false, files = PROJECT as object, domains = [shipments], ...options } = {}) {
  const [folder, temp] = [scratchFolder(files), scratchFolder()];
  const [lake, file] = [join(folder, 'lake'), join(folder, 'freightlake.json')];
  const engine = await openEngine({ domains, lake, env: {}, config: file });
  onTestFinished(() => engine.lake.close());
  if (isStored) await runLocally(engine);
  const assets = scratchFolder({ 'index.html': '' });
  const site = await serve(engine, { assets, edit: editing(engine, isStored ? undefined : file), ...options });
  vi.stubEnv('TMPDIR', temp);
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await site.close();
  });
  const own = { origin: site.url, 'x-freightlake-token': site.token };
  const post = (route: string, body: unknown, headers: object = own) =>
    fetch(`${site.url}/api/edit/${route}`, {
      method: 'POST',
      headers: { ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  /** The answer, or the last event of a change. */
  const ask = async (route: string, body: unknown) =>
    JSON.parse((await (await post(route, body)).text()).trim().split('\n').at(-1));
  const upload = async (name: string, content: string) =>
    (await ask(`upload?name=${encodeURIComponent(name)}`, content)).upload;
  return {
    ...{ site, engine, own, post, ask, upload, lake, file, temp, assets },
    load: async (name: string, content: string, chosen?: object) =>
      (await ask('load', { upload: await upload(name, content), mapping: chosen })).outcome,
    uploads: () => filesIn(temp).filter((path) => path.endsWith('upload')),
    stored: () => JSON.parse(readFileSync(join(lake, 'control/settings.json'), 'utf8')),
    total: async () => (await query(engine, 'from gold.toll_total')).rows[0]?.total,
  };
}

describe('the guards of editing', () => {
  const ROUTES = ['upload?name=a.csv', 'draft', 'discard', 'load', 'withdraw', 'replay', 'record'];

  it('has no route that writes without it', async () => {
    const { site, post, lake, uploads } = await served({ edit: undefined });
    expect(site.token).toBeUndefined();
    for (const route of ROUTES) {
      expect((await post(route, '{}', { origin: site.url, 'x-freightlake-token': '' })).status, route).toBe(405);
      expect((await site.get(`/api/edit/${route}`)).status, route).toBe(404);
    }
    expect((await site.get('/import')).status).toBe(404);
    expect([existsSync(lake), uploads()]).toEqual([false, []]);
  });

  it('needs the token of this start, and a request from its own pages', async () => {
    const { site, engine, assets, own, post, uploads } = await served();
    const earlier = await serve(engine, { assets, edit: editing(engine) });
    await earlier.close();
    for (const headers of [
      { origin: site.url },
      { ...own, 'x-freightlake-token': earlier.token },
      { ...own, 'x-freightlake-token': site.token.slice(1) },
      { 'x-freightlake-token': site.token },
      { ...own, origin: 'null' },
      { ...own, origin: earlier.url },
      { ...own, 'sec-fetch-site': 'same-site' },
    ]) {
      for (const route of ROUTES) expect((await post(route, '{}', headers)).status, JSON.stringify(headers)).toBe(403);
    }
    expect(uploads()).toEqual([]);
    expect((await post('check', {})).status).toBe(200);
    expect((await site.get('/api/edit/withdraw')).status).toBe(404);
    expect(JSON.stringify(await site.json('/api/site'))).not.toContain(site.token);
    for (const body of ['{', '{"id":"one"}']) expect((await post('withdraw', body)).status).toBe(400);
  });

  it('stays on loopback', async () => {
    const { engine, assets } = await served();
    const start = (options: object) => serve(engine, { assets, edit: editing(engine), ...options });
    await expect(start({ host: '0.0.0.0' })).rejects.toMatchObject({
      name: 'UsageError',
      message: expect.stringContaining('--host 0.0.0.0'),
    });
    await expect(start({ allowedHosts: ['lake.example'] })).rejects.toThrow('--allow-host lake.example');
  });
});

describe('an upload', () => {
  it('stops at the size limit, and is gone once it breaks off, is given up, or the server stops', async () => {
    const { site, own, post, ask, upload, uploads, lake, file, temp } = await served();
    const streamed = () => request(`${site.url}/api/edit/upload?name=a.csv`, { method: 'POST', headers: own });
    expect((await post('upload?name=a.csv', 'x'.repeat(2001))).status).toBe(413);

    // It states no length, and is on disk before it ends.
    const endless = streamed();
    endless.write('x'.repeat(1500));
    await expect.poll(() => uploads().map((path) => readFileSync(path).length), PATIENT).toEqual([1500]);
    endless.write('x'.repeat(1500));
    expect(await new Promise((resolve) => endless.on('response', ({ statusCode }) => resolve(statusCode)))).toBe(413);
    endless.destroy();
    expect(uploads()).toEqual([]);

    const broken = streamed().on('error', () => {});
    broken.write('x');
    await expect.poll(uploads, PATIENT).toHaveLength(1);
    broken.destroy();
    await expect.poll(uploads, PATIENT).toEqual([]);

    const id = await upload('gate_1.csv', TOLLS);
    const { forecast } = await ask('draft', { upload: id, mapping });
    expect(forecast).toMatchObject({ counts: { loaded: 2, rejected: 1 }, firstRejects: [{ row: 3 }] });
    await ask('discard', { upload: id });
    expect(uploads()).toEqual([]);
    expect(await ask('load', { upload: id, mapping })).toEqual({ error: expect.stringContaining('no longer held') });

    await upload('gate_1.csv', TOLLS);
    await site.close();
    expect([filesIn(temp), existsSync(lake)]).toEqual([[], false]);
    expect(readFileSync(file, 'utf8')).toBe(PROJECT['freightlake.json']);
  });

  it('is shown with the header that its mapping reads', async () => {
    const { ask, upload } = await served();
    const id = await upload('gate_1.csv', 'Gate,Lane,Booth,Shift\nA,1,2,3\nB,4,5,6\nTicket,Paid\nT1,5\n');
    expect((await ask('draft', { upload: id, mapping: { ...mapping, headerRow: 4 } })).header).toEqual([
      'Ticket',
      'Paid',
    ]);
  });

  it('has a name that is never a path', async () => {
    const { post, ask, upload, uploads, temp } = await served();
    for (const name of ['../gate_1.csv', join(temp, 'gate_1.csv'), 'exports\\gate_1.csv']) {
      const id = await upload(name, TOLLS);
      expect(filesIn(temp).filter((path) => path.includes('gate_1'))).toEqual([]);
      expect((await ask('draft', { upload: id, mapping })).name).toBe('gate_1.csv');
    }
    for (const name of ['', '..', 'a/']) expect((await post(`upload?name=${name}`, TOLLS)).status).toBe(400);
    expect(uploads()).toHaveLength(3);
  });
});

describe('an import', () => {
  it('saves its mapping in the settings file and the lake, but only if it loads', async () => {
    const { load, uploads, lake, file, stored, total, engine } = await served();
    for (const [chosen, reason] of [
      [{ ...mapping, files: 'other_*.csv' }, 'does not match'],
      [{ ...mapping, columns: { toll_id: 'Ticket', amount: 'Ticket' } }, 'No row would load'],
      [{ ...mapping, columns: { toll_id: 'Ticket' } }, 'amount'],
    ] as const) {
      expect(await load('gate_1.csv', TOLLS, chosen)).toMatchObject({
        isDone: false,
        warnings: [expect.stringContaining(reason)],
      });
    }
    expect([existsSync(lake), uploads(), readFileSync(file, 'utf8')]).toEqual([false, [], PROJECT['freightlake.json']]);

    expect(await load('gate_1.csv', TOLLS, mapping)).toMatchObject({ isDone: true, balances: [{ accepted: 2 }] });
    const [saved, kept] = [readFileSync(file, 'utf8'), stored()];
    expect([JSON.parse(saved).mappings, kept.mappings, await total()]).toEqual([[mapping], [mapping], 12]);

    // This one is read, and then breaks a table.
    const failed = await load('bridge_1.csv', 'Ticket,Paid\nB1,5000\n', { ...mapping, files: 'bridge_*.csv' });
    expect(failed).toMatchObject({ isDone: false, warnings: [expect.stringContaining('gold.toll_total')] });
    expect([readFileSync(file, 'utf8'), stored(), await total(), uploads()]).toEqual([saved, kept, 12, []]);
    expect((await query(engine, `from silver.tolls where toll_id = 'B1'`)).rows).toEqual([]);
    expect((await listFiles(engine)).map(({ state }) => state)).toEqual(['loaded', 'withdrawn']);
  });

  it("keeps the lake's stored project, and leaves no file for a later run if its own run breaks", async () => {
    const { load, ask, upload, stored, total, engine, lake } = await served({ isStored: true });
    const before = stored();
    const { storage } = engine.lake;
    const write = storage.write.bind(storage);
    const spy = vi.spyOn(storage, 'write').mockImplementation(async (path, ...rest) => {
      if (path === 'control/settings.json') throw new Error('The disk is full.');
      return write(path, ...rest);
    });
    expect(await load('gate_1.csv', TOLLS, mapping)).toMatchObject({ isDone: false, warnings: ['The disk is full.'] });
    spy.mockRestore();
    expect([stored(), filesIn(lake).filter((path) => /landing|_originals/.test(path))]).toEqual([before, []]);

    await load('gate_1.csv', TOLLS, mapping);
    expect(Object.keys(before.$project.files)).toHaveLength(2);
    expect(stored()).toEqual({ ...before, mappings: [mapping] });
    const id = await upload('gate_2.csv', 'Ticket,Paid\nT4,30\n');
    expect(await ask('draft', { upload: id })).toMatchObject({ isKnown: true, forecast: { counts: { loaded: 1 } } });
    await ask('load', { upload: id });
    expect(await total()).toBe(42);

    const renamed = await ask('draft', { upload: await upload('gate_3.csv', 'Ticket,Charged\nT5,1\n') });
    expect(renamed).toMatchObject({ isKnown: false, mapping, forecast: { obstacle: expect.stringContaining('Paid') } });
    const again = await ask('draft', {
      upload: await upload('gate_3.csv', TOLLS),
      mapping: { ...mapping, decimalMark: ',' },
    });
    expect(again.forecast.warnings.join()).toMatch(/has this content.*read again.*gate_1\.csv.*gate_2\.csv/);
  });
});

it('records no decision on a subject that the lake does not know', async () => {
  const { ask, lake } = await served({ files: { 'freightlake.json': '{}' }, domains: [coldchain] });
  const values = { subject_id: 'TL-1', decision: 'RELEASE', decided_by: 'QA desk' };
  expect(await ask('record', { form: 'decisions', values })).toEqual({ error: 'The lake has no subject_id "TL-1".' });
  for (const route of ['files', 'rejects', 'subjects'])
    expect((await ask(route, { form: 'decisions' })).rows).toEqual([]);
  expect(existsSync(lake)).toBe(false);
});
