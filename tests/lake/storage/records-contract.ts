import { randomBytes } from 'node:crypto';
import { beforeEach, expect, test } from 'vitest';
import type { OpenedStorage } from '../../../shared/lake/open-storage.js';
import type { RecordStore } from '../../../shared/lake/storage/record-store.js';

export function recordsContract(open: () => Promise<OpenedStorage>) {
  let records: RecordStore;
  beforeEach(async () => {
    ({ records } = await open());
  });

  test('an absent record reads as absent, also before the tables exist', async () => {
    expect(await records.get('runs', 'none')).toBeUndefined();
    expect(await records.list('runs')).toEqual([]);
    await records.delete('runs', 'none');
  });

  test('a record is stored, changed and deleted', async () => {
    const record = { entity: 'a', timestamp: null, etag: 'mine', rows: 2 ** 40, days: ['2026-01-02'] };
    expect(await records.update('watermarks', 'a', () => record)).toEqual(record);
    await records.prepare();
    await records.update<object>('watermarks', 'a', (current) => ({ ...current, entity: 'b' }));
    expect(await records.get('watermarks', 'a')).toEqual({ ...record, entity: 'b' });
    await records.delete('watermarks', 'a');
    expect(await records.get('watermarks', 'a')).toBeUndefined();
  });

  test('keys of any characters stay apart and in order', async () => {
    const keys = [
      'a',
      'A',
      'a b',
      'a/b',
      'a#?\\',
      "a'",
      'a-',
      'a.b',
      'a0',
      'a:',
      'a_',
      'ab',
      'a~',
      'é',
      '貨',
      '..',
      '10',
      '9',
    ];
    for (const key of keys) await records.update('alerts', key, () => ({ key }));
    const sorted = keys.toSorted().map((key) => ({ key }));
    expect(await records.list('alerts')).toEqual(sorted);
    expect(await records.list('alerts', 3)).toEqual(sorted.slice(0, 3));
    expect(await records.list('alerts', 0)).toEqual([]);
  });

  test('a record may be far longer than 64 KB, and shrink again', async () => {
    const long = { noise: randomBytes(100_000).toString('hex'), emoji: '🚚'.repeat(40_000) };
    await records.update('watermarks', 'long', () => long);
    expect(await records.get('watermarks', 'long')).toEqual(long);
    await records.update('watermarks', 'long', () => ({ short: true }));
    expect(await records.get('watermarks', 'long')).toEqual({ short: true });
  });

  test('no update of racing writers is lost', async () => {
    const writers = await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map(open));
    await Promise.all(
      writers.map((writer) => writer.records.update<number>('watermarks', 'count', (count = 0) => count + 1)),
    );
    expect(await records.get('watermarks', 'count')).toBe(8);
  });

  test('a change that throws leaves the record as it was, and free', async () => {
    await records.update('watermarks', 'kept', () => 1);
    const failing = () => {
      throw new Error('no');
    };
    await expect(records.update('watermarks', 'kept', failing)).rejects.toThrow('no');
    expect(await records.update<number>('watermarks', 'kept', (count = 0) => count + 1)).toBe(2);
  });
}
