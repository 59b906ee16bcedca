import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { beforeEach, expect, test } from 'vitest';
import { PermanentError } from '../../../shared/base/errors.js';
import type { OpenedStorage } from '../../../shared/lake/storage/opened-storage.js';
import { MissingFileError, type Storage, type Traffic } from '../../../shared/lake/storage/storage.js';

/** What every back end must do. Each call of `open` is another client of the same lake. */
export function storageContract(open: () => Promise<OpenedStorage>) {
  let storage: Storage;
  let traffic: Traffic;
  let folder: string;
  const at = (name: string) => `${folder}/${name}`;
  const names = async (below = folder) => (await storage.list(below)).map((file) => file.path.slice(folder.length + 1));
  const contentOf = async (name: string) => (await storage.read(at(name)))?.toString();

  beforeEach(async () => {
    ({ storage, traffic } = await open());
    folder = `silver/${randomUUID()}`;
  });

  test('what is absent reads as absent, also before the lake is prepared', async () => {
    expect(await storage.read(at('a'))).toBeUndefined();
    expect(await storage.stat(at('a'))).toBeUndefined();
    expect(await storage.list(folder)).toEqual([]);
    await expect(storage.openStream(at('a'))).rejects.toThrow(MissingFileError);
    await expect(storage.pinLocally([at('a')])).rejects.toThrow(MissingFileError);
    await storage.delete(at('a'));
    await storage.deleteFolder(folder);
  });

  test("a container's folders are listed, without its files or what lies deeper", async () => {
    const name = folder.slice('silver/'.length);
    expect(await storage.folders('silver')).not.toContain(name);
    await storage.write(at('deeper/a'), 'a');
    await storage.write(`${folder}.txt`, 'b');
    expect((await storage.folders('silver')).filter((each) => each.startsWith(name))).toEqual([name]);
  });

  test('a write replaces the file and changes its etag', async () => {
    await storage.write(at('a'), 'één');
    const first = await storage.stat(at('a'));
    expect(first).toMatchObject({ path: at('a'), size: 5 });
    expect(Math.abs(first!.modifiedAt - Date.now())).toBeLessThan(600_000);
    expect(await storage.list(folder)).toEqual([first]);
    await storage.write(at('a'), Buffer.from('other'));
    expect(await contentOf('a')).toBe('other');
    expect((await storage.stat(at('a')))!.etag).not.toBe(first!.etag);
  });

  test('preparing twice keeps the files', async () => {
    await storage.write(at('a'), 'kept');
    await storage.prepare();
    await storage.prepare();
    expect(await contentOf('a')).toBe('kept');
  });

  test('an empty file is a file, and a folder is none', async () => {
    await storage.write(at('inner/empty'), Readable.from([]));
    expect(await contentOf('inner/empty')).toBe('');
    expect(await storage.stat(at('inner'))).toBeUndefined();
    expect(await contentOf('inner')).toBeUndefined();
  });

  test('a listing is deep, sorted and confined to its folder', async () => {
    for (const name of ['t/b', 't/a/z', 't/a.x', 't/C', 't/a/deep/y', 't2/other']) await storage.write(at(name), name);
    const expected = ['t/C', 't/a.x', 't/a/deep/y', 't/a/z', 't/b'];
    expect(await names(at('t'))).toEqual(expected);
    expect(await names(at('t/'))).toEqual(expected);
    expect(await names(at('t/b'))).toEqual([]);
  });

  test.each(["o'brien [1].csv", '100% #1 a+b&c=d.csv', 'day=2026%2F01/größe 貨.csv'])(
    'the name %s stays as written',
    async (name) => {
      await storage.write(at(name), 'x');
      expect(await names()).toEqual([name]);
      expect(await contentOf(name)).toBe('x');
    },
  );

  test.each(['../outside', 'raw/../../outside', '/etc/x', 'raw//x', 'raw/..\\..\\x', ''])(
    'the path "%s" is refused',
    async (path) => {
      await expect(storage.write(path, 'x')).rejects.toThrow(PermanentError);
      await expect(storage.read(path)).rejects.toThrow(PermanentError);
      await expect(storage.deleteFolder(path)).rejects.toThrow(PermanentError);
    },
  );

  test('a range ends before its end, and at the end of the file', async () => {
    await storage.write(at('a'), '0123456789');
    const slice = async (start: number, end: number) => text(await storage.openStream(at('a'), { start, end }));
    expect([await slice(0, 1), await slice(2, 5), await slice(8, 99)]).toEqual(['0', '234', '89']);
    expect([await slice(0, 0), await slice(4, 4), await slice(10, 12)]).toEqual(['', '', '']);
  });

  test('a stream of several blocks arrives whole, even from two writers at once', async () => {
    const chunks = [randomBytes(5_000_001), randomBytes(4_000_000), randomBytes(3)];
    await Promise.all([1, 2].map(() => storage.write(at('large'), Readable.from(chunks))));
    expect((await buffer(await storage.openStream(at('large')))).equals(Buffer.concat(chunks))).toBe(true);
  });

  test('a stream that fails, or closes early, stores nothing', async () => {
    async function* failing() {
      yield Buffer.alloc(9_000_000);
      throw new Error('source broke');
    }
    await storage.write(at('old'), 'old');
    await expect(storage.write(at('old'), Readable.from(failing()))).rejects.toThrow('source broke');
    await expect(storage.write(at('new'), new PassThrough().destroy(new Error('at once')))).rejects.toThrow('at once');
    await expect(storage.write(at('new'), new PassThrough().destroy())).rejects.toThrow();
    expect(await names()).toEqual(['old']);
    expect(await contentOf('old')).toBe('old');
  });

  test('of racing writers exactly one gets the path', async () => {
    const won = await Promise.all([0, 1, 2, 3, 4, 5].map((writer) => storage.writeIfAbsent(at('commit'), `${writer}`)));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect(await contentOf('commit')).toBe(`${won.findIndex(Boolean)}`);
    expect(await storage.writeIfAbsent(at('commit'), `${won.findIndex(Boolean)}`)).toBe(false);
  });

  test('a moved-in file leaves its old place, and any client can pin it', async () => {
    const local = join(tmpdir(), randomUUID());
    await writeFile(local, 'moved');
    await storage.moveIn(local, at('a.parquet'));
    await storage.write(at('b.parquet'), 'written');
    expect(existsSync(local)).toBe(false);
    for (const client of [storage, (await open()).storage]) {
      const pinned = await client.pinLocally([at('b.parquet'), at('a.parquet'), at('b.parquet')]);
      expect(await Promise.all(pinned.localPaths.map((path) => readFile(path, 'utf8')))).toEqual([
        'written',
        'moved',
        'written',
      ]);
      pinned.release();
    }
    await storage.deleteFolder(folder);
    await expect(storage.pinLocally([at('a.parquet')])).rejects.toThrow(MissingFileError);
  });

  test('a delete with an etag spares a file that has changed', async () => {
    await storage.write(at('a'), 'first');
    const [stale] = await storage.list(folder);
    await storage.write(at('a'), 'second');
    await storage.delete(at('a'), stale!.etag);
    expect(await contentOf('a')).toBe('second');
    await storage.delete(at('a'), (await storage.list(folder))[0]!.etag);
    expect(await names()).toEqual([]);
  });

  test('deleting a folder spares its neighbours', async () => {
    for (const name of ['t/a', 't/deep/b', 't2/c']) await storage.write(at(name), name);
    await storage.deleteFolder(at('t'));
    expect(await names()).toEqual(['t2/c']);
  });

  test('a lease has one holder, who may renew it from anywhere, and is never listed', async () => {
    const lock = `control/${randomUUID()}.lock`;
    const other = (await open()).storage;
    const holders = [1, 2, 3, 4].map(() => randomUUID());
    const won = await Promise.all(holders.map((holder) => storage.acquireLease(lock, holder, 60)));
    expect(won.filter(Boolean)).toHaveLength(1);
    const [winner, loser] = [holders[won.indexOf(true)]!, holders[won.indexOf(false)]!];

    expect(await other.acquireLease(lock, winner, 60)).toBe(true);
    await other.releaseLease(lock, loser);
    expect(await other.acquireLease(lock, loser, 60)).toBe(false);
    await other.releaseLease(lock, winner);
    await other.releaseLease(lock, winner);
    expect(await storage.acquireLease(lock, loser, 60)).toBe(true);
    expect((await storage.list('control')).filter((file) => file.path.includes('.lock'))).toEqual([]);
  });

  test('bytes read and written are counted', async () => {
    await storage.write(at('a'), Readable.from(['12345', '67890']));
    await storage.writeIfAbsent(at('b'), '123');
    await storage.read(at('b'));
    await text(await storage.openStream(at('a'), { start: 0, end: 4 }));
    (await storage.pinLocally([at('a')])).release();
    expect(traffic).toEqual({ bytesWritten: 13, bytesRead: 17 });
  });
}
