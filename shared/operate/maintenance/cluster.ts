import type { Session } from '../../lake/sql/session.js';
import { identifier } from '../../lake/sql/text.js';

const RANK_BITS = 16;
const POSITION_BITS = 62;

/** Takes one bit from each rank in turn, so that rows close on every key get close positions. */
function interleaved(ranks: readonly string[], bits: number): string {
  const terms = ranks.flatMap((rank, key) =>
    Array.from({ length: bits }, (_, bit) => `(((${rank} >> ${bit}) & 1) << ${(bit + 1) * ranks.length - 1 - key})`),
  );
  return `(${terms.join(' | ')})`;
}

/**
 * Queries that together yield the rows of `sql`, ordered by one key or Z-ordered by several.
 * Each yields about an equal share, so that no sort has to hold more than that.
 */
export async function clusteredSlices(
  session: Session,
  sql: string,
  keys: readonly string[],
  slices: number,
): Promise<string[]> {
  const bits = Math.min(RANK_BITS, Math.floor(POSITION_BITS / keys.length));
  // Ranks rather than values, so that keys of any type and spread weigh the same.
  for (const [i, key] of keys.entries()) {
    const rowsBefore = '(sum(count(*)) over (order by value) - count(*))';
    const rank = keys.length === 1 ? rowsBefore : `${rowsBefore} * ${2 ** bits} // sum(count(*)) over ()`;
    const values = `select ${identifier(key)} as value from (${sql})`;
    await session.defineTable(`ranks_${i}`, `select value, (${rank})::bigint as rank from (${values}) group by value`);
  }
  const ranks = keys.map((_, i) => `ranks_${i}.rank`);
  const position = keys.length === 1 ? 'ranks_0.rank' : interleaved(ranks, bits);
  const joins = keys.map(
    (key, i) => `join ranks_${i} on batch.${identifier(key)} is not distinct from ranks_${i}.value`,
  );
  const from = `from (${sql}) batch ${joins.join(' ')}`;

  const shares = Array.from({ length: slices - 1 }, (_, i) => (i + 1) / slices);
  const cuts =
    slices === 1
      ? []
      : await session.values<string>(
          `select unnest(quantile_disc(${position}, [${shares.join(', ')}]))::varchar ${from}`,
        );
  const ends = [...new Set(cuts), String(2n ** BigInt(POSITION_BITS))];
  return ends.map(
    (end, i) =>
      `select batch.* ${from} where ${position} > ${ends[i - 1] ?? -1} and ${position} <= ${end} order by ${position}`,
  );
}
