import { sum } from '../../base/batches.js';
import { RefusedFileError } from '../../base/errors.js';
import { BRONZE_PARTITION } from '../../catalog/sources/bronze.js';
import { headersOf, type ColumnForm } from '../../catalog/sources/mapping.js';
import type { Source, SourceColumn } from '../../catalog/sources/source.js';
import { scanSql } from '../../lake/delta/scan.js';
import type { Session } from '../../lake/sql/session.js';
import { identifiers } from '../../lake/sql/text.js';
import type { Row } from '../../lake/sql/values.js';
import { UnrecognisedFileError, type RecognitionContext } from '../choose-source.js';
import type { Conventions } from '../conventions.js';
import type { Form } from '../formats/format.js';
import type { InputFile } from '../input/types.js';
import { readFiles } from '../read-into-bronze.js';
import { recognise, type Recognition } from '../recognise.js';
import { typedRowsSql } from '../typed-rows.js';

const REJECTS_SHOWN = 5;

/** How a file would be read for one source. */
export interface SourceInspection extends Recognition {
  /** Received: loaded + filtered + combined + rejected. */
  rows: number;
  loadedRows: number;
  filteredRows: number;
  combinedRows: number;
  columns: (Pick<SourceColumn, 'name' | 'type'> & {
    headers: string[];
    /** From a header, or by a mapping in some other way. */
    isFilled: boolean;
    unreadable: number;
  })[];
  unknownColumns: string[];
  conventions: Conventions;
  /** As a run would give them. */
  warnings: string[];
  firstRows: Row[];
  /** By the source's contract. A domain's own rules may reject more. */
  rejectedRows: number;
  /** How many rows each reason rejects. */
  rejectedFor: Record<string, number>;
  firstRejects: { row: number; reason: string; detail: string }[];
}

/** What a run would make of a file. */
export type Preview =
  | { status: 'empty' }
  | { status: 'readable'; sources: SourceInspection[] }
  | { status: 'refused'; reason: string; form?: Form; header?: string[] };

export interface PreviewOptions extends RecognitionContext {
  /** How many typed rows to show. */
  rows: number;
}

const isComputed = (form: ColumnForm | undefined): boolean => !!form && headersOf(form).length === 0;

async function inspectSource(
  session: Session,
  file: InputFile,
  recognition: Recognition,
  options: PreviewOptions,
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
  const fates = await session.rows<{ fate: string; total: number }>(
    `select coalesce(_left_out, _reject_reason, 'loaded') as fate, count(*) as total from (${typed}) group by 1 order by 1`,
  );
  const {
    loaded = 0,
    filtered = 0,
    combined = 0,
    ...rejectedFor
  } = Object.fromEntries(fates.map(({ fate, total }) => [fate, total]));
  const rejectedRows = sum(Object.values(rejectedFor));
  const names = identifiers(source.columns.map(({ name }) => name));
  return {
    ...recognition,
    rows: outcome.rows,
    loadedRows: loaded,
    filteredRows: filtered,
    combinedRows: combined,
    columns: source.columns.map(({ name, type }) => ({
      name,
      type,
      headers: [...(loads[0]?.layout.matched.get(name) ?? [])],
      isFilled: loads.some(({ layout, rules }) => layout.matched.has(name) || isComputed(rules.columns[name])),
      unreadable: outcome.unreadable[name] ?? 0,
    })),
    unknownColumns: outcome.unknownColumns,
    warnings: outcome.warnings ?? [],
    conventions: loads[0]?.settle().conventions ?? {},
    firstRows: await session.rows(
      `select ${names} from (${typed}) where _left_out is null and _reject_reason is null order by _source_row limit ${options.rows}`,
    ),
    rejectedRows,
    rejectedFor,
    firstRejects:
      rejectedRows === 0
        ? []
        : await session.rows(
            `select _source_row as row, _reject_reason as reason, _reject_detail as detail
       from (${typed}) where _reject_reason is not null order by _source_row limit ${REJECTS_SHOWN}`,
          ),
  };
}

/** Reads the whole file as a run would, into the session's storage, so that what it shows cannot differ. */
export async function previewFile(session: Session, file: InputFile, options: PreviewOptions): Promise<Preview> {
  let form: Form | undefined;
  try {
    const sources: SourceInspection[] = [];
    for (const recognition of await recognise(session, file, options)) {
      form = recognition.form;
      sources.push(await inspectSource(session, file, recognition, options));
    }
    return sources.length > 0 ? { status: 'readable', sources } : { status: 'empty' };
  } catch (error) {
    if (!(error instanceof RefusedFileError)) throw error;
    return {
      status: 'refused',
      reason: error.message,
      form,
      ...(error instanceof UnrecognisedFileError && error.candidate),
    };
  }
}
