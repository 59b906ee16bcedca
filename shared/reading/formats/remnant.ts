import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Figure, Merged, type Cell, type Fields, type Piece, type RawRecord } from './format.js';

/*
 * A remnant is what an erasure leaves of one table of a file: its other records, already split, as gzipped JSON Lines.
 * An erased record leaves `null`, so that the rest keep their row numbers. Keys are written only where they change.
 */

type StoredCell = string | null | { figure: string; date?: string } | { merged: StoredCell; firstRow: number };

interface Line {
  keys?: string[];
  cells?: StoredCell[];
  malformed?: string;
  raw?: string;
}

const LINES_PER_PIECE = 10_000;

function stored(cell: Cell): StoredCell {
  if (cell instanceof Merged) return { merged: stored(cell.value), firstRow: cell.firstRow };
  return cell instanceof Figure ? { figure: cell.text, date: cell.asDate?.() } : (cell ?? null);
}

function restored(cell: StoredCell): Cell {
  if (cell === null || typeof cell === 'string') return cell;
  if ('merged' in cell) return new Merged(restored(cell.merged) as string | Figure, cell.firstRow);
  const { figure, date } = cell;
  return new Figure(figure, date === undefined ? undefined : (): string => date);
}

export const fieldsOf = (record: RawRecord): Fields | undefined => ('keys' in record ? record : record.fields);

export async function* remnantLines(records: AsyncIterable<RawRecord | null>): AsyncGenerator<string> {
  let lastKeys = '';
  for await (const record of records) {
    const fields = record && fieldsOf(record);
    const keys = fields ? JSON.stringify(fields.keys) : lastKeys;
    const line: Line | null = record && {
      keys: keys === lastKeys ? undefined : fields?.keys,
      cells: fields?.cells.map(stored),
      ...('malformed' in record && { malformed: record.malformed, raw: record.raw }),
    };
    lastKeys = keys;
    yield `${JSON.stringify(line)}\n`;
  }
}

async function* linesOf(stream: Readable): AsyncGenerator<string> {
  // A fault of either stream reaches the loop below.
  const input = pipeline(stream, createGunzip(), () => undefined).setEncoding('utf8');
  let rest = '';
  for await (const chunk of input as AsyncIterable<string>) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
}

export async function* remnantRecords(stream: Readable): AsyncGenerator<RawRecord | null> {
  let keys: string[] = [];
  for await (const text of linesOf(stream)) {
    const line = JSON.parse(text) as Line | null;
    keys = line?.keys ?? keys;
    const fields = line?.cells && { keys, cells: line.cells.map(restored) };
    yield line?.malformed ? { malformed: line.malformed, raw: line.raw ?? '', fields } : (fields ?? null);
  }
}

/** `skip` is called in the place of each erased record. */
export async function* remnantPieces(stream: Readable, skip: () => void): AsyncGenerator<Piece> {
  const pieceOf = (batch: (RawRecord | null)[]): Piece => ({
    *records(): Generator<RawRecord> {
      for (const record of batch) {
        if (record) yield record;
        else skip();
      }
    },
  });
  const batch: (RawRecord | null)[] = [];
  for await (const record of remnantRecords(stream))
    if (batch.push(record) === LINES_PER_PIECE) yield pieceOf(batch.splice(0));
  yield pieceOf(batch);
}
