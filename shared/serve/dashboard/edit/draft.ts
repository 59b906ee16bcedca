import { RefusedFileError } from '../../../base/errors.js';
import type { Engine } from '../../../catalog/engine.js';
import { matchesGlob } from '../../../catalog/settings/reading.js';
import { headersOf, type ColumnForm } from '../../../catalog/sources/mapping.js';
import { unitsLike } from '../../../catalog/sources/units.js';
import { readVocabularies } from '../../../catalog/sources/vocabulary.js';
import { draftMapping } from '../../../reading/inspect/draft-mapping.js';
import type { Guess } from '../../../reading/inspect/guess.js';
import { inspectUnder } from '../../../reading/inspect/inspect.js';
import { patternFor } from '../../../reading/inspect/place.js';
import type { SourceInspection } from '../../../reading/inspect/preview.js';
import { sampleTables } from '../../../reading/inspect/sample.js';
import type { SampleTable } from '../../../reading/inspect/table.js';
import { mappingsAt, ownMappings } from '../../../reading/mapping/applicable.js';
import type { ColumnChoice, DraftRequest, EditedMapping, ImportDraft } from '../layout/edit-protocol.js';
import { ROWS_SHOWN, tryImport } from './forecast.js';
import type { Upload } from './uploads.js';

const MOST_MEANINGS = 60;

interface Start {
  mapping?: EditedMapping;
  guesses?: Guess[];
  isKnown?: boolean;
}

const nameOf = ({ place }: SampleTable): string => place.sheet ?? place.records ?? '';

async function tablesOf({ lake, settings }: Engine, upload: Upload): Promise<SampleTable[]> {
  const { file } = upload;
  const { encoding } = ownMappings(file.name, settings).findLast(({ mapping }) => mapping.encoding)?.mapping ?? {};
  upload.tables ??= await lake.database
    .withSession((session) => sampleTables({ session, file, limits: settings.limits }, encoding))
    .catch((error: unknown) => {
      if (error instanceof RefusedFileError) return [];
      throw error;
    });
  return upload.tables;
}

/** A mapping that someone has saved is never drafted over. */
async function firstDraft(engine: Engine, { file }: Upload): Promise<Start> {
  const inspection = await inspectUnder(engine, file, { rows: 0 });
  if (inspection.members) return { isKnown: true };
  const [read] = inspection.status === 'readable' ? inspection.sources : [];
  const used = read && mappingsAt(read.mappings ?? [], engine.catalog.source(read.source), engine.settings).at(-1);
  const files = patternFor(file.name);
  if (used) return { mapping: engine.settings.mappings.includes(used) ? used : { ...used, files }, isKnown: true };
  const meant = ownMappings(file.name, engine.settings).findLast(({ mapping }) => mapping.contains === undefined);
  if (meant) return { mapping: meant.mapping };
  if (inspection.mapping) return { mapping: inspection.mapping, guesses: inspection.draft?.guesses };
  return { mapping: read && { files, source: read.source }, isKnown: true };
}

function redraft({ catalog, settings }: Engine, { file, tables = [] }: Upload, { source, table }: DraftRequest): Start {
  const drafted = draftMapping({
    fileName: file.name,
    tables: tables.filter((each) => nameOf(each) === (table ?? nameOf(each))),
    sources: source === undefined ? catalog.sources : [catalog.sourceInUse(source)],
    vocabularies: readVocabularies(catalog.domainsInUse),
    settings,
  });
  return drafted ?? {};
}

function tableOf(tables: SampleTable[], mapping?: EditedMapping, read?: SourceInspection): SampleTable | undefined {
  const sheet = read?.form.format === 'xlsx' ? read.form.sheets[0]?.name : undefined;
  const isNamed = ({ place }: SampleTable): boolean =>
    place.sheet === undefined
      ? (place.records ?? '') === (mapping?.records ?? '')
      : place.sheet === sheet || (mapping?.sheet !== undefined && matchesGlob(mapping.sheet, place.sheet));
  const table = tables.find(isNamed) ?? tables[0];
  if (!table || read?.form.format !== 'csv' || table.form.format !== 'csv') return table;
  // The sample knows no mapping, and may have taken another line for the header. Pickers must offer what is read.
  const { header, headerLine, delimiter } = read.form;
  const isSame = headerLine === table.form.headerLine && delimiter === table.form.delimiter;
  return isSame ? table : { ...table, header: header.map((name) => name.trim()), rows: [] };
}

function valuesUnder(header: string | undefined, table: SampleTable | undefined): string[] {
  const at = table?.header.indexOf(header ?? '') ?? -1;
  const values = table?.rows.flatMap((row) => row[at] || []) ?? [];
  return [...new Map(values.map((value) => [value.toLowerCase(), value])).values()].slice(0, MOST_MEANINGS);
}

function columnsOf(
  { catalog }: Engine,
  mapping: EditedMapping,
  table?: SampleTable,
  read?: SourceInspection,
): ColumnChoice[] {
  const source = catalog.sourceInUse(mapping.source);
  const vocabulary = readVocabularies(catalog.domainsInUse)[source.name];
  const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  return source.columns.map(({ name, type, required, unit, aliases = [] }) => {
    const seen = read?.source === source.name ? read.columns.find((each) => each.name === name) : undefined;
    const form = mapping.columns?.[name] as ColumnForm | undefined;
    // A file that is refused shows no matches, though its pickers need them.
    const wanted = form === undefined ? [name, ...aliases] : headersOf(form).map((each) => each.header);
    const header =
      table?.header.find((each) => wanted.includes(each)) ??
      seen?.headers[0]?.trim() ??
      table?.header.find((each) => wanted.map(plain).includes(plain(each)));
    const words = vocabulary?.columns[name];
    const known = words?.closed ? Object.keys(words.values) : undefined;
    return {
      ...{ name, type, header },
      isRequired: Boolean(required),
      units: unit ? unitsLike(unit) : [],
      unreadable: seen?.unreadable ?? 0,
      meanings: known && { known, found: valuesUnder(header, table) },
    };
  });
}

/** All that the import page shows of an upload. It writes nothing. */
export async function draftImport(engine: Engine, upload: Upload, request: DraftRequest): Promise<ImportDraft> {
  const tables = await tablesOf(engine, upload);
  const isFirst = request.source === undefined && request.table === undefined;
  const start: Start = request.mapping
    ? { mapping: request.mapping }
    : isFirst
      ? await firstDraft(engine, upload)
      : redraft(engine, upload, request);
  const { mapping, guesses = [], isKnown = false } = start;
  const { forecast, read } = await tryImport(engine, upload.file, isKnown ? undefined : mapping);
  const table = tableOf(tables, mapping, read);
  return {
    ...{ name: upload.file.name, mapping, isKnown, forecast },
    // The command line's remedies are pickers here.
    doubts: guesses
      .filter(({ strength }) => strength !== 'sure')
      .map(({ path, reason }) => ({ path, reason: reason.replace(/ (For another, inspect|Put its header).*/, '') })),
    filterReason: guesses.find(({ path }) => path === 'where')?.reason,
    sources: engine.catalog.sources.map(({ name, description }) => ({ name, description })),
    tables: tables.map(nameOf),
    table: table && nameOf(table),
    header: table?.header ?? [],
    unused: read?.unknownColumns ?? [],
    firstRecords: table?.rows.slice(0, ROWS_SHOWN) ?? [],
    columns: mapping ? columnsOf(engine, mapping, table, read) : [],
  };
}
