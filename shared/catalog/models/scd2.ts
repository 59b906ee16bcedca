import { z } from 'zod';
import { PermanentError } from '../../base/errors.js';
import type { Domain } from './domain.js';
import type { Scd2Header } from './header.js';
import { checkHeader, sqlModel, type Model } from './model.js';
import { historyBlock, type History } from './scd2-history.js';
import { heldUpdatesSql, touchedByDecisionsSql, unbrokenHistorySql, versionsSql } from './scd2-sql.js';
import { REJECT_DECISIONS } from './system-tables.js';

/*
 * An scd2 model's query yields updates: the key, the time, any attributes, `_ingested_at` and the provenance. It
 * becomes two incremental models, both pure functions of the updates and of people's decisions, so that a rebuild
 * gives what the runs gave.
 */

function versionNotes({ surrogate, key, time, tracks }: History): Record<string, string> {
  return {
    [surrogate]: 'Identifies the version by the update that opened it, so renumbering does not change it',
    version: `Counts the versions of a ${key} from 1, in time order`,
    effective_start_timestamp: `The ${time} of the update that changed ${tracks.join(' or ')}`,
    effective_end_timestamp: 'The start of the next version; null when current',
    is_current: 'True for the last version',
    change_sequence: 'Counts from 1 the versions that start in the same microsecond, in order of arrival',
  };
}

export function expandScd2(domain: Domain, { name, sql, header }: Model<Scd2Header>): Model[] {
  const { history: block, ...common } = header;
  const parsed = historyBlock.safeParse(block);
  if (!parsed.success) throw new PermanentError(`The history of ${name} is wrong:\n${z.prettifyError(parsed.error)}`);
  const history = parsed.data;
  const heldName = `${name}_late`;

  const heldHeader = checkHeader(heldName, {
    description: `Updates that ${name} leaves out because they came late, until they are replayed.`,
    kind: 'incremental',
    grain: ['_arrival', '_source_row'],
    by: history.key,
    follows: [history.updates],
    touches: { [REJECT_DECISIONS.name]: touchedByDecisionsSql(history) },
    rejects: history.source,
  });
  const versionsHeader = checkHeader(name, {
    ...common,
    kind: 'incremental',
    by: history.key,
    follows: [history.updates, heldName],
    columns: { ...versionNotes(history), ...common.columns },
    audits: { history_is_unbroken: unbrokenHistorySql(history), ...common.audits },
  });
  return [
    sqlModel(domain, heldName, heldHeader, heldUpdatesSql(history, sql)),
    sqlModel(domain, name, versionsHeader, versionsSql(history, sql, heldName)),
  ];
}
