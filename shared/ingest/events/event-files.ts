import { isUtf8 } from 'node:buffer';
import type { Engine } from '../../catalog/engine.js';
import { DEAD_LETTERS } from '../../catalog/sources/dead-letters.js';
import { memoryFile } from '../landing/local-files.js';
import { keepOriginal, originalPath, type Original } from '../landing/originals.js';
import { CAPTURE_FIELDS } from './capture-fields.js';
import type { EventBatch, HubEvent } from './captured.js';
import { EventReader, type EventRecord, type Fault } from './event-records.js';

/** JSON may take six bytes to write one. */
const ESCAPED_BYTES = 6;
/** Room in a dead letter's row for all but its body. */
const DEAD_LETTER_BYTES = 4096;

export const EVENT_FILE_PREFIX = 'eventhub_';

export type CapturedEvent = HubEvent & Omit<EventBatch, 'events'>;

/** A JSON Lines file whose bytes are among the lake's originals. */
export interface EventFile extends Original {
  name: string;
  source: string;
}

interface Draft {
  source: string;
  isDoubtful: boolean;
  keys: Set<string>;
  /** The records' key lists that `keys` covers already. */
  shapes: Set<string[]>;
  lines: string[];
  bytes: number;
}

async function keep({ lake }: Engine, content: string | Buffer): Promise<Original> {
  const { size, open } = memoryFile('', content);
  const original = await keepOriginal(lake.storage, size, open);
  if (!original) throw new Error('Bytes in memory changed while they were stored.');
  return original;
}

/** Sorts events into one file for each source, and more only where one file would be refused. */
export class EventFiles {
  private readonly reader: EventReader;
  private readonly drafts: Draft[] = [];

  constructor(private readonly engine: Engine) {
    this.reader = new EventReader(engine.catalog.sources, engine.settings.limits);
  }

  async add(event: CapturedEvent): Promise<void> {
    for (const record of await this.recordsOf(event)) this.addRecord(record);
  }

  async addDeadLetter(body: Buffer, fault: Fault): Promise<void> {
    this.addRecord(await this.deadLetter(body, fault));
  }

  /** What `add` would write for this event. */
  async recordsOf({ hub, partition, sequenceNumber, enqueuedAt, body }: CapturedEvent): Promise<EventRecord[]> {
    const origin = [hub, partition, sequenceNumber, enqueuedAt]
      .map((value, i) => `"${CAPTURE_FIELDS[i]}":${JSON.stringify(value)}`)
      .join(',');
    const read = this.reader.read(body, origin);
    return 'reason' in read ? [await this.deadLetter(body, read, origin)] : read;
  }

  private async deadLetter(body: Buffer, { reason, detail }: Fault, origin?: string): Promise<EventRecord> {
    const fields = { dead_letter_reason: reason, dead_letter_detail: detail, ...(await this.bodyField(body)) };
    const line = `{${[origin, JSON.stringify(fields).slice(1)].filter(Boolean).join(',')}`;
    return { source: DEAD_LETTERS.name, keys: [], line, isDoubtful: false };
  }

  private async bodyField(body: Buffer): Promise<Record<string, string>> {
    const fitsRow = body.length * ESCAPED_BYTES + DEAD_LETTER_BYTES <= this.engine.settings.limits.maxRowBytes;
    if (!fitsRow) return { body_path: originalPath((await keep(this.engine, body)).checksum) };
    const isText = isUtf8(body) && !body.some((byte) => byte < 0x20 && !'\t\r\n'.includes(String.fromCharCode(byte)));
    return isText ? { body: body.toString() } : { body_base64: body.toString('base64') };
  }

  private addRecord({ source, keys, line, isDoubtful }: EventRecord): void {
    let draft = this.drafts.findLast((each) => each.source === source && each.isDoubtful === isDoubtful);
    const newKeys = draft?.shapes.has(keys) ? [] : keys.filter((key) => !draft?.keys.has(key));
    const bytes = Buffer.byteLength(line) + 1;
    const { maxColumns, maxFileBytes } = this.engine.settings.limits;
    if (!draft || draft.keys.size + newKeys.length > maxColumns || draft.bytes + bytes > maxFileBytes) {
      draft = {
        source,
        isDoubtful,
        keys: new Set([...CAPTURE_FIELDS, ...keys]),
        shapes: new Set(),
        lines: [],
        bytes: 0,
      };
      this.drafts.push(draft);
    }
    for (const key of newKeys) draft.keys.add(key);
    draft.shapes.add(keys);
    draft.lines.push(line);
    draft.bytes += bytes;
  }

  /** `gathering` numbers the files. A name holds no date, which would pass for the day that the rows are about. */
  async store(gathering: number): Promise<EventFile[]> {
    const files: EventFile[] = [];
    for (const { source, lines } of this.drafts) {
      const name = `${EVENT_FILE_PREFIX}${source}_${gathering}_${files.length + 1}.jsonl`;
      files.push({ name, source, ...(await keep(this.engine, [...lines, ''].join('\n'))) });
    }
    return files;
  }
}
