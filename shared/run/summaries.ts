import { messageOf } from '../base/errors.js';
import type { Engine } from '../catalog/engine.js';
import { query } from '../query/query.js';
import type { RunRecord } from '../steps/run-record.js';

/** Adds the `summary` of each table that the run brought up to date. One that was held back would give stale figures. */
export async function addSummaries(engine: Engine, record: RunRecord): Promise<void> {
  const reached = record.steps.filter(({ outcome }) => outcome === 'published' || outcome === 'unchanged');
  record.summaries = [];
  for (const { name, header } of engine.catalog.models) {
    if (!header.summary || !reached.some(({ step }) => step === name)) continue;
    try {
      const [{ text, ...figures } = {}] = (await query(engine, header.summary)).rows;
      if (typeof text === 'string' && text) record.summaries.push({ table: name, text, figures });
    } catch (error) {
      record.warnings.push(`The summary of ${name} could not be made: ${messageOf(error)}`);
    }
  }
}
