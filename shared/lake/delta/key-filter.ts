import { crc32 } from 'node:zlib';

/*
 * A set of keys that can be read in part. Each key is 8 bytes of hash: the first four choose one of as many buckets as
 * there are keys, and the other four lie in four planes, a byte for each key in the order of the buckets. So the more
 * planes a reader fetches, the fewer strangers pass for members, and most files are ruled out by the first two.
 *
 *   directory (for each bucket, a 1 for each key and then a 0) | plane 0 | … | plane 3, each followed by its CRC-32
 */

export const HASH_BYTES = 8;
export const PLANES = 4;
const CHECK_BYTES = 4;

const directoryBytes = (keys: number): number => Math.ceil(keys / 4);
const bucketOf = (hashes: Buffer, at: number, keys: number): number =>
  Math.floor((hashes.readUInt32BE(at) / 2 ** 32) * keys);

/** The length of a filter up to the end of this many planes. */
export function filterBytes(keys: number, planes = PLANES): number {
  return directoryBytes(keys) + CHECK_BYTES + planes * (keys + CHECK_BYTES);
}

function sectionsOf(filter: Buffer, keys: number, planes: number): Buffer[] {
  return Array.from({ length: planes + 1 }, (_, i) =>
    filter.subarray(i === 0 ? 0 : filterBytes(keys, i - 1), filterBytes(keys, i)),
  );
}

const checksumOf = (section: Buffer): number => crc32(section.subarray(0, -CHECK_BYTES));

export function encodeFilter(hashes: Buffer): Buffer {
  const keys = hashes.length / HASH_BYTES;
  const buckets = Uint32Array.from({ length: keys }, (_, key) => bucketOf(hashes, key * HASH_BYTES, keys));
  const inOrder = Uint32Array.from(buckets.keys()).sort((a, b) => (buckets[a] ?? 0) - (buckets[b] ?? 0));
  const filter = Buffer.alloc(filterBytes(keys));
  inOrder.forEach((key, position) => {
    const bit = position + (buckets[key] ?? 0);
    filter[bit >> 3] = (filter[bit >> 3] ?? 0) | (1 << (bit & 7));
    for (let plane = 0; plane < PLANES; plane++)
      filter[filterBytes(keys, plane) + position] = hashes[key * HASH_BYTES + 4 + plane] ?? 0;
  });
  for (const section of sectionsOf(filter, keys, PLANES))
    section.writeUInt32BE(checksumOf(section), section.length - CHECK_BYTES);
  return filter;
}

/** Where each bucket's keys start in a plane, and where the last one's end. */
function bucketStarts(filter: Buffer, keys: number): Uint32Array {
  const starts = new Uint32Array(keys + 1);
  for (let bit = 0, bucket = 0; bucket < keys; bit++)
    if (!((filter[bit >> 3] ?? 0) & (1 << (bit & 7)))) starts[++bucket] = bit + 1 - bucket;
  return starts;
}

/** False only if these planes prove that none of the hashes is in the set. A damaged filter proves nothing. */
export function mayContain(filter: Buffer, keys: number, planes: number, hashes: Buffer): boolean {
  if (filter.length < filterBytes(keys, planes)) return true;
  const sections = sectionsOf(filter, keys, planes);
  if (sections.some((section) => section.readUInt32BE(section.length - CHECK_BYTES) !== checksumOf(section)))
    return true;
  const starts = bucketStarts(filter, keys);
  for (let at = 0; at < hashes.length; at += HASH_BYTES) {
    const bucket = bucketOf(hashes, at, keys);
    for (let position = starts[bucket] ?? 0; position < (starts[bucket + 1] ?? 0); position++) {
      let plane = 0;
      while (plane < planes && sections[plane + 1]?.[position] === hashes[at + 4 + plane]) plane++;
      if (plane === planes) return true;
    }
  }
  return false;
}
