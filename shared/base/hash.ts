import { createHash } from 'node:crypto';

/** A 48-bit digest of JSON data: small enough to be the version of a Delta `txn` action. */
export function fingerprint(data: unknown): number {
  return createHash('sha256').update(JSON.stringify(data)).digest().readUIntBE(0, 6);
}
