import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, mkdtempSync } from 'node:fs';
import { readdir, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { promisify } from 'node:util';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { openStorage } from '../../../shared/lake/open-storage.js';
import { FolderRecordStore } from '../../../shared/lake/storage/folder-records.js';
import { FolderStorage } from '../../../shared/lake/storage/folder-storage.js';
import { recordsContract } from './records-contract.js';
import { storageContract } from './storage-contract.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, rename: vi.fn(real.rename), writeFile: vi.fn(real.writeFile) };
});

const root = mkdtempSync(join(tmpdir(), 'folder-storage-'));
const freshStorage = () => new FolderStorage(join(root, randomUUID()));
const systemError = (code: string) => Object.assign(new Error(code), { code });

afterEach(() => vi.useRealTimers());
afterAll(() => rm(root, { recursive: true }));

describe('storage contract', () => storageContract(() => openStorage(join(root, 'lake'))));
describe('record contract', () => recordsContract(() => openStorage(join(root, 'lake'))));

test('reading creates nothing', async () => {
  const storage = freshStorage();
  await storage.list('raw');
  await new FolderRecordStore(storage).list('runs');
  expect(existsSync(storage.location)).toBe(false);
});

test('a file being written is not listed', async () => {
  const storage = freshStorage();
  const content = new PassThrough();
  const writing = storage.write('raw/a.csv', content);
  content.write('half');
  await vi.waitFor(
    async () => expect(await readdir(join(storage.location, 'raw/.freightlake/staging'))).toHaveLength(1),
    60_000,
  );
  expect(await storage.list('raw')).toEqual([]);
  content.end();
  await writing;
  expect(await storage.list('raw')).toHaveLength(1);
});

test('a file on another device is moved in by copying', async () => {
  const storage = freshStorage();
  const local = join(root, 'elsewhere');
  await writeFile(local, 'far');
  vi.mocked(rename).mockRejectedValueOnce(systemError('EXDEV'));
  await storage.moveIn(local, 'gold/a');
  expect(String(await storage.read('gold/a'))).toBe('far');
  expect(existsSync(local)).toBe(false);
});

test('a full disk is named, and the old content stays', async () => {
  const storage = freshStorage();
  await storage.write('gold/a', 'old');
  vi.mocked(writeFile).mockRejectedValueOnce(systemError('ENOSPC'));
  await expect(storage.write('gold/a', 'new')).rejects.toThrow(/The disk is full.*Free some space/);
  expect(String(await storage.read('gold/a'))).toBe('old');
});

test('a lease frees itself when it expires', async () => {
  const storage = freshStorage();
  vi.useFakeTimers({ toFake: ['Date'] });
  await storage.acquireLease('control/lock', randomUUID(), 15);
  vi.advanceTimersByTime(14_000);
  expect(await storage.acquireLease('control/lock', randomUUID(), 15)).toBe(false);
  vi.advanceTimersByTime(2000);
  expect(await storage.acquireLease('control/lock', randomUUID(), 15)).toBe(true);
});

test('racing processes share out commits, lose no update, and leave no lease behind', async () => {
  const storage = freshStorage();
  const program = ['--import', 'tsx', join(import.meta.dirname, 'racer.ts'), storage.location];
  const racers = await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, program)));
  expect(racers.reduce((sum, racer) => sum + Number(racer.stdout), 0)).toBe(20);
  expect(await new FolderRecordStore(storage).get('runs', 'count')).toBe(60);

  // The racers' lease has not expired on this clock, so only their death can free it.
  vi.useFakeTimers({ toFake: ['Date'], now: 0 });
  expect(await storage.acquireLease('control/lock', randomUUID(), 15)).toBe(true);
});
