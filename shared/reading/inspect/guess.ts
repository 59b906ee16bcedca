/** One decision in a drafted mapping. */
export interface Guess {
  /** Its place in the mapping: `source`, `columns.shipment_id`, `combine.shipment_cost`, `dateOrder`. */
  path: string;
  /** `weak` is in the draft, and wants checking. `open` is not: the file gave no ground for a guess. */
  strength: 'sure' | 'weak' | 'open';
  reason: string;
}

/** Sure, unless there is a doubt. */
export function guessOf(path: string, reason: string, doubts: readonly string[] = []): Guess {
  return { path, strength: doubts.length > 0 ? 'weak' : 'sure', reason: [reason, ...doubts].join(' ') };
}

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
