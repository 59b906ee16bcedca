import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { PLANES, encodeFilter, filterBytes, mayContain } from '../../../shared/lake/delta/key-filter.js';
import { filesWithKeys } from '../../../shared/lake/delta/key-index.js';
import { compact } from '../../../shared/operate/maintenance/compact.js';
import { testTable } from './test-table.js';

const hashes = (keys: (string | number)[]) =>
  Buffer.concat(keys.map((key) => createHash('md5').update(String(key)).digest().subarray(0, 8)));
const range = (from: number, count: number) => Array.from({ length: count }, (_, i) => from + i);

describe('a key filter', () => {
  it('passes each of its keys, however many planes are read', () => {
    const property = fc.property(fc.uniqueArray(fc.string(), { minLength: 1, maxLength: 60 }), (keys) => {
      const filter = encodeFilter(hashes(keys));
      for (const planes of range(1, PLANES)) {
        const part = filter.subarray(0, filterBytes(keys.length, planes));
        expect(keys.filter((key) => !mayContain(part, keys.length, planes, hashes([key])))).toEqual([]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('lets about one stranger in 256 pass the first plane, and none of 20,000 the last', () => {
    const filter = encodeFilter(hashes(range(0, 1000)));
    const passing = range(1000, 5000).filter((key) => mayContain(filter, 1000, 1, hashes([key])));
    expect(passing.length).toBeLessThan(40);
    expect(mayContain(filter, 1000, PLANES, hashes(range(1000, 20_000)))).toBe(false);
  });

  it('keeps its layout, which stored files depend on', () => {
    const filter = encodeFilter(Buffer.from('ffffffff01020304' + '0000000005060708', 'hex'));
    const withoutChecksums = filter
      .toString('hex')
      .replace(/^(..).{8}(....).{8}(....).{8}(....).{8}(....).{8}$/, '$1 $2 $3 $4 $5');
    expect(withoutChecksums).toBe('05 0501 0602 0703 0804');
  });
});

describe('the files of a remote table', () => {
  async function tableOfThree() {
    const t = await testTable();
    for (const first of [0, 1000, 2000])
      await t.appendIndexed(`select md5(i::varchar) as id, i from range(${first}, ${first + 1000}) t(i)`);
    const holding = async (...numbers: number[]) => {
      const snapshot = (await t.reopen().snapshot())!;
      const sought = `select md5(unnest([${numbers}])::varchar)`;
      const files = await t.database.withSession((session) => filesWithKeys(session, snapshot, 'id', sought));
      return files.map(({ min }) => min.i);
    };
    return { ...t, holding };
  }

  it('say which of them hold a random key, without being fetched, and still read whole', async () => {
    const t = await tableOfThree();
    const pin = vi.spyOn(t.storage, 'pinLocally');
    expect(await t.holding(1500, 9999)).toEqual([1000]);
    expect(await t.holding(0, 2999)).toEqual([0, 2000]);
    expect(await t.holding(...range(3000, 5000))).toEqual([]);
    expect(pin).not.toHaveBeenCalled();
    expect(await t.query('select count(distinct id) as ids, sum(i) as total from t')).toEqual([
      { ids: 3000, total: 4_498_500 },
    ]);
  });

  it('are read where their filter is damaged', async () => {
    const t = await tableOfThree();
    const { path, keyFilters } = (await t.latest()).files[0];
    const handle = await open(t.localPath(path), 'r+');
    await handle.write(Buffer.alloc(500), 0, 500, keyFilters!.id.start);
    await handle.close();
    expect(await t.holding(5)).toEqual([0]);
  });

  it('get a filter again when they are compacted', async () => {
    const t = await tableOfThree();
    await compact(t.table, { indexed: ['id'], limits: { rows: 2100 } });
    expect((await t.latest()).files.map(({ keyFilters }) => keyFilters?.id.keys).sort()).toEqual([1000, 2000]);
    expect(await t.holding(1500)).toEqual([0]);
  });

  it('have none in a folder, where one column can be read alone', async () => {
    const t = await testTable();
    const { files } = await t.write('select i as id from range(1000) t(i)', { indexed: ['id'] });
    expect(files[0].keyFilters).toBeUndefined();
  });
});
