import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { RefusedFileError, messageOf } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import { firstBytes } from './bytes.js';
import { byName, isDataFileName, isHiddenFolder } from './data-files.js';
import { checkLimit } from './limits.js';
import type { InputFile } from './types.js';

export const ZIP_SIGNATURE = '504b0304';
const WORKBOOK_PART = /^(?:\[Content_Types\]\.xml|xl\/workbook\.xml)$/i;
const MAX_ENTRIES = 100_000;
const MAX_NESTING = 3;

export interface ZipMember extends InputFile {
  /** The folders that it lies in, outermost first. */
  folders: string[];
}

function refusal(error: unknown): unknown {
  if (error instanceof RefusedFileError || (error instanceof Error && 'syscall' in error)) return error;
  return new RefusedFileError(`The zip is cut off or damaged (${messageOf(error)}).`);
}

/** yauzl fails a member that outgrows the size it declares, but leaves the checksum to us. */
async function* contentOf(zip: ZipFile, entry: Entry, { start = 0, end = Infinity } = {}): AsyncGenerator<Buffer> {
  let [at, checksum] = [0, 0];
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      if (at >= end) return;
      checksum = crc32(chunk, checksum);
      if (at + chunk.length > start) yield chunk.subarray(Math.max(0, start - at), end - at);
      at += chunk.length;
    }
    if (checksum !== entry.crc32) throw new Error(`${entry.fileName} fails its checksum`);
  } catch (error) {
    throw refusal(error);
  }
}

/** The data files of a zip and of the zips in it. All are counted against the limit before any is handed on. */
class Archive {
  readonly members: ZipMember[] = [];
  private readonly opened: ZipFile[] = [];
  private bytes = 0;
  private entries = 0;

  constructor(
    private readonly limits: Limits,
    private readonly scratchPath: () => string,
  ) {}

  private memberOf(zip: ZipFile, entry: Entry, name: string, folders: string[]): ZipMember {
    let unpacked: Promise<string> | undefined;
    const unpack = async (path: string): Promise<string> =>
      pipeline(contentOf(zip, entry), createWriteStream(path)).then(() => path);
    return {
      name,
      folders,
      size: entry.uncompressedSize,
      open: async (range) => Readable.from(contentOf(zip, entry, range), { objectMode: false }),
      localPath: () => (unpacked ??= unpack(this.scratchPath())),
    };
  }

  /** False for a file that is no zip, or is a workbook. */
  async add(file: InputFile, above: string[], depth: number): Promise<boolean> {
    if (file.size === 0 || (await firstBytes(file, 4)).toString('hex') !== ZIP_SIGNATURE) return false;
    const { default: yauzl } = await import('yauzl');
    const zip = await yauzl.openPromise(await file.localPath(), { autoClose: false });
    this.opened.push(zip);
    if ((this.entries += zip.entryCount) > MAX_ENTRIES)
      throw new RefusedFileError('The zip has more than 100,000 entries.');
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    if (entries.some(({ fileName }) => WORKBOOK_PART.test(fileName))) return false;
    if (depth > MAX_NESTING) throw new RefusedFileError(`The zip holds zips more than ${MAX_NESTING} deep. Unpack it.`);

    for (const entry of entries.sort((a, b) => byName(a.fileName, b.fileName))) {
      const folders = entry.fileName.split('/').filter((part) => part !== '.');
      const name = folders.pop() ?? '';
      if (!isDataFileName(name) || name === 'freightlake.json' || folders.some(isHiddenFolder)) continue;
      if (entry.isEncrypted()) throw new RefusedFileError('The zip has a password. Unpack it, or pack it without one.');
      checkLimit(this.limits, 'maxFileBytes', (this.bytes += entry.uncompressedSize));
      const member = this.memberOf(zip, entry, name, [...above, ...folders]);
      if (!/\.zip$/i.test(name) || !(await this.add(member, member.folders, depth + 1))) this.members.push(member);
    }
    return true;
  }

  close(): void {
    for (const zip of this.opened) zip.close();
  }
}

/**
 * Gives `use` the files that a zip would yield as a folder, which can be read until it returns. Undefined for a file
 * that is no zip, or is a workbook. Throws RefusedFileError.
 */
export async function withZipMembers<T>(
  file: InputFile,
  { limits, scratchPath }: { limits: Limits; scratchPath: () => string },
  use: (members: ZipMember[]) => Promise<T>,
): Promise<T | undefined> {
  const archive = new Archive(limits, scratchPath);
  try {
    const isZip = await archive.add(file, [], 1).catch((error: unknown) => {
      throw refusal(error);
    });
    if (isZip && archive.members.length === 0)
      throw new RefusedFileError('The zip holds no data file, such as CSV, JSON or xlsx.');
    return isZip ? await use(archive.members) : undefined;
  } finally {
    archive.close();
  }
}
