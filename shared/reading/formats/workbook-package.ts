import { posix } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { RefusedFileError, messageOf } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import { checkLimit, pastLimit } from '../input/limits.js';

export type Attributes = Record<string, string | undefined>;

/** Element names come without their namespace prefix. */
export interface XmlHandlers {
  open?: (name: string, attributes: Attributes) => void;
  text?: (text: string) => void;
  close?: (name: string) => void;
}

const MAX_PARTS = 10_000;
const MAX_XML_DEPTH = 100;
// `&quot;` is six bytes for one.
const XML_GROWTH = 6;

function refusal(error: unknown): unknown {
  const isSystemFault = error instanceof Error && 'syscall' in error;
  if (error instanceof RefusedFileError || isSystemFault) return error;
  return new RefusedFileError(`The workbook is cut off or damaged (${messageOf(error)}).`);
}

/** The zip archive of an xlsx file, whose XML parts are read as streams. */
export class WorkbookPackage {
  private readonly parts = new Map<string, Entry>();

  private constructor(
    private readonly zip: ZipFile,
    private readonly limits: Limits,
  ) {}

  static async open(path: string, limits: Limits): Promise<WorkbookPackage> {
    let zip: ZipFile | undefined;
    try {
      zip = await yauzl.openPromise(path, { autoClose: false });
      if (zip.entryCount > MAX_PARTS) throw new Error(`it has ${zip.entryCount} parts`);
      const opened = new WorkbookPackage(zip, limits);
      let bytes = 0;
      for await (const entry of zip.eachEntry()) {
        opened.parts.set(entry.fileName.toLowerCase(), entry);
        // yauzl fails a part that outgrows the size it declares.
        checkLimit(limits, 'maxFileBytes', (bytes += entry.uncompressedSize));
      }
      return opened;
    } catch (error) {
      zip?.close();
      throw refusal(error);
    }
  }

  sizeOf(part: string): number | undefined {
    return this.parts.get(part.toLowerCase())?.uncompressedSize;
  }

  /** Pauses after each chunk, so that the caller can hand on what the handlers gathered. */
  async *stream(part: string, handlers: XmlHandlers): AsyncGenerator<void> {
    const parser = new SaxesParser({ position: false, xmlns: false } as const);
    const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
    let sinceTag = 0;
    let depth = 0;
    parser.on('opentag', ({ name, attributes }) => {
      sinceTag = 0;
      if (++depth > MAX_XML_DEPTH) throw new Error('its XML nests too deep');
      handlers.open?.(localName(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      handlers.close?.(localName(name));
    });
    parser.on('text', (text) => handlers.text?.(text));
    parser.on('cdata', (text) => handlers.text?.(text));
    try {
      const entry = this.parts.get(part.toLowerCase());
      if (!entry) throw new Error(`${part} is missing`);
      const decoder = new StringDecoder();
      for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        sinceTag += chunk.length;
        parser.write(decoder.write(chunk));
        if (sinceTag > XML_GROWTH * this.limits.maxRowBytes) throw pastLimit(this.limits, 'maxRowBytes');
        yield;
      }
      parser.close();
    } catch (error) {
      throw refusal(error);
    }
  }

  /** The first group of each match in a part's XML, found many times faster than by parsing it. */
  async search(part: string, pattern: RegExp, longest: number): Promise<string[]> {
    const found: string[] = [];
    const entry = this.parts.get(part.toLowerCase());
    let held = '';
    try {
      for await (const chunk of entry ? ((await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) : []) {
        const text = held + chunk.toString('latin1');
        let end = Math.max(0, text.length - longest);
        for (const match of text.matchAll(pattern)) {
          found.push(match[1] ?? '');
          end = Math.max(end, match.index + match[0].length);
        }
        held = text.slice(end);
      }
    } catch (error) {
      throw refusal(error);
    }
    return found;
  }

  async read(part: string, handlers: XmlHandlers): Promise<void> {
    const chunks = this.stream(part, handlers);
    while (!(await chunks.next()).done);
  }

  /** The parts that `part` refers to. An empty name stands for the package itself. */
  async relationships(part: string): Promise<{ id?: string; kind: string; part: string }[]> {
    const folder = posix.dirname(`/${part}`);
    const list = posix.join(folder, '_rels', `${posix.basename(part)}.rels`).slice(1);
    const found: { id?: string; kind: string; part: string }[] = [];
    if (this.sizeOf(list) === undefined) return found;
    await this.read(list, {
      open: (_name, { Id, Type = '', Target }) => {
        if (Target && found.length < MAX_PARTS)
          found.push({ id: Id, kind: posix.basename(Type), part: posix.resolve(folder, Target).slice(1) });
      },
    });
    return found;
  }

  close(): void {
    this.zip.close();
  }
}
