import { createHash } from 'node:crypto';
import type { BlockBlobClient } from '@azure/storage-blob';

const BLOCK_BYTES = 8 * 1024 * 1024;
const PARALLEL_BLOCKS = 4;

type Chunks = AsyncIterable<Buffer | string> | Iterable<Buffer | string>;
/** Runs one request, and may run it again. */
type Send = (request: () => Promise<unknown>) => Promise<unknown>;

/**
 * Stores content of any length in bounded memory. The SDK's `uploadStream` is not used: it never settles if its
 * stream closes early, and it spends two requests on a small file.
 */
export async function upload(blob: BlockBlobClient, content: Chunks, send: Send): Promise<void> {
  const ids: string[] = [];
  const staging: Promise<unknown>[] = [];
  for await (const block of blocksOf(content)) {
    if (ids.length === 0 && block.length < BLOCK_BYTES) {
      await send(() => blob.upload(block, block.length));
      return;
    }
    if (block.length === 0) continue;
    // Named by content, so that two workers storing the same file do not invalidate each other's blocks.
    const id = createHash('sha256').update(`${ids.length}:`).update(block).digest('base64');
    ids.push(id);
    const staged = send(() => blob.stageBlock(id, block, block.length));
    staged.catch(() => undefined);
    if (staging.push(staged) >= PARALLEL_BLOCKS) await staging.shift();
  }
  await Promise.all(staging);
  await send(() => blob.commitBlockList(ids));
}

/** Full blocks, then always one shorter block, which may be empty. */
async function* blocksOf(content: Chunks): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  let room = BLOCK_BYTES;
  for await (const chunk of content) {
    let rest = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    while (rest.length >= room) {
      yield Buffer.concat([...pieces, rest.subarray(0, room)]);
      rest = rest.subarray(room);
      pieces = [];
      room = BLOCK_BYTES;
    }
    pieces.push(rest);
    room -= rest.length;
  }
  yield Buffer.concat(pieces);
}
