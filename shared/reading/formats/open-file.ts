import { RefusedFileError } from '../../base/errors.js';
import { contentOf, firstBytes, take } from '../input/bytes.js';
import { checkLimit } from '../input/limits.js';
import { chooseEncoding, refuseBinary, utf8Of, type TextForm } from '../input/text.js';
import { ZIP_SIGNATURE } from '../input/zip.js';
import { csvCandidates, csvHeaderLines, firstLinesOf } from './csv-headers.js';
import {
  MAPPED_SEARCH_LINES,
  linesNeeded,
  type Candidate,
  type HeaderLine,
  type JsonForm,
  type OpenedFile,
  type ReadContext,
} from './format.js';
import { jsonCandidates, jsonShape, nestedKeys } from './json.js';
import { parquetCandidate } from './parquet.js';

export const SAMPLE_BYTES = 64 * 1024;
/** Lines past the last possible header, which show how wide the rows are. */
const SPARE_LINES = 10;
const CHECKED_LINES = 60;
const BYTES_PER_DEEP_LINE = 512;
const SIGNATURES = { gzip: '1f8b', zip: ZIP_SIGNATURE, parquet: '50415231', oldOffice: 'd0cf11e0' };

type Context = Omit<ReadContext, 'size'>;

const EMPTY: OpenedFile = { firstLines: () => [''], candidates: async () => [], tables: async () => [] };

/** The start of the text: enough lines to find the header in, if they come within reach of the row limit. */
async function textSample({ file, limits }: Context, form: TextForm, lines: number): Promise<string> {
  const short = await take(utf8Of(file, form, limits), SAMPLE_BYTES);
  const text = short.toString();
  refuseBinary(text);
  const wanted = lines + SPARE_LINES;
  if (short.length < SAMPLE_BYTES || text.trim().split(/[\r\n]+/, wanted).length === wanted) return text;
  const bytes = SAMPLE_BYTES + Math.max(2 * limits.maxRowBytes, Math.min(lines * BYTES_PER_DEEP_LINE, 2 ** 26));
  return (await take(utf8Of(file, form, limits), bytes)).toString();
}

async function isBlankText({ file, limits }: Context, form: TextForm): Promise<boolean> {
  for await (const chunk of utf8Of(file, form, limits)) if (chunk.toString().trim() !== '') return false;
  return true;
}

function lineOf({ header, form }: Candidate, preamble: () => string[]): HeaderLine {
  return { header, form: () => form, preamble };
}

function openJson(context: Context, form: JsonForm, firstLines: () => string[]): OpenedFile {
  return {
    tablesBy: 'records',
    firstLines,
    async candidates(suffices) {
      const candidates = await jsonCandidates(context, form, suffices);
      return candidates ? [candidates] : [];
    },
    async tables({ records, names, namesPaths }, suffices) {
      const accepts = (header: string[]): boolean => suffices(lineOf({ header, form }, firstLines));
      const flat = records === undefined ? await jsonCandidates(context, form, accepts) : [];
      if (!flat) return [];
      const lines = flat.map((candidate) => lineOf(candidate, firstLines));
      // Without `records`, a mapping may still name a nested value by its path.
      if (records !== undefined || (namesPaths && !lines.some(suffices))) {
        const nested = { ...form, records: records ?? '' };
        const header = await nestedKeys({ ...context, names }, nested, accepts);
        if (header === null) return `The JSON has nothing at "${records}", the mapping's records.`;
        if (header === undefined) return [];
        lines.push(lineOf({ header, form: nested }, firstLines));
      }
      return [{ name: records ?? '', lines }];
    },
  };
}

async function openWorkbook({ file, limits }: Context): Promise<OpenedFile> {
  return (await import('./workbook.js')).openWorkbook(file, limits);
}

async function openText(context: Context, gzip: boolean, encoding: string | undefined): Promise<OpenedFile> {
  const { file, limits } = context;
  const head = await take(contentOf(file, gzip, limits), SAMPLE_BYTES);
  const form = { gzip, encoding: chooseEncoding(head, encoding) };
  const sample = await textSample(context, form, MAPPED_SEARCH_LINES);
  if (sample.trim() === '' && (await isBlankText(context, form))) return EMPTY;
  let first: string[] | undefined;
  const firstLines = (): string[] => (first ??= [firstLinesOf(sample)]);

  const shape = jsonShape(sample, limits);
  if (shape) return openJson(context, { format: 'json', ...form, shape }, firstLines);
  if (/^\s*(?:\/[/*]|```).*\s+[[{]\s*[{"]/.test(sample))
    throw new RefusedFileError('The JSON has a comment or other text above it. Remove that line.');
  if (/^\s*<(?:\?xml|!doctype|!--|(?:\w+:)?workbook|html|head|body|meta|style|div|table|h\d)/i.test(sample))
    return openWorkbook(context);
  for (const line of sample.split(/[\r\n]+/, CHECKED_LINES)) checkLimit(limits, 'maxRowBytes', line.length);
  return {
    firstLines,
    candidates: async () => [csvCandidates(sample, form)],
    async tables(rules) {
      const lines = linesNeeded(rules);
      const text = lines > MAPPED_SEARCH_LINES ? await textSample(context, form, lines) : sample;
      return [{ name: '', lines: csvHeaderLines(text, form, rules) }];
    },
  };
}

async function openParquet(context: Context): Promise<OpenedFile> {
  const candidate = await parquetCandidate(context);
  const firstLines = (): string[] => [candidate.header.join(',')];
  return {
    firstLines,
    candidates: async () => [[candidate]],
    tables: async () => [{ name: '', lines: [lineOf(candidate, firstLines)] }],
  };
}

/** The format is told by the bytes, never by the file's name. `encoding` is a mapping's. */
export async function openFile(context: Context, encoding?: string): Promise<OpenedFile> {
  const start = (await firstBytes(context.file, 4)).toString('hex');
  if (start === SIGNATURES.oldOffice)
    throw new RefusedFileError('The file is an xls workbook, or one with a password. Save it as plain xlsx or CSV.');
  if (start === SIGNATURES.parquet) return openParquet(context);
  if (start !== SIGNATURES.zip) return openText(context, start.startsWith(SIGNATURES.gzip), encoding);
  return openWorkbook(context);
}
