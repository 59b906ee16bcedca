import { RefusedFileError } from '../base/errors.js';
import type { FileRules, ReadingSettings } from '../catalog/settings/reading.js';
import type { Source } from '../catalog/sources/source.js';
import type { Session } from '../lake/sql/session.js';
import type { RecognitionContext } from './choose-source.js';
import type { TableReading } from './choose-table.js';
import { FileLoad, type ArrivedFile } from './file-load.js';
import { Figure, type Piece, type RawRecord } from './formats/format.js';
import { remnantRecords } from './formats/remnant.js';
import { mappingsAt, ownMappings, takesContent } from './mapping/applicable.js';
import { statedValues, type StatedValues } from './mapping/stated-values.js';
import type { Recognition } from './recognise.js';
import { SourceMapping, missingColumns } from './source-mapping.js';

/** One table of a file whose original was erased: where its other records lie, and what was known of it. */
export interface Remnant
  extends Pick<TableReading, 'form' | 'stated'>, Pick<FileRules, 'sheet' | 'records' | 'headerRow'> {
  path: string;
  header: string[];
  /** The `contains` that the file was seen to match, and the built-in mappings that read it. */
  contains: string[];
  builtIn: number[];
}

const PIECE = { bytes: 4 * 2 ** 20, rows: 20_000 };

/** Parquet is only ever read in bulk. */
async function bulkRecords(session: Session, piece: Piece): Promise<RawRecord[]> {
  const query = await piece.bulk?.(session.scratchPath());
  if (!query) return [];
  const { keys, figures } = query;
  return (await session.rows<Record<string, string | null>>(query.sql)).map((row) => ({
    keys,
    cells: Object.values(row).map((text, i) => (text !== null && figures.includes(i) ? new Figure(text) : text)),
  }));
}

/** The records of one table, one for each row that bronze numbers. Null stands for one that was erased. */
export async function* recordsOf(
  session: Session,
  { source, settings }: { source: Source; settings: ReadingSettings },
  arrived: ArrivedFile,
  table: TableReading,
): AsyncGenerator<RawRecord | null> {
  if (table.remnant) return yield* remnantRecords(await session.storage.openStream(table.remnant));
  const mapping = await SourceMapping.of(session, source, settings, table.mappings);
  const load = new FileLoad({ arrived, table, mapping, rowsBefore: 0, attempts: 0 }, settings);
  for await (const piece of load.pieces({ session, size: PIECE }))
    yield* table.form.format === 'parquet' ? await bulkRecords(session, piece) : piece.records();
}

export async function describeRemnant(
  session: Session,
  { source, settings }: { source: Source; settings: ReadingSettings },
  { form, stated, mappings = [] }: TableReading,
  kept: Pick<Remnant, 'path' | 'header'>,
): Promise<Remnant> {
  const { sheet, records, headerRow } = (await SourceMapping.of(session, source, settings, mappings)).rules;
  const contains = mappingsAt(mappings, source, settings).flatMap((mapping) => mapping.contains ?? []);
  const builtIn = mappings.map((number) => number - settings.mappings.length).filter((number) => number >= 0);
  return { ...kept, form, stated, sheet, records, headerRow, contains, builtIn };
}

function tableOf({ path, form, stated }: Remnant, mappings?: number[]): TableReading {
  return { form, stated, mappings, remnant: path };
}

/** The preamble is gone, so what was found in it stands. */
function statedNow(mapping: SourceMapping, fileName: string, { stated }: Remnant): StatedValues | undefined {
  const found = Object.entries(stated?.values ?? {}).filter(([column]) => mapping.isStatedAbove(column));
  const values = { ...Object.fromEntries(found), ...statedValues(mapping.rules, fileName, () => [])?.values };
  const timeZone = mapping.rules.zonePattern && stated?.timeZone;
  return Object.keys(values).length > 0 || stated ? { ...stated, values, timeZone } : undefined;
}

/** How today's settings read what is left of a file for one source. Throws RefusedFileError. */
export async function recogniseRemnants(
  session: Session,
  source: Source,
  remnants: readonly Remnant[],
  { fileName, settings, hints }: Omit<RecognitionContext, 'sources'> & { fileName: string },
): Promise<Recognition> {
  const moved = new RefusedFileError(
    'Its original was deleted in an erasure, so it cannot be given another sheet, records or headerRow.',
  );
  const tables: (TableReading & Pick<Recognition, 'mode'>)[] = [];
  for (const remnant of remnants) {
    const { header, contains, builtIn } = remnant;
    const applying = ownMappings(fileName, settings).filter(
      ({ mapping }) =>
        mapping.source === source.name &&
        (contains.includes(mapping.contains ?? '') || takesContent(mapping, () => [header.join(',')])),
    );
    const isFor = ({ sheet, records }: Remnant, { mapping }: (typeof applying)[number]): boolean =>
      (mapping.sheet ?? sheet) === sheet && (mapping.records ?? records) === records;
    if (applying.some((each) => !remnants.some((other) => isFor(other, each)))) throw moved;
    const own = applying.filter((each) => isFor(remnant, each)).map(({ number }) => number);
    const numbers = own.length > 0 ? own : builtIn.map((number) => number + settings.mappings.length);
    const mapping = await SourceMapping.of(session, source, settings, numbers);
    const { rules, matcher, inputs } = mapping;
    const place = ({ sheet, records, headerRow }: Partial<Remnant>): string =>
      JSON.stringify([sheet, records, headerRow]);
    if (place(rules) !== place(remnant)) throw moved;

    const [matches, mode] = [matcher.match(header), hints.mode ?? rules.mode];
    const lacks = [
      ...missingColumns(source, (name) => matches.has(name) || mapping.gives(name), mode, true).map((name) =>
        matcher.describe(name),
      ),
      ...inputs.flatMap(({ pattern }) => (pattern.findIn(header).length > 0 ? [] : `the header "${pattern.written}"`)),
    ];
    if (header.length > 0 && lacks.length > 0) throw new RefusedFileError(`It lacks ${lacks.join(', ')}.`);
    const stated = statedNow(mapping, fileName, remnant);
    tables.push({ ...tableOf(remnant, numbers), stated, mode: mode === 'merge' ? undefined : mode });
  }
  const [first, ...more] = tables;
  if (!first) throw new RefusedFileError('Its original was deleted in an erasure.');
  return { source: source.name, chosenBy: 'mapping', ...first, more: more.length > 0 ? more : undefined };
}
