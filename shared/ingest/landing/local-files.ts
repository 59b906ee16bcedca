import { createReadStream, type Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Readable } from 'node:stream';
import { UsageError } from '../../base/errors.js';
import { byName, isDataFileName, isHiddenFolder } from '../../reading/input/data-files.js';
import type { InputFile } from '../../reading/input/types.js';

export interface LocalFile extends InputFile {
  /** The folders between the one that was given and the file, which may name its source as under `raw/`. */
  folder?: string;
  modifiedAt?: number;
}

const READ_CHUNK_BYTES = 2 ** 20;

function localFile(path: string, { size, mtimeMs }: Stats, folders: string[]): LocalFile {
  return {
    name: basename(path),
    size,
    modifiedAt: Math.floor(mtimeMs),
    folder: folders.join('/') || undefined,
    localPath: async () => path,
    open: async (range) =>
      range && range.end <= range.start
        ? Readable.from([])
        : createReadStream(path, {
            highWaterMark: READ_CHUNK_BYTES,
            ...(range && { start: range.start, end: range.end - 1 }),
          }),
  };
}

async function filesBelow(folder: string, folders: string[]): Promise<LocalFile[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  // A lake inside the folder is not input.
  if (['bronze', 'control'].every((name) => entries.some((entry) => entry.name === name && entry.isDirectory())))
    return [];
  const files: LocalFile[] = [];
  for (const entry of entries.sort((a, b) => byName(a.name, b.name))) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      if (!isHiddenFolder(entry.name)) files.push(...(await filesBelow(path, [...folders, entry.name])));
    } else if (isDataFileName(entry.name) && entry.name !== 'freightlake.json') {
      const stats = await stat(path);
      if (stats.isFile()) files.push(localFile(path, stats, folders));
    }
  }
  return files;
}

/** The named files, and the data files in the named folders, in that order. */
export async function findLocalFiles(paths: readonly string[]): Promise<LocalFile[]> {
  const files: LocalFile[] = [];
  for (const path of paths) {
    const stats = await stat(path).catch(() => undefined);
    if (!stats) throw new UsageError(`There is no file or folder "${path}".`);
    if (!stats.isFile() && !stats.isDirectory()) throw new UsageError(`"${path}" is neither a file nor a folder.`);
    for (const file of stats.isFile() ? [localFile(path, stats, [])] : await filesBelow(path, [])) files.push(file);
  }
  return files;
}

/** Text or bytes that the product made itself, to be landed like a file. */
export function memoryFile(name: string, content: string | Buffer): Pick<LocalFile, 'name' | 'size' | 'open'> {
  const bytes = Buffer.from(content);
  return { name, size: bytes.length, open: async () => Readable.from([bytes]) };
}
