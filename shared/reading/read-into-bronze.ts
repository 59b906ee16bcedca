import pLimit from 'p-limit';
import { groupBy, sum } from '../base/batches.js';
import { RefusedFileError } from '../base/errors.js';
import type { ReadingSettings } from '../catalog/settings/reading.js';
import { PROVENANCE_COLUMNS } from '../catalog/sources/bronze.js';
import type { DataFile, LocalDataFile } from '../lake/delta/types.js';
import type { Session } from '../lake/sql/session.js';
import { amendRows } from './amend-rows.js';
import { BronzeWriter, type BronzeTarget } from './bronze-writer.js';
import type { TableReading } from './choose-table.js';
import { FileLoad, type ArrivedFile, type TableJob } from './file-load.js';
import { inMemory } from './input/bytes.js';
import type { PieceSize } from './input/text-blocks.js';
import type { BronzeRows } from './input/types.js';
import { outcomeOf } from './outcome.js';
import { RowBuffer } from './row-buffer.js';
import { SourceMapping } from './source-mapping.js';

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
const MOST_ATTEMPTS = 3;
const UNSETTLED =
  "The rows that the mapping's where keeps change with the date order or decimal mark, and contradict it.";

function reasonOf(error: unknown): string {
  if (error instanceof RefusedFileError) return error.message;
  throw error;
}

/** Files can share a statement if this is the same for them. */
function likenessOf({ job, mapping, readers, rules, arrived }: FileLoad): string {
  const ofExpressions = mapping.allExpressions.length > 0 && [readers, rules.timeZone, arrived.arrivedAt];
  return JSON.stringify([job.table.mappings, ofExpressions]);
}

/** The job again, if its expressions ran under conventions that the file then disproved. */
function retryOf(load: FileLoad): TableJob | undefined {
  const readers = load.betterReaders();
  return readers && { ...load.job, readers, attempts: load.job.attempts + 1 };
}

/** Settles a table that has been read to its end. Returns the job, if it must be done again. */
function conclude(load: FileLoad): TableJob | undefined {
  const retry = retryOf(load);
  if (retry && retry.attempts < MOST_ATTEMPTS) return retry;
  load.refusal = load.doubt() ?? (retry && UNSETTLED);
  return undefined;
}

/** One call's files on their way into bronze. */
class BronzeReading {
  readonly stored: DataFile[] = [];
  /** By arrival, one for each table. */
  readonly loads = new Map<number, FileLoad[]>();
  private readonly writer: BronzeWriter;
  private readonly retries: TableJob[] = [];
  private readonly shared = new Map<string, { buffer: RowBuffer; loads: FileLoad[] }>();

  constructor(
    private readonly session: Session,
    private readonly request: ReadRequest,
    private readonly sizes: ReadSizes,
  ) {
    this.writer = new BronzeWriter(session, request);
  }

  private async jobOf(arrived: ArrivedFile, table: TableReading, rowsBefore = 0): Promise<TableJob> {
    const { source, settings } = this.request;
    return {
      arrived,
      table,
      rowsBefore,
      attempts: 0,
      mapping: await SourceMapping.of(this.session, source, settings, table.mappings),
    };
  }

  private isFull(...buffers: RowBuffer[]): boolean {
    const { piece } = this.sizes;
    return sum(buffers.map(({ rows }) => rows)) >= piece.rows || sum(buffers.map(({ bytes }) => bytes)) >= piece.bytes;
  }

  async read(arrived: ArrivedFile, isTiny: boolean): Promise<void> {
    const { recognition } = arrived;
    if (isTiny && !recognition.more && (await this.readTiny(await this.jobOf(arrived, recognition)))) return;
    const loads: FileLoad[] = [];
    this.loads.set(arrived.arrival, loads);
    const parts: { load: FileLoad; stored: DataFile[] }[] = [];
    for (const table of [recognition, ...(recognition.more ?? [])]) {
      const part = await this.readLarge(await this.jobOf(arrived, table, loads.at(-1)?.rows));
      loads.push(part.load);
      parts.push(part);
      if (part.load.refusal !== undefined) return this.writer.discard(parts.flatMap(({ stored }) => stored));
    }
    // A line can take its values from another sheet only where both are typed alike.
    for (const alike of groupBy(parts, ({ load }) =>
      JSON.stringify([load.job.table.mappings, load.reading]),
    ).values()) {
      const [own, files] = [alike.map(({ load }) => load), alike.flatMap(({ stored }) => stored)];
      this.stored.push(...(await amendRows(this.session, this.writer, own, files)));
    }
  }

