import { writeFile } from 'node:fs/promises';
import { RefusedFileError } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';
import { literal, pathList } from '../../lake/sql/text.js';
import { checkLimit } from '../input/limits.js';
import { textBlocks, type TextBlock } from '../input/text-blocks.js';
import { utf8Of, type TextForm } from '../input/text.js';
import {
  textOf,
  type BulkQuery,
  type Candidate,
  type JsonForm,
  type Piece,
  type RawRecord,
  type ReadContext,
} from './format.js';
import { NestedRows, recordPath } from './json-nested.js';
import { endOfValue, isJsonObject, JsonValues, parseRecord } from './json-records.js';

const KEY_SAMPLE = { bytes: 256 * 1024, rows: Infinity };
// A document with rows inside it is held in memory, since values that belong to them may follow them.
const MAX_DOCUMENT_BYTES = 128 * 2 ** 20;
const DOCUMENT_STEP = { bytes: 16 * 2 ** 20, rows: Infinity };
const MAX_KEY_ORDERS = 1000;
const RE2_MAX_REPEAT = 999;

/** Undefined where the text is not JSON. */
export function jsonShape(sample: string, limits: Limits): JsonForm['shape'] | undefined {
  const text = sample.trimStart();
  // A CSV title or header may open with a bracket too: `[Shipment ID],…`.
  if (/^\[\s*(?:[{["\]]|(?:null|-?[\d.]+)\s*[,\]]|$)/.test(text)) return 'array';
  const lines = text.split(/[\r\n]+/, 20).filter((line) => line.trim() !== '');
  const objectLines = lines.filter((line) => isJsonObject(line.trim())).length;
  if (!/^\{\s*(?:["'}]|$)/.test(text)) return objectLines > 0 && objectLines >= lines.length / 2 ? 'lines' : undefined;

  const end = endOfValue(text, 0, { ...limits, maxJsonDepth: Infinity });
  const first = text.slice(0, Math.max(end, 0));
  if (isJsonObject(first)) return /[\r\n]/.test(first) || /^[ \t]*[,{]/.test(text.slice(end)) ? 'values' : 'lines';
  // The first record is broken. Whole records on the lines below tell JSON Lines from a broken document.
  return objectLines > 0 && !/[[{]\s*$/.test(lines[0] ?? '') ? 'lines' : 'values';
}

function* recordTexts(block: TextBlock, form: JsonForm, values: JsonValues): Generator<string> {
  const text = block.bytes.toString();
  if (form.shape !== 'lines') block.unread = yield* values.split(text, block.isLast);
  else for (const [line] of text.matchAll(/\S[^\r\n]*/g)) yield line.trimEnd();
}

function* recordsOf(texts: Iterable<string>, { recordsKey }: JsonForm, limits: Limits): Generator<RawRecord> {
  for (const text of texts) {
    const record = parseRecord(text, limits);
    const list = recordsKey !== undefined && 'keys' in record && textOf(record.cells[record.keys.indexOf(recordsKey)]);
    if (!list || !isListOfObjects(list, true)) yield record;
    else for (const element of new JsonValues(limits).split(list, true)) yield parseRecord(element, limits);
  }
}

function isListOfObjects(text: string, orEmpty = false): boolean {
  return /^\[\s*\{/.test(text) || (orEmpty && /^\[\s*\]$/.test(text));
}

async function bulkQuery(
  { session, limits }: ReadContext,
  block: TextBlock,
  path: string,
): Promise<BulkQuery | undefined> {
  await writeFile(path, block.bytes);
  const lines = `read_ndjson_objects(${pathList([path])}, compression = 'uncompressed', hive_partitioning = false)`;
  const mayBeTooDeep = `regexp_matches(json, '(?:[\\[{][^\\[{]*){${Math.min(limits.maxJsonDepth, RE2_MAX_REPEAT) + 1}}')`;
  const orders = await session.values<string[] | null>(
    `select distinct if(prefix(json, '{') and strlen(json) <= ${limits.maxRowBytes} and not ${mayBeTooDeep},
       json_keys(json), null) from ${lines} limit ${MAX_KEY_ORDERS}`,
  );
  const isRegular = (keys: string[] | null): keys is string[] =>
    keys !== null && new Set(keys).size === keys.length && keys.every((key) => /^[^\0*]+$/.test(key));
  if (orders.length === MAX_KEY_ORDERS || !orders.every(isRegular)) return undefined;
  // Sorted, since DuckDB gives the orders in no fixed sequence.
  const keys = [...new Set(orders.sort().flat())];
  checkLimit(limits, 'maxColumns', keys.length);
  if (keys.length === 0) return undefined;

  const pointers = keys.map((key) => literal(`/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`));
  const presence = new Map(
    keys.flatMap((key, i) => (orders.every((order) => order.includes(key)) ? [] : [[i, `has[${i + 1}]`] as const])),
  );
  const has = presence.size > 0 ? `json_exists(json, [${pointers.join(', ')}])` : 'null';
  const sql = `select ${keys.map((_, i) => `nullif(cells[${i + 1}], '') as c${i}`).join(', ')}, has
    from (select json_extract_string(json, [${pointers.join(', ')}]) as cells, ${has} as has from ${lines})`;
  return { keys, sql, presence, figures: keys.map((_, i) => i) };
}

async function* nestedPieces(context: ReadContext, form: JsonForm, rows: NestedRows): AsyncGenerator<Piece> {
  const limits = { ...context.limits, maxRowBytes: Infinity };
  const values = new JsonValues(limits);
  const options = {
    size: DOCUMENT_STEP,
    limits: form.shape === 'lines' ? { ...limits, maxRowBytes: MAX_DOCUMENT_BYTES } : limits,
    anywhere: form.shape !== 'lines',
  };
  for await (const block of textBlocks(utf8Of(context.file, form, limits), options)) {
    if (block.bytes.length > MAX_DOCUMENT_BYTES + DOCUMENT_STEP.bytes)
      throw new RefusedFileError('The JSON has a document of more than 128 MB. Export it in parts, or as JSON Lines.');
    yield {
      *records(): Generator<RawRecord> {
        for (const text of recordTexts(block, form, values)) yield* rows.of(text);
      },
    };
  }
}

/** The keys of the rows at a mapping's path, until they suffice. Undefined where there is no row; null, no such path. */
export async function nestedKeys(
  context: Omit<ReadContext, 'size'>,
  form: JsonForm,
  suffices: (keys: string[]) => boolean,
): Promise<string[] | undefined | null> {
  const rows = new NestedRows(recordPath(form.records ?? ''), context);
  const keys = new Set<string>();
  let records = 0;
  for await (const piece of nestedPieces({ ...context, size: DOCUMENT_STEP }, form, rows)) {
    for (const record of piece.records()) {
      records++;
      const known = keys.size;
      for (const key of 'keys' in record ? record.keys : []) keys.add(key);
      checkLimit(context.limits, 'maxColumns', keys.size);
      if (keys.size > known && suffices([...keys])) return [...keys];
    }
  }
  return records > 0 ? [...keys] : rows.hasPath ? undefined : null;
}

export async function* jsonPieces(context: ReadContext, form: JsonForm): AsyncGenerator<Piece> {
  if (form.records !== undefined)
    return yield* nestedPieces(context, form, new NestedRows(recordPath(form.records), context));
  const { file, limits, size } = context;
  const values = new JsonValues(limits);
  const inBulk = form.shape === 'lines' && form.recordsKey === undefined;
  for await (const block of textBlocks(utf8Of(file, form, limits), {
    size,
    limits,
    anywhere: form.shape !== 'lines',
  })) {
    yield {
      bulk: inBulk ? (path) => bulkQuery(context, block, path) : undefined,
      records: () => recordsOf(recordTexts(block, form, values), form, limits),
    };
  }
}

/**
 * The union of the records' keys. A large file is read only until `suffices` accepts them. Undefined for a file with
 * no record.
 */
export async function jsonCandidates(
  context: Omit<ReadContext, 'size'>,
  form: TextForm & Pick<JsonForm, 'shape' | 'recordsKey' | 'records'>,
  suffices: (keys: string[]) => boolean,
): Promise<Candidate[] | undefined> {
  const jsonForm: JsonForm = { format: 'json', ...form };
  const keys = new Set<string>();
  const listKeys = new Set<string>();
  let records = 0;
  for await (const piece of jsonPieces({ ...context, size: KEY_SAMPLE }, jsonForm)) {
    for (const record of piece.records()) {
      records++;
      if (!('keys' in record)) continue;
      for (const key of record.keys) keys.add(key);
      if (records === 1) record.keys.forEach((key, i) => isListOfObjects(textOf(record.cells[i])) && listKeys.add(key));
      checkLimit(context.limits, 'maxColumns', keys.size);
    }
    if (suffices([...keys])) return [{ header: [...keys], form: jsonForm }];
  }
  if (records === 0) return undefined;
  const [recordsKey] = listKeys;
  const mayWrap = listKeys.size === 1 && form.recordsKey === undefined;
  const wrapped = mayWrap ? await jsonCandidates(context, { ...form, recordsKey }, suffices) : undefined;
  return [{ header: [...keys], form: jsonForm }, ...(wrapped ?? [])];
}
