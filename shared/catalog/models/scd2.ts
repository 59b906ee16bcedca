import { validated } from '../../base/faults.js';
import type { Scd2Header } from './header.js';
import { checkHeader, type Model } from './model.js';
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
    effective_end_timestamp: 'The start of the next version, or the time of a deletion; null when current',
    is_current: 'True for the last version, unless the key was deleted',
    ended_by_deletion: 'The key was deleted at effective_end_timestamp',
    change_sequence: 'Counts from 1 the versions that start in the same microsecond, in order of arrival',
  };
}

type Written<M extends Model> = Pick<M, 'name' | 'header' | 'sql'>;

export function expandScd2({ name, sql, header }: Written<Model<Scd2Header>>): Written<Model>[] {
  const { history: block, ...common } = header;
  const history = validated(`The history of ${name}`, historyBlock, block);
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
    { name: heldName, header: heldHeader, sql: heldUpdatesSql(history, sql) },
    { name, header: versionsHeader, sql: versionsSql(history, sql, heldName) },
  ];
}
