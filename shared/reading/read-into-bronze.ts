import pLimit from 'p-limit';
import { RefusedFileError } from '../base/errors.js';
import type { ReadingSettings } from '../catalog/settings/reading.js';
import { PROVENANCE_COLUMNS } from '../catalog/sources/bronze.js';
import type { DataFile } from '../lake/delta/types.js';
import type { LocalDataFile } from '../lake/delta/write-files.js';
import type { Session } from '../lake/sql/session.js';
import { BronzeWriter, type BronzeTarget } from './bronze-writer.js';
import { FileLoad, type ArrivedFile } from './file-load.js';
import { inMemory } from './input/bytes.js';
import type { PieceSize } from './input/text-blocks.js';
import type { BronzeRows } from './input/types.js';
import { RowBuffer } from './row-buffer.js';

export interface ReadRequest extends BronzeTarget {
  settings: ReadingSettings;
  files: readonly ArrivedFile[];
}

export interface ReadSizes {
  /** A file within this shares its Parquet file, and DuckDB's statements, with others. */
  tiny: PieceSize;
  /** How much of a larger file is in memory and on scratch disk at a time. */
  piece: PieceSize;
}

const SIZES: ReadSizes = { tiny: { bytes: 128 * 1024, rows: 20_000 }, piece: { bytes: 32 * 2 ** 20, rows: 450_000 } };
const CONCURRENT_FETCHES = 16;

function reasonOf(error: unknown): string {
  if (error instanceof RefusedFileError) return error.message;
  throw error;
}

/** One call's files on their way into bronze. */
class BronzeReading {
  readonly stored: DataFile[] = [];
  /** By arrival. */
  readonly loads = new Map<number, FileLoad>();
  private readonly writer: BronzeWriter;
  private shared = { buffer: new RowBuffer(), loads: [] as FileLoad[] };

  constructor(
    private readonly session: Session,
    private readonly request: ReadRequest,
    private readonly sizes: ReadSizes,
  ) {
    this.writer = new BronzeWriter(session, request);
  }

  private begin(arrived: ArrivedFile): FileLoad {
    const load = new FileLoad(arrived, this.request.source, this.request.settings);
    this.loads.set(arrived.arrival, load);
    return load;
  }

  private isFull(buffer: RowBuffer): boolean {
    return buffer.rows >= this.sizes.piece.rows || buffer.bytes >= this.sizes.piece.bytes;
  }

  /** False where the file proves larger than it looked, as a compressed one may. */
  async readTiny(arrived: ArrivedFile): Promise<boolean> {
    const load = this.begin(arrived);
    const valuesDiffer =
      JSON.stringify((this.shared.loads[0] ?? load).rules.values) !== JSON.stringify(load.rules.values);
    const isWide = this.shared.buffer.columns.length > this.request.settings.limits.maxColumns;
    if (valuesDiffer || isWide || this.isFull(this.shared.buffer)) await this.storeShared();

    const { buffer, loads } = this.shared;
    const takeBack = buffer.mark();
    const mostBytes = buffer.bytes + this.sizes.piece.bytes;
    try {
      for await (const piece of load.pieces({ session: this.session, size: this.sizes.tiny })) {
        for (const record of piece.records()) {
          buffer.add(load, record);
          if (load.rows <= this.sizes.tiny.rows && buffer.bytes <= mostBytes) continue;
          takeBack();
          return false;
        }
      }
      loads.push(load);
    } catch (error) {
      load.refusal = reasonOf(error);
      takeBack();
    }
    return true;
  }

  async storeShared(): Promise<void> {
    const { buffer, loads } = this.shared;
    this.shared = { buffer: new RowBuffer(), loads: [] };
    this.stored.push(...(await this.writer.store(loads, await this.writer.writeBuffer(loads, buffer), true)));
  }

  /** `earlier` is a first reading, whose last pieces overturned the conventions of its first. */
  async readLarge(arrived: ArrivedFile, earlier?: FileLoad): Promise<void> {
    const load = this.begin(arrived);
    if (earlier) load.reading = earlier.reading;
    const files: DataFile[] = [];
    const readingsUsed = new Set<string | null>();
    try {
      for await (const locals of this.writePieces(load)) {
        files.push(
          ...(await (earlier ? this.writer.storeAsWritten(locals) : this.writer.store([load], locals, false))),
        );
        if (locals.length > 0) readingsUsed.add(load.reading);
      }
      if (earlier) load.findings.push(...earlier.findings);
      load.refusal = load.settle().doubt;
    } catch (error) {
      load.refusal = reasonOf(error);
    }
    if (load.refusal === undefined && [...readingsUsed].every((reading) => reading === load.reading)) {
      this.stored.push(...files);
      return;
    }
    await this.writer.discard(files);
    if (load.refusal === undefined) await this.readLarge(arrived, load);
  }

  private async *writePieces(load: FileLoad): AsyncGenerator<LocalDataFile[]> {
    let buffer = new RowBuffer();
    const flush = (): Promise<LocalDataFile[]> => {
      const full = buffer;
      buffer = new RowBuffer();
      return this.writer.writeBuffer([load], full);
    };
    for await (const piece of load.pieces({ session: this.session, size: this.sizes.piece })) {
      if (piece.bulk && buffer.rows > 0) yield await flush();
      const locals = piece.bulk && (await this.writer.writeBulk(load, piece));
      if (locals) yield locals;
      else {
        for (const record of piece.records()) {
          buffer.add(load, record);
          if (this.isFull(buffer)) yield await flush();
        }
      }
    }
    if (buffer.rows > 0) yield await flush();
  }
}

/** As readIntoBronze, with all that was learnt about each file. */
export async function readFiles(
  session: Session,
  request: ReadRequest,
  sizes = SIZES,
): Promise<{ bronze: BronzeRows; loads: FileLoad[] }> {
  const reading = new BronzeReading(session, request, sizes);
  const isTiny = ({ file, recognition }: ArrivedFile): boolean =>
    file.size <= sizes.tiny.bytes && recognition.form.format !== 'parquet';
  const files = await pLimit(CONCURRENT_FETCHES).map(request.files, async (arrived) =>
    isTiny(arrived) ? { ...arrived, file: await inMemory(arrived.file) } : arrived,
  );
  for (const arrived of files)
    if (!isTiny(arrived) || !(await reading.readTiny(arrived))) await reading.readLarge(arrived);
  await reading.storeShared();

  const loads = [...reading.loads.values()];
  if (loads.length !== files.length) throw new Error('Two files of one call have the same arrival number.');
  const unknown = loads.flatMap((load) =>
    load.refusal === undefined ? load.unknownColumns().map(([name]) => name) : [],
  );
  const texts = new Set([...request.source.columns.map(({ name }) => name), ...unknown]);
  const bronze = {
    files: reading.stored,
    columns: [...[...texts].map((name) => ({ name, type: 'VARCHAR' })), ...PROVENANCE_COLUMNS],
    outcomes: loads.map((load) => load.outcome()),
  };
  return { bronze, loads };
}

/** Reads files of one source into stored, uncommitted bronze files. A refused file leaves the others loaded. */
export async function readIntoBronze(session: Session, request: ReadRequest, sizes = SIZES): Promise<BronzeRows> {
  return (await readFiles(session, request, sizes)).bronze;
}
