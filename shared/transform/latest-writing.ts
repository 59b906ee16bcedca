import { addedColumns } from '../catalog/models/keying.js';
import { ROW_ID } from '../catalog/sources/bronze.js';
import { rowCount, scanSql } from '../lake/delta/scan.js';
import type { DataFile, FileSet } from '../lake/delta/types.js';
import { writeDataFiles } from '../lake/delta/write-files.js';
import type { Session } from '../lake/sql/session.js';
import { identifier } from '../lake/sql/text.js';
import { audit } from '../steps/audits.js';
import type { Written } from '../steps/publish.js';
import type { Binding, Bindings } from '../steps/relations.js';
import { bindOtherInputs, bindSourceRows } from '../steps/source-rows.js';
import { stagedSql } from '../steps/staging.js';
import { remainingSql, type Departures } from './contest/listing.js';
import { setAsideFiles } from './contest/set-aside.js';
import type { Subject } from './contest/subject.js';
import { hasFullDays } from './file-periods.js';

/** Some of a wave's rows, on their way into the table's files. */
export interface Writing {
  inputs: Bindings;
  /** Bronze rows. They go in as they are, but for those that are set aside or were in a contest. */
  offered: Binding;
  setAside: DataFile[];
  members?: string;
  /** Staged files of the rows that contests let in, and a condition for this unit's share of them. */
  entering: string[];
  share: string;
  /** Stored files to write again, without the rows that leave. */
  rewrite: FileSet;
  departures: Departures;
  /** At most how many partitions the new rows fall in. */
  partitions: number;
  hasFullDays: boolean;
}

export async function writeRows(session: Session, subject: Subject, unit: Writing): Promise<Written> {
  const { engine, model } = subject;
  const { rewrite, entering, members } = unit;
  const { days } = model.header;
  await bindOtherInputs(engine, session, model, unit.inputs);
  await bindSourceRows(engine, session, model, unit.offered, 'valid');
  await session.defineView('rewritten', await remainingSql(session, rewrite, unit.departures));
  await session.defineTable(
    'withheld',
    `select ${ROW_ID} from (${await scanSql(session, setAsideFiles(model.name, unit.setAside))})
     ${members ? `union all select ${ROW_ID} from (${await stagedSql(session, [members])}) where was = 'new'` : ''}`,
  );
  const added = addedColumns(subject.keying).map(({ name }) => name);
  const outputs = rewrite.columns.map(({ name, type }) =>
    added.includes(name) ? `${name === '_rank' ? '1' : 'null'}::${type} as ${name}` : identifier(name),
  );
  const parts = [
    unit.offered.files.length > 0 &&
      `select ${outputs.join(', ')} from (${model.sql}) anti join withheld using (${ROW_ID})`,
    entering.length > 0 && `${await stagedSql(session, entering)} where ${unit.share}`,
    'from rewritten',
  ];
  const { columns, files } = await writeDataFiles(session, {
    root: rewrite.root,
    partitionBy: rewrite.partitionBy,
    columns: rewrite.columns,
    indexed: engine.catalog.indexedColumns(model),
    splitBy: days && (unit.hasFullDays || hasFullDays(rewrite.files, days)) ? days : undefined,
    expectedPartitions: Math.max(unit.partitions, rewrite.partitionBy.length > 0 ? rewrite.files.length : 0),
    sql: parts.filter(Boolean).join(' union all '),
  });
  const written = await scanSql(session, subject.table(columns, files));
  const isMixed = rewrite.files.length > 0;
  await session.defineView('this', isMixed ? `from (${written}) anti join rewritten using (${ROW_ID})` : written);
  const rows = isMixed ? await session.count('this') : rowCount(files);
  return { columns, files, rows, ...(await audit(session, model)) };
}
