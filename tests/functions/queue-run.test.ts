import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { queueRun, tearUpTicket } from '../../functions/run/queue-run.js';
import { FolderStorage } from '../../shared/lake/storage/folder-storage.js';
import { fakeClient } from './fake-client.js';

let storage: FolderStorage;
let host: ReturnType<typeof fakeClient>;
const request = () => queueRun(storage, host.client, 'blob');

beforeEach(async () => {
  storage = new FolderStorage(await mkdtemp(join(tmpdir(), 'queue-run-')));
  host = fakeClient();
});
afterEach(async () => {
  vi.useRealTimers();
  await rm(storage.location, { recursive: true });
});

test('a burst of requests shares one run', async () => {
  const answers = await Promise.all(Array.from({ length: 30 }, request));
  expect([...new Set(answers.map(({ runId }) => runId))]).toEqual([...host.instances.keys()]);
  expect(answers.filter(({ coalesced }) => !coalesced)).toHaveLength(1);
});

test('requests during a run share the next one, whose ticket the first cannot tear up', async () => {
  const first = await request();
  await tearUpTicket(storage, first.runId);
  const second = await request();
  await tearUpTicket(storage, first.runId);
  expect(second.runId).not.toBe(first.runId);
  expect(await request()).toEqual({ runId: second.runId, coalesced: true });
});

test.each(['Failed', 'Terminated'])('a queued run that is %s is replaced', async (runtimeStatus) => {
  host.instances.get((await request()).runId)!.runtimeStatus = runtimeStatus;
  expect((await request()).coalesced).toBe(false);
});

test('a ticket whose writer died before starting its run is replaced', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  await request();
  host.instances.clear();
  vi.advanceTimersByTime(16_000);
  expect(host.instances.has((await request()).runId)).toBe(true);
});

test('a start that fails is reported, and does not hold up the next request', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  vi.spyOn(host.client, 'startNew').mockRejectedValueOnce(new Error('host is down'));
  await expect(request()).rejects.toThrow('host is down');
  expect((await request()).coalesced).toBe(false);
});