  async finish(): Promise<void> {
    await this.storeShared();
    while (this.retries.length > 0) {
      for (const job of this.retries.splice(0)) await this.readTiny(job);
      await this.storeShared();
    }
  }

  /** False where the file proves larger than it looked, as a compressed one may. */
  private async readTiny(job: TableJob): Promise<boolean> {
    const load = new FileLoad(job, this.request.settings);
    this.loads.set(job.arrived.arrival, [load]);
    const buffers = [...this.shared.values()].map(({ buffer }) => buffer);
    const isWide = buffers.some(({ columns }) => columns.length > this.request.settings.limits.maxColumns);
    if (isWide || this.isFull(...buffers)) await this.storeShared();

    const { buffer, loads } = this.shared.get(likenessOf(load)) ?? { buffer: new RowBuffer(), loads: [] as FileLoad[] };
    this.shared.set(likenessOf(load), { buffer, loads });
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

  private async storeShared(): Promise<void> {
    const groups = [...this.shared.values()];
    this.shared.clear();
    for (const { buffer, loads } of groups) {
      const files = await this.writer.store(loads, await this.writer.writeBuffer(loads, buffer), (load) => {
        const retry = conclude(load);
        if (retry) this.retries.push(retry);
        return !retry && load.refusal === undefined;
      });
      this.stored.push(...(await amendRows(this.session, this.writer, loads, files)));
    }
  }

  /** `earlier` is a first reading, whose last pieces overturned the conventions of its first. */
  private async readLarge(job: TableJob, earlier?: FileLoad): Promise<{ load: FileLoad; stored: DataFile[] }> {
    const load = new FileLoad(job, this.request.settings, earlier);
    const files: DataFile[] = [];
    const readingsUsed = new Set<string | null>();
    let retry: TableJob | undefined;
    // A first guess that proves wrong is given up at once.
    const goesOn = (): boolean => !(retry = job.attempts === 0 ? retryOf(load) : undefined);
    try {
      for await (const locals of this.writePieces(load)) {
        files.push(
          ...(await (earlier ? this.writer.storeAsWritten(locals) : this.writer.store([load], locals, goesOn))),
        );
        if (locals.length > 0) readingsUsed.add(load.reading);
        if (retry) break;
      }
      if (earlier) load.findings.push(...earlier.findings);
      retry ??= conclude(load);
    } catch (error) {
      load.refusal = reasonOf(error);
    }
    if (!retry && load.refusal === undefined && [...readingsUsed].every((reading) => reading === load.reading))
      return { load, stored: files };
    await this.writer.discard(files);
    if (load.refusal !== undefined) return { load, stored: [] };
    return retry ? this.readLarge(retry) : this.readLarge(job, load);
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
  for (const arrived of files) await reading.read(arrived, isTiny(arrived));
  await reading.finish();

  const byFile = [...reading.loads.values()];
  if (byFile.length !== files.length) throw new Error('Two files of one call have the same arrival number.');
  const unknown = byFile
    .filter((loads) => loads.every(({ refusal }) => refusal === undefined))
    .flatMap((loads) => loads.flatMap((load) => load.unknownColumns().map(([name]) => name)));
  const texts = new Set([...request.source.columns.map(({ name }) => name), ...unknown]);
  const bronze = {
    files: reading.stored,
    columns: [...[...texts].map((name) => ({ name, type: 'VARCHAR' })), ...PROVENANCE_COLUMNS],
    outcomes: byFile.map(outcomeOf),
  };
  return { bronze, loads: byFile.flat() };
}

/** Reads files of one source into stored, uncommitted bronze files. A refused file leaves the others loaded. */
export async function readIntoBronze(session: Session, request: ReadRequest, sizes = SIZES): Promise<BronzeRows> {
  return (await readFiles(session, request, sizes)).bronze;
}
