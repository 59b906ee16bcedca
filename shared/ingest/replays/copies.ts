/* A corrected copy of a rejected row says where it came from, in two fields that become columns of bronze. */

/** The id of the rejected record. */
export const REPLAY_OF = 'replay_of';
/** The cells that were corrected, as JSON. */
export const REPLAY_EDITS = 'replay_edits';

export const REPLAY_FIELDS: readonly string[] = [REPLAY_OF, REPLAY_EDITS];

export function rowOfRecord(id: string): { source: string; arrival: number; row: number } | undefined {
  const [, source, arrival, row] = /^(\w+)-(\d+)-(\d+)$/.exec(id) ?? [];
  return source ? { source, arrival: Number(arrival), row: Number(row) } : undefined;
}
