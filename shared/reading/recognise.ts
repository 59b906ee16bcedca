import { RefusedFileError } from '../base/errors.js';
import type { Mode } from '../catalog/settings/reading.js';
import type { Session } from '../lake/sql/session.js';
import { SourceChooser, type Choice, type ChosenBy, type RecognitionContext } from './choose-source.js';
import { csvCandidates } from './formats/csv.js';
import type { Candidate, Form, ReadContext } from './formats/format.js';
import { jsonCandidates, jsonShape } from './formats/json.js';
import { parquetCandidate } from './formats/parquet.js';
import { contentOf, firstBytes, inMemory, take } from './input/bytes.js';
import { checkLimit } from './input/limits.js';
import { detectEncoding, refuseBinary, refuseOtherCodePage, utf8Of, type TextForm } from './input/text.js';
import type { InputFile } from './input/types.js';

export { sourceOfRecord } from './choose-source.js';

/** How one file is read for one source. Plain data, so it can travel to another machine. */
export interface Recognition {
  source: string;
  chosenBy: ChosenBy;
  form: Form;
  /** From the hint, else the mapping. Absent for `merge`. */
  mode?: Mode;
  /** Sheets of a workbook that fit no source. */
  skippedSheets?: string[];
}

const SAMPLE_BYTES = 64 * 1024;
const SAMPLE_LINES = 60;
const SIGNATURES = { gzip: '1f8b', zip: '504b0304', parquet: '50415231', oldOffice: 'd0cf11e0' };

type Context = Omit<ReadContext, 'size'>;

/** The start of the text: enough lines to find the header in, if they come within reach of the row limit. */
async function textSample({ file, limits }: Context, form: TextForm): Promise<string> {
  const short = await take(utf8Of(file, form, limits), SAMPLE_BYTES);
  const text = short.toString();
  refuseBinary(text);
  if (short.length < SAMPLE_BYTES || text.trim().split(/[\r\n]+/, SAMPLE_LINES).length === SAMPLE_LINES) return text;
  return (await take(utf8Of(file, form, limits), SAMPLE_BYTES + 2 * limits.maxRowBytes)).toString();
}

async function isBlankText({ file, limits }: Context, form: TextForm): Promise<boolean> {
  for await (const chunk of utf8Of(file, form, limits)) if (chunk.toString().trim() !== '') return false;
  return true;
}

async function textTables(context: Context, gzip: boolean, chooser: SourceChooser): Promise<Iterable<Candidate>[]> {
  const { file, limits } = context;
  const head = await take(contentOf(file, gzip, limits), SAMPLE_BYTES);
  const form = { gzip, encoding: detectEncoding(head) };
  const sample = await textSample(context, form);
  if (form.encoding === 'windows-1252') refuseOtherCodePage(head);
  if (sample.trim() === '' && (await isBlankText(context, form))) return [];

  const shape = jsonShape(sample, limits);
  if (shape) {
    const candidates = await jsonCandidates(context, { ...form, shape }, (keys) => chooser.accepts(keys));
    return candidates ? [candidates] : [];
  }
  if (/^\s*(?:\/[/*]|```).*\s+[[{]\s*[{"]/.test(sample))
    throw new RefusedFileError('The JSON has a comment or other text above it. Remove that line.');
  for (const line of sample.split(/[\r\n]+/, SAMPLE_LINES)) checkLimit(limits, 'maxRowBytes', line.length);
  return [csvCandidates(sample, form)];
}

/** The format is told by the bytes, never by the file's name. */
async function tablesOf(context: Context, chooser: SourceChooser): Promise<Iterable<Candidate>[]> {
  const start = (await firstBytes(context.file, 4)).toString('hex');
  if (start === SIGNATURES.oldOffice)
    throw new RefusedFileError('The file is an xls workbook, or one with a password. Save it as plain xlsx or CSV.');
  if (start === SIGNATURES.parquet) return [[await parquetCandidate(context)]];
  if (start !== SIGNATURES.zip) return textTables(context, start.startsWith(SIGNATURES.gzip), chooser);

  const { sheetCandidates } = await import('./formats/workbook.js');
  const sheets: Candidate[][] = [];
  for await (const candidates of sheetCandidates(context.file, context.limits)) sheets.push(candidates);
  return sheets;
}

/** Sheets that feed one source are read one after the other. */
function joinSheets(choices: readonly Choice[]): Recognition[] {
  const bySource = new Map<string, Recognition>();
  for (const { source, chosenBy, form, mode } of choices) {
    const earlier = bySource.get(source)?.form;
    const sheets = earlier?.format === 'xlsx' && form.format === 'xlsx' && [...earlier.sheets, ...form.sheets];
    bySource.set(source, { source, chosenBy, form: sheets ? { format: 'xlsx', sheets } : form, ...(mode && { mode }) });
  }
  return [...bySource.values()];
}

function sheetNames(tables: readonly { form: Form }[]): string[] {
  return tables.flatMap(({ form }) => (form.format === 'xlsx' ? form.sheets.map(({ name }) => name) : []));
}

/** One entry for each source that the file feeds, and none for an empty file. Throws RefusedFileError. */
export async function recognise(
  session: Session,
  file: InputFile,
  context: RecognitionContext,
): Promise<Recognition[]> {
  const { limits } = context.settings;
  if (file.size === 0) return [];
  checkLimit(limits, 'maxFileBytes', file.size);
  const chooser = new SourceChooser(file.name, context);
  const tables = await tablesOf(
    { session, limits, file: file.size <= SAMPLE_BYTES ? await inMemory(file) : file },
    chooser,
  );
  if (tables.length === 0) return [];
  const choices = chooser.choose(tables);
  for (const { header } of choices) checkLimit(limits, 'maxColumns', header.length);
  const read = sheetNames(choices);
  const sheets = tables.flatMap((table) => (Array.isArray(table) ? sheetNames(table) : []));
  const skippedSheets = [...new Set(sheets)].filter((name) => !read.includes(name));
  return joinSheets(choices).map((each) => (skippedSheets.length > 0 ? { ...each, skippedSheets } : each));
}
