import { existsSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { FileCache } from '../../../shared/lake/storage/file-cache.js';

/** Every file has 10 bytes, and the cache has room for two. */
function smallCache(beforeDownload: (path: string) => unknown = () => undefined) {
  const downloads: string[] = [];
  const cache = new FileCache(25, async (path) => {
    downloads.push(path);
    await beforeDownload(path);
    return { size: 10, stream: Readable.from([path.repeat(10)]) };
  });
  const use = async (...paths: string[]) => {
    for (const path of paths) (await cache.pin([path])).release();
  };
  return { cache, downloads, use };
}

test('the least recently used file goes first', async () => {
  const { downloads, use } = smallCache();
  await use('a', 'b', 'a', 'c', 'a', 'b');
  expect(downloads).toEqual(['a', 'b', 'c', 'b']);
});

test('pinned files outlast the cap, which holds again once they are released', async () => {
  const { cache, use } = smallCache();
  const pinned = await cache.pin(['a', 'b', 'c', 'd']);
  await use('e');
  expect(pinned.localPaths.filter(existsSync)).toHaveLength(4);
  pinned.release();
  expect(pinned.localPaths.filter(existsSync)).toHaveLength(2);
});

test("releasing twice does not undo another reader's pin", async () => {
  const { cache, downloads, use } = smallCache();
  const [first, second] = await Promise.all([cache.pin(['a']), cache.pin(['a'])]);
  expect(downloads).toEqual(['a']);
  first.release();
  first.release();
  await use('b', 'c', 'd');
  expect(readFileSync(second.localPaths[0]!, 'utf8')).toBe('aaaaaaaaaa');
});

test('downloads overlap', async () => {
  const waiting: (() => void)[] = [];
  const { cache } = smallCache(
    () => new Promise<void>((resolve) => waiting.push(resolve) === 3 && waiting.forEach((go) => go())),
  );
  expect((await cache.pin(['a', 'b', 'c'])).localPaths.filter(existsSync)).toHaveLength(3);
});

test('a failed download is tried again, and leaves nothing pinned', async () => {
  let failing = true;
  const { cache, downloads, use } = smallCache((path) => path === 'b' && failing && Promise.reject(new Error('down')));
  await expect(cache.pin(['a', 'b'])).rejects.toThrow('down');
  failing = false;
  await use('b', 'c', 'a');
  expect(downloads.slice(2)).toEqual(['b', 'c', 'a']);
});

test('a forgotten file stays for its reader and is fetched anew for the next', async () => {
  const { cache, downloads, use } = smallCache();
  const pinned = await cache.pin(['a']);
  cache.forget('a');
  await use('a');
  expect(downloads).toEqual(['a', 'a']);
  expect(existsSync(pinned.localPaths[0]!)).toBe(true);
  pinned.release();
  expect(existsSync(pinned.localPaths[0]!)).toBe(false);
});

test('a local copy keeps its partition folders and extension, and no awkward character', async () => {
  const { localPaths } = await smallCache().cache.pin(["gold/t/year=2026/city=S%C3%A3o/o'brien [1]*.snappy.parquet"]);
  expect(localPaths[0]!.split(/[\\/]/).slice(-3)).toEqual(['year=2026', 'city=S%C3%A3o', 'data.snappy.parquet']);
});
