import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RefusedFileError } from '../base/errors.js';
import { BRONZE_PARTITION } from '../catalog/sources/bronze.js';
import type { Source, SourceColumn } from '../catalog/sources/source.js';
import { scanSql } from '../lake/delta/scan.js';
import { Database } from '../lake/sql/database.js';
import type { Session } from '../lake/sql/session.js';
import { identifiers } from '../lake/sql/text.js';
import type { Row } from '../lake/sql/values.js';
import { FolderStorage } from '../lake/storage/folder-storage.js';
import { UnrecognisedFileError, type RecognitionContext } from './choose-source.js';
import type { Conventions } from './conventions.js';
import { draftMapping, type DraftMapping } from './draft-mapping.js';
import type { Form } from './formats/format.js';
import type { InputFile } from './input/types.js';
import { readFiles } from './read-into-bronze.js';
import { recognise, type Recognition } from './recognise.js';
import { typedRowsSql } from './typed-rows.js';

const REJECTS_SHOWN = 5;

/** How a file would be read for one source. */
export interface SourceInspection extends Recognition {
  rows: number;
  columns: (Pick<SourceColumn, 'name' | 'type'> & { headers: string[]; unreadable: number })[];
  unknownColumns: string[];
  conventions: Conventions;
  firstRows: Row[];
  /** By the source's contract. A domain's own rules may reject more. */
  rejectedRows: number;
  firstRejects: { row: number; reason: string; detail: string }[];
}

export type Inspection = { file: string } & (
  | { status: 'empty' }
  | { status: 'readable'; sources: SourceInspection[] }
  | { status: 'refused'; reason: string; form?: Form; header?: string[]; mapping?: DraftMapping }
);

export interface InspectOptions extends RecognitionContext {
  /** How many typed rows to show. */
  rows: number;
}

async function inspectSource(
  session: Session,
  file: InputFile,
  recognition: Recognition,
  options: InspectOptions,
): Promise<SourceInspection> {
  const source = options.sources.find(({ name }) => name === recognition.source) as Source;
  const root = `bronze/${source.name}`;
  const files = [{ file, recognition, arrival: 1 }];
  const { bronze, loads } = await readFiles(session, {
    source,
    root,
    settings: options.settings,
    ingestedAt: new Date().toISOString(),
    files,
  });
  const [outcome] = bronze.outcomes;
  if (outcome?.status !== 'loaded') throw new RefusedFileError(outcome?.reason);

  const typed = await typedRowsSql(
    session,
    source,
    await scanSql(session, { ...bronze, root, partitionBy: [BRONZE_PARTITION] }),
  );
  const rejects = await session.rows<{ row: number; reason: string; detail: string; total: number }>(
    `select _source_row as row, _reject_reason as reason, _reject_detail as detail, count(*) over () as total
     from (${typed}) where _reject_reason is not null order by _source_row limit ${REJECTS_SHOWN}`,
  );
  const names = identifiers(source.columns.map(({ name }) => name));
  return {
    ...recognition,
    rows: outcome.rows,
    columns: source.columns.map(({ name, type }) => ({
      name,
      type,
      headers: [...(loads[0]?.layout.matched.get(name) ?? [])],
      unreadable: outcome.unreadable[name] ?? 0,
    })),
    unknownColumns: outcome.unknownColumns,
    conventions: loads[0]?.settle().conventions ?? {},
    firstRows: await session.rows(
      `select ${names} from (${typed}) where _source_row <= ${options.rows} order by _source_row`,
    ),
    rejectedRows: rejects[0]?.total ?? 0,
    firstRejects: rejects.map(({ row, reason, detail }) => ({ row, reason, detail })),
  };
}

async function inspectIn(session: Session, file: InputFile, options: InspectOptions): Promise<Inspection> {
  let form: Form | undefined;
  try {
    const sources: SourceInspection[] = [];
    for (const recognition of await recognise(session, file, options)) {
      form = recognition.form;
      sources.push(await inspectSource(session, file, recognition, options));
    }
    return sources.length > 0 ? { file: file.name, status: 'readable', sources } : { file: file.name, status: 'empty' };
  } catch (error) {
    if (!(error instanceof RefusedFileError)) throw error;
    const refusal = { file: file.name, status: 'refused', reason: error.message, form } as const;
    if (!(error instanceof UnrecognisedFileError)) return refusal;
    return { ...refusal, ...error.candidate, mapping: draftMapping(file.name, error.candidate.header, error.nearest) };
  }
}

/** Reads the whole file as a run would, but into a temporary folder, so that what it shows cannot differ. */
export async function inspectFile(file: InputFile, options: InspectOptions): Promise<Inspection> {
  const folder = await mkdtemp(join(tmpdir(), 'freightlake-inspect-'));
  try {
    const database = await Database.open(new FolderStorage(folder));
    return await database.withSession((session) => inspectIn(session, file, options)).finally(() => database.close());
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
