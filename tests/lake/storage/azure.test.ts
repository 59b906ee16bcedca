import { randomBytes, randomUUID } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TableClient } from '@azure/data-tables';
import { BlobServiceClient } from '@azure/storage-blob';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { PermanentError } from '../../../shared/base/errors.js';
import { openStorage } from '../../../shared/lake/open-storage.js';
import { openAzure } from '../../../shared/lake/storage/azure/open-azure.js';
import { connectionStringFor, startAzurite, type Azurite } from '../../support/azurite.js';
import { startProxy, type Interceptor, type Proxy } from '../../support/proxy.js';
import { hierarchicalFake } from './hierarchical-fake.js';
import { recordsContract } from './records-contract.js';
import { storageContract } from './storage-contract.js';

let azurite: Azurite;
let blobProxy: Proxy;
let tableProxy: Proxy;
const open = () => openStorage('azurite', { env: azurite.env });
const openOn = (Blob: number, Table: number, key?: string) =>
  openStorage(undefined, { env: { FREIGHTLAKE_LAKE: connectionStringFor({ ...azurite.ports, Blob, Table }, key) } });
const openProxied = () => openOn(blobProxy.port, tableProxy.port);

beforeAll(async () => {
  azurite = await startAzurite();
  blobProxy = await startProxy(azurite.ports.Blob);
  tableProxy = await startProxy(azurite.ports.Table);
});
afterAll(() => Promise.all([azurite.stop(), blobProxy.stop(), tableProxy.stop()]));

describe('storage contract', () => storageContract(open));
describe('record contract', () => recordsContract(open));

describe('with a hierarchical namespace', () => {
  let fake: ReturnType<typeof hierarchicalFake>;
  beforeAll(() => {
    fake = hierarchicalFake(azurite.connectionString);
    blobProxy.intercept = fake.intercept;
  });

  storageContract(openProxied);

  test("deleting a partition's last file removes its directories, but not the table's or those in raw", async () => {
    const { storage } = await openProxied();
    const paths = ['gold/facts/y=1/m=1/a', 'gold/facts/y=2/m=1/a', 'raw/fleet/today/a'];
    for (const path of [...paths, 'gold/facts/y=2/m=2/kept']) await storage.write(path, 'x');
    for (const path of paths) await storage.delete(path);
    expect([...fake.directories].filter((path) => /^(gold|raw)/.test(path)).sort()).toEqual([
      'gold/facts',
      'gold/facts/y=2',
      'gold/facts/y=2/m=2',
      'raw/fleet',
      'raw/fleet/today',
    ]);
  });
});

test('a file just stored is read without a download, and any other with one', async () => {
  const { storage, traffic } = await open();
  const local = join(tmpdir(), randomUUID());
  await writeFile(local, 'stored');
  await storage.moveIn(local, 'bronze/cached/a');
  await storage.write('bronze/cached/b', '123');
  for (let i = 0; i < 2; i++) (await storage.pinLocally(['bronze/cached/a', 'bronze/cached/b'])).release();
  expect(traffic.bytesRead).toBe(3);
});

test('a flat listing leaves out directory markers', async () => {
  const { storage } = await open();
  await storage.write('bronze/marked/day/a', 'x');
  const container = BlobServiceClient.fromConnectionString(azurite.connectionString).getContainerClient('bronze');
  await container.uploadBlockBlob('marked/day', '', 0, { metadata: { hdi_isfolder: 'true' } });
  expect((await storage.list('bronze/marked')).map((file) => file.path)).toEqual(['bronze/marked/day/a']);
});

test("a watermark's fields show as columns, and a record past the entity limit is refused", async () => {
  const { records } = await open();
  await records.update('watermarks', 'fleet', () => ({ entity: 'fleet', rows_added: 7 }));
  const table = TableClient.fromConnectionString(azurite.connectionString, 'watermarks', {
    allowInsecureConnection: true,
  });
  expect(await table.getEntity('lake', 'fleet')).toMatchObject({ entity: 'fleet', rows_added: '7' });
  await expect(records.update('runs', 'huge', () => randomBytes(500_000).toString('hex'))).rejects.toThrow(
    'does not fit',
  );
});

