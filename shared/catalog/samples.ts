import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Database } from '../lake/sql/database.js';
import type { Session } from '../lake/sql/session.js';
import { literal } from '../lake/sql/text.js';
import type { Domain, SampleOptions } from './models/domain.js';

/**
 * Defines two macros whose values depend only on the seed and their arguments, so that a sample comes out the same on
 * any number of threads: `chance(id, 'what')` in [0, 1), and `pick(list, id, 'what')`.
 */
export function seedSession(session: Session, seed: number): Promise<void> {
  return session.run(`
    create macro chance(id, what) as (hash(xor(hash(id), hash(what, ${seed}))) >> 11) / 9007199254740992.0;
    create macro pick(choices, id, what) as choices[1 + floor(chance(id, what) * len(choices))::int]`);
}

/** Runs a domain's generator in a seeded session. */
export async function writeSample(database: Database, domain: Domain, options: SampleOptions): Promise<void> {
  await mkdir(options.out, { recursive: true });
  await database.withSession(async (session) => {
    await seedSession(session, options.seed);
    await domain.generate?.(session, options);
  });
}

const FORMATS = { csv: 'format csv, header', jsonl: 'format json', json: 'format json, array true' };

/** Writes a query's rows to a file in the sample's folder. */
export function writeSampleFile(
  session: Session,
  { out }: SampleOptions,
  name: string,
  sql: string,
  format: keyof typeof FORMATS = 'csv',
): Promise<void> {
  return session.run(`copy (${sql}) to ${literal(join(out, name))} (${FORMATS[format]})`);
}
