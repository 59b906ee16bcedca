import { PermanentError } from '../base/errors.js';
import { counted } from '../base/words.js';
import type { Model } from '../catalog/models/model.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, identifiers } from '../lake/sql/text.js';

export interface Findings {
  warnings: string[];
  ruleFailures: Record<string, number>;
}

const MAX_WARNINGS = 5;

async function uniqueGrain(session: Session, { header }: Model): Promise<Record<string, string>> {
  // These kinds make their grain unique by construction, and row reconciliation would show a slip.
  if (header.grain.length === 0 || header.kind === 'latest' || header.kind === 'append') return {};
  const grain = identifiers(header.grain);
  // Hashes that all differ prove it, which keeps the common, clean case cheap.
  const clashes = `select hash(${grain}) from this group by all having count(*) > 1`;
  if ((await session.count(`(${clashes})`)) === 0) return {};
  return {
    unique_grain: `select ${grain} from this where hash(${grain}) in (${clashes}) group by all having count(*) > 1`,
  };
}

/** Checks the session's relation `this`. Throws if a blocking audit finds a row. */
export async function audit(session: Session, model: Model): Promise<Findings> {
  const { audits, warnings, flags } = model.header;
  for (const [name, sql] of Object.entries({ ...(await uniqueGrain(session, model)), ...audits })) {
    const [example] = await session.rows(`select * from (${sql}\n) limit 1`);
    if (!example) continue;
    const failures = counted(await session.count(`(${sql}\n)`), 'row');
    throw new PermanentError(
      `${model.name} failed its audit "${name}" on ${failures}, such as ${JSON.stringify(example)}. ` +
        'It keeps its last good version.',
    );
  }
  const findings: Findings = { warnings: [], ruleFailures: {} };
  for (const sql of Object.values(warnings)) {
    findings.warnings.push(...(await session.values<string>(`select * from (${sql}\n) limit ${MAX_WARNINGS}`)));
  }
  if (flags.length > 0) {
    const counts = flags.map((flag) => `count(*) filter (${identifier(flag)}) as ${identifier(flag)}`);
    [findings.ruleFailures = {}] = await session.rows<Record<string, number>>(`select ${counts.join(', ')} from this`);
  }
  return findings;
}