describe('faults', () => {
  function busy(times: number): Interceptor {
    return ({ response }) => times-- > 0 && Boolean(response.writeHead(503, { 'x-ms-error-code': 'ServerBusy' }).end());
  }

  function loseFirstAnswerToWrite(): Interceptor {
    let lost = false;
    return async ({ request, response, passOn }) => {
      if (lost || request.method === 'GET') return false;
      lost = true;
      (await passOn()).resume();
      return Boolean(response.destroy());
    };
  }

  beforeEach(async () => {
    const { storage, records } = await open();
    await Promise.all([storage.prepare(), records.prepare()]);
  });

  test('brief throttling is ridden out, and lasting throttling is named as a passing fault', async () => {
    const { storage, records } = await openProxied();
    blobProxy.intercept = busy(2);
    await storage.write('gold/busy', 'through');
    expect(String(await storage.read('gold/busy'))).toBe('through');

    blobProxy.intercept = tableProxy.intercept = busy(Infinity);
    for (const error of await Promise.all([
      storage.list('gold').catch((e) => e),
      records.list('runs').catch((e) => e),
    ])) {
      expect(error.message).toMatch(/is throttling requests/);
      expect(error).not.toBeInstanceOf(PermanentError);
    }
    blobProxy.intercept = busy(0);
    expect(await storage.list('gold')).not.toEqual([]);
  });

  test('a commit whose answer is lost still counts as won', async () => {
    blobProxy.intercept = loseFirstAnswerToWrite();
    expect(await (await openProxied()).storage.writeIfAbsent('gold/lost-answer', 'mine')).toEqual({});
  });

  test("a commit has lost, even if the winner's file is gone before it is looked at", async () => {
    const direct = (await open()).storage;
    await direct.write('control/brief', 'theirs');
    blobProxy.intercept = async ({ request }) => {
      if (request.method === 'HEAD') await direct.delete('control/brief');
      return false;
    };
    expect(await (await openProxied()).storage.writeIfAbsent('control/brief', 'mine')).toBe(false);
    expect(await direct.stat('control/brief')).toBeUndefined();
  });

  test.each([
    ['a flat account, to a data role', 403, 400, 'comp=list'],
    ['a flat account with soft delete, to a data role', 403, 409, 'comp=list'],
    ['a hierarchical account, to its owner', 200, 403, 'resource=filesystem'],
  ])('%s is listed in its own way', async (_what, accountStatus, accessListStatus, listing) => {
    const queries = [];
    blobProxy.intercept = ({ url: { search }, response }) => {
      queries.push(search);
      const status = /restype=account/.test(search)
        ? accountStatus
        : /getAccessControl/.test(search)
          ? accessListStatus
          : 404;
      return Boolean(response.writeHead(status, { 'x-ms-is-hns-enabled': 'true' }).end());
    };
    await (await openProxied()).storage.list('gold');
    expect(queries.at(-1)).toContain(listing);
  });

  test('an update whose answer is lost applies once', async () => {
    const { records } = await openProxied();
    for (const expected of [1, 2]) {
      tableProxy.intercept = loseFirstAnswerToWrite();
      await records.update<number>('runs', 'lost-answer', (count = 0) => count + 1);
      expect(await records.get('runs', 'lost-answer')).toBe(expected);
    }
  });

  test('a download that is cut off fails, and its half is never served', async () => {
    const { storage } = await openProxied();
    blobProxy.intercept = ({ request, response }) => {
      if (request.method !== 'GET') return false;
      response
        .writeHead(200, { 'content-length': 10, etag: '"1"' })
        .write('half', () => setTimeout(() => response.destroy(), 20));
      return true;
    };
    await storage.write('gold/cut', '0123456789');
    await expect(storage.pinLocally(['gold/cut'])).rejects.toThrow();
    blobProxy.intercept = () => false;
    expect(await readFile((await storage.pinLocally(['gold/cut'])).localPaths[0]!, 'utf8')).toBe('0123456789');
  });

  test('a wrong key is a permanent fault, and is not repeated in the message', async () => {
    const key = Buffer.from('the wrong key').toString('base64');
    const { storage } = await openOn(azurite.ports.Blob, azurite.ports.Table, key);
    const error = await storage.list('raw').catch((e) => e);
    expect(error).toBeInstanceOf(PermanentError);
    expect(error.message).toMatch(/refused access.*Storage Blob Data Contributor/);
    expect(error.message).not.toContain(key);
  });

  test('an emulator that is not running is named', async () => {
    const stopped = await startProxy(azurite.ports.Blob);
    await stopped.stop();
    const { storage, records } = await openOn(stopped.port, stopped.port);
    await expect(storage.read('raw/a')).rejects.toThrow(/Azurite is not running.*npm run azurite/);
    await expect(records.get('runs', 'a')).rejects.toThrow(/Azurite is not running/);
  });

  test('a failed sign-in says how to sign in', async () => {
    const url = `https://127.0.0.1:${blobProxy.port}/devstoreaccount1`;
    const unavailable = Object.assign(new Error('no account'), { name: 'CredentialUnavailableError' });
    const credential = { getToken: () => Promise.reject(unavailable) };
    const { storage, records } = await openAzure({ kind: 'account', blobUrl: url, tableUrl: url }, { credential });
    await expect(storage.list('raw')).rejects.toThrow(/Could not sign in.*az login/);
    await expect(records.list('runs')).rejects.toThrow(/Could not sign in/);
  });
});
