import type { Limits } from '../../catalog/settings/reading.js';
import { checkLimit } from './limits.js';

const LF = 0x0a;
const CR = 0x0d;
const PROBE_BYTES = 16 * 1024;

export interface PieceSize {
  bytes: number;
  rows: number;
}

export interface TextBlock {
  bytes: Buffer;
  isLast: boolean;
  /** Set by a reader that met an unfinished record. The text opens the next block. */
  unread?: string;
}

/** Just past the last line end. A CR at the very end may be half of a CRLF, so it does not count. */
function lastLineEnd(bytes: Buffer): number {
  const afterLf = bytes.lastIndexOf(LF) + 1;
  return afterLf + bytes.subarray(afterLf, -1).lastIndexOf(CR) + 1;
}

/** Short lines make for smaller blocks, so that a block has about `size.rows` rows at most. */
function targetBytes(chunk: Buffer, size: PieceSize): number {
  const probe = chunk.toString('latin1', 0, PROBE_BYTES);
  const lines = probe.match(/\r\n?|\n/g)?.length ?? 0;
  return lines < 100 ? size.bytes : Math.min(size.bytes, (probe.length / lines) * size.rows);
}

/** Gathers chunks into blocks, which end at a line end unless `anywhere` is set. */
export async function* textBlocks(
  chunks: AsyncIterable<Buffer>,
  { size, limits, anywhere = false }: { size: PieceSize; limits: Limits; anywhere?: boolean },
): AsyncGenerator<TextBlock> {
  let gathered: Buffer[] = [];
  let fresh = 0;
  let target = 0;
  for await (const chunk of chunks) {
    if (target > 0 && fresh >= target && chunk.length > 0) {
      const bytes = Buffer.concat(gathered);
      gathered = [];
      const end = anywhere ? bytes.length : lastLineEnd(bytes);
      checkLimit(limits, 'maxRowBytes', bytes.length - end - 1);
      const block: TextBlock = { bytes: bytes.subarray(0, end), isLast: false };
      if (end > 0) yield block;
      gathered = [Buffer.from(block.unread ?? ''), Buffer.from(bytes.subarray(end))];
      fresh = 0;
    }
    if (fresh === 0) target = targetBytes(chunk, size);
    gathered.push(chunk);
    fresh += chunk.length;
  }
  yield { bytes: Buffer.concat(gathered.splice(0)), isLast: true };
}
