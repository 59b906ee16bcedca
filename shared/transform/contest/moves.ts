import { addedColumns } from '../../catalog/models/keying.js';
import { ROW_ID } from '../../catalog/sources/bronze.js';
import type { FileSet } from '../../lake/delta/types.js';
import type { Session } from '../../lake/sql/session.js';
import { identifier, identifiers, literal, type Column } from '../../lake/sql/text.js';
import { searchFiles } from '../../steps/file-batches.js';
import { addedColumnsSql } from './outcome-sql.js';
import { narrowDown, unaliased, type Subject } from './subject.js';

/* What a contest's outcome changes in the table and its list. A row that stays as it is causes no write. */

/** Defines `relisted`: where each member belongs now, if that is not where it is. */
export async function defineRelisted(session: Session, subject: Subject, columns: readonly Column[]): Promise<void> {
  const { grain, logDuplicates } = subject.model.header;
  const keyText = `concat_ws(', ', ${subject.keyList})`;
  const isLogged = `${logDuplicates} and disposition <> 'deleted'`;
  const texts = columns.map(({ name }) => (name === '_rank' ? 'null' : `${identifier(name)}::varchar`));
  const kept = ['latest', 'first'].includes(subject.keying.shape) ? `to_json([${texts.join(', ')}])::varchar` : 'null';
  await session.defineTable(
    'relisted',
    `with keys as (select ${ROW_ID}, ${subject.keyList} from members),
     kept as (select ${ROW_ID}, ${kept} as _kept from judged semi join (from outcome where is_kept) using (${ROW_ID})),
     belonging as (
       select ${ROW_ID}, _reject_reason, _reject_detail, null::varchar as _kept, disposition from refused
       union all
       select ${ROW_ID}, 'INVALID_FOREIGN_KEY', ${literal(`It updates a key that ${subject.source.name} does not have yet: `)} || ${keyText},
         null, 'waiting'
       from ranked join keys using (${ROW_ID}) where is_waiting
       union all
       select ${ROW_ID}, if(${isLogged}, 'DUPLICATE_DETECTED', null),
         if(${isLogged}, ${literal(`Another row has the same ${grain.join(' and ')}: `)} || ${keyText}, null),
         _kept, coalesce(disposition, 'stored')
       from outcome join keys using (${ROW_ID}) left join kept using (${ROW_ID})
     )
     select belonging.*, was, _reject_reason is distinct from reason_was as is_new_reason, ${subject.keyList}
     from belonging join members using (${ROW_ID})
     where (disposition, _reject_reason, _reject_detail, _kept) is distinct from (was, reason_was, detail_was, kept_was)`,
  );
}

/** Defines `entering`: the rows that the table must hold, and does not hold like that already. */
export async function defineEntering(session: Session, subject: Subject, stored: FileSet): Promise<void> {
  const names = identifiers(stored.columns.map(({ name }) => name));
  const winners =
    addedColumns(subject.keying).length > 0
      ? addedColumnsSql(subject)
      : `select ${ROW_ID} from outcome where disposition is null`;
  await session.defineTable('entering', `select ${names} from judged join (${winners}) using (${ROW_ID})`);
  await session.defineView('staying', `from members semi join entering using (${ROW_ID}) where was = 'stored'`);
  if ((await session.count('staying')) === 0) return;
  const aliases = [...unaliased('_arrival'), ...subject.places, ...subject.keys];
  await searchFiles(subject.engine, session, {
    into: 'as_stored',
    fileSet: { ...stored, files: await narrowDown(session, stored, aliases, 'staying') },
    wantedSql: `select ${ROW_ID} from staying`,
    sql: `select hash(${names}) from searched semi join wanted using (${ROW_ID})`,
  });
  await session.run(`delete from entering where hash(${names}) in (from as_stored)`);
}
