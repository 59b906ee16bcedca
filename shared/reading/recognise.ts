import { groupBy } from '../base/batches.js';
import { RefusedFileError } from '../base/errors.js';
import type { Mode } from '../catalog/settings/reading.js';
import type { Session } from '../lake/sql/session.js';
import { SourceChooser, sourceOfFolder, type ChosenBy, type RecognitionContext } from './choose-source.js';
import { chooseTables, type TableReading } from './choose-table.js';
import type { Form, OpenedFile, ReadContext } from './formats/format.js';
import { SAMPLE_BYTES, openFile } from './formats/open-file.js';
import { inMemory } from './input/bytes.js';
import { checkLimit } from './input/limits.js';
import type { InputFile } from './input/types.js';
import { builtInMappings, ownMappings, takesContent, type Numbered } from './mapping/applicable.js';

export { sourceOfRecord } from './choose-source.js';

/** How one file is read for one source. Plain data, so it can travel to another machine. */
export interface Recognition extends TableReading {
  source: string;
  chosenBy: ChosenBy;
  /** From the hint, else the mapping. Absent for `merge`. */
  mode?: Mode;
  /** Further tables of the file that feed the source, each under rules of its own. */
  more?: TableReading[];
  /** Sheets of a workbook that fit no source. */
  skippedSheets?: string[];
  /** Why one of the file's mappings found nothing to read. */
  absences?: string[];
}

type Context = RecognitionContext & { fileName: string };

/** Sheets that are read alike are read one after the other. */
function joined(tables: readonly { form: Form }[]): Form {
  const sheets = tables.flatMap(({ form }) => (form.format === 'xlsx' ? form.sheets : []));
  return sheets.length > 0 || !tables[0] ? { format: 'xlsx', sheets } : tables[0].form;
}

function sheetNames(tables: readonly { form: Form }[]): string[] {
  return tables.flatMap(({ form }) => (form.format === 'xlsx' ? form.sheets.map(({ name }) => name) : []));
}

function withSkipped(recognitions: Recognition[], sheets: readonly string[]): Recognition[] {
  const read = sheetNames(recognitions.flatMap((each) => [each, ...(each.more ?? [])]));
  const skippedSheets = [...new Set(sheets)].filter((name) => !read.includes(name));
  return recognitions.map((each) => (skippedSheets.length > 0 ? { ...each, skippedSheets } : each));
}

async function unmapped(opened: OpenedFile, context: Context): Promise<Recognition[]> {
  const chooser = new SourceChooser(context.fileName, context);
  const tables = await opened.candidates((keys) => chooser.accepts(keys));
  if (tables.length === 0) return [];
  const choices = chooser.choose(tables);
  for (const { header } of choices) checkLimit(context.settings.limits, 'maxColumns', header.length);
  const recognitions = [...groupBy(choices, ({ source }) => source)].map(([source, alike]): Recognition => {
    const { chosenBy = 'header', mode } = alike.at(-1) ?? {};
    return { source, chosenBy, form: joined(alike), ...(mode && { mode }) };
  });
  return withSkipped(
    recognitions,
    tables.flatMap((table) => (Array.isArray(table) ? sheetNames(table) : [])),
  );
}

async function mapped(
  session: Session,
  opened: OpenedFile,
  applying: readonly Numbered[],
  context: Context,
): Promise<Recognition[]> {
  const chosenBy = context.hints.forcedSource === undefined ? 'mapping' : 'flag';
  const recognitions: Recognition[] = [];
  const [skipped, absences]: [string[], string[]] = [[], []];
  for (const [name, mappings] of groupBy(applying, ({ mapping }) => mapping.source)) {
    const source = context.sources.find((each) => each.name === name);
    if (!source) continue;
    const { tables, ...rest } = await chooseTables(session, opened, source, mappings, context);
    for (const { header } of tables) checkLimit(context.settings.limits, 'maxColumns', header.length);
    // An API leaves out a list that is empty, but a missing sheet is a mistake.
    if (opened.tablesBy === 'sheet' && tables.length === 0 && rest.absences[0])
      throw new RefusedFileError(rest.absences[0]);
    skipped.push(...rest.skippedSheets);
    absences.push(...rest.absences);
    const [first, ...more] = [...groupBy(tables, ({ likeness }) => likeness).values()].map((alike): TableReading => ({
      form: joined(alike),
      mappings: alike[0]?.mappings,
      stated: alike[0]?.stated,
    }));
    if (first)
      recognitions.push({
        source: name,
        chosenBy,
        ...first,
        mode: tables[0]?.mode,
        more: more.length > 0 ? more : undefined,
      });
  }
  if (absences.length > 0 && !recognitions[0]) throw new RefusedFileError(absences.join(' '));
  if (absences.length > 0 && recognitions[0]) recognitions[0].absences = absences;
  return withSkipped(recognitions, skipped);
}

/** A mapping's encoding holds only if the file, so read, has what the mapping says it contains. */
async function openUnder(reading: Omit<ReadContext, 'size'>, mappings: readonly Numbered[]): Promise<OpenedFile> {
  for (const { mapping } of mappings.toReversed()) {
    const opened = mapping.encoding === undefined ? undefined : await openFile(reading, mapping.encoding);
    if (opened && takesContent(mapping, opened.firstLines)) return opened;
  }
  return openFile(reading);
}

/** One entry for each source that the file feeds, and none for an empty file. Throws RefusedFileError. */
export async function recognise(session: Session, file: InputFile, given: RecognitionContext): Promise<Recognition[]> {
  const { sources, settings, hints } = given;
  const context = { ...given, fileName: file.name };
  if (file.size === 0) return [];
  checkLimit(settings.limits, 'maxFileBytes', file.size);
  const isFor = (source: string | undefined, { mapping }: Numbered): boolean =>
    (source ?? mapping.source) === mapping.source;
  const byName = ownMappings(file.name, settings).filter((each) => isFor(hints.forcedSource, each));
  const held = file.size <= SAMPLE_BYTES ? await inMemory(file) : file;
  const opened = await openUnder({ session, limits: settings.limits, file: held }, byName);
  const takes = ({ mapping }: Numbered): boolean => takesContent(mapping, opened.firstLines);
  const own = byName.filter(takes);
  if (own.length > 0) return mapped(session, opened, own, context);

  const meantFor = hints.forcedSource ?? sourceOfFolder(hints.folder, sources);
  const builtIn = builtInMappings(file.name, sources, settings).find((each) => isFor(meantFor, each) && takes(each));
  if (builtIn) {
    return mapped(session, opened, [builtIn], context).catch((error: unknown) => {
      if (error instanceof RefusedFileError)
        error.message = `It starts like a file that a built-in mapping for ${builtIn.mapping.source} reads, but goes on otherwise. ${error.message}`;
      throw error;
    });
  }
  try {
    return await unmapped(opened, context);
  } catch (error) {
    for (const { number, mapping } of error instanceof RefusedFileError ? byName : [])
      (error as Error).message +=
        ` The file's first 200 lines do not match ${mapping.contains}, the contains of mappings[${number}].`;
    throw error;
  }
}
