import { counted, formatCount } from '../shared/base/words.js';
import type { ChosenBy } from '../shared/reading/choose-source.js';
import { PLACEHOLDER } from '../shared/reading/draft-mapping.js';
import type { Form } from '../shared/reading/formats/format.js';
import { quoteAll } from '../shared/reading/headers.js';
import type { Inspection, SourceInspection } from '../shared/reading/inspect.js';
import { formatExactTable, formatTable } from './terminal.js';

type Fact = [label: string, value: string | undefined];

const SEPARATORS: Record<string, string> = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'bar' };
const JSON_SHAPES = { lines: 'JSON Lines', array: 'JSON array', values: 'JSON object' };
const DATE_ORDERS = { DMY: 'day first', MDY: 'month first' };
const CHOSEN_BY: Record<ChosenBy, string> = {
  flag: '--source',
  mapping: 'a mapping',
  folder: 'its folder',
  header: 'its header',
  name: 'its header and name',
};
const HEADERS_SHOWN = 100;

function formatFacts(facts: readonly Fact[]): string {
  return facts.flatMap(([label, value]) => (value ? [`${label.padEnd(16)}${value}`] : [])).join('\n');
}

function formFacts(form: Form | undefined): Fact[] {
  if (!form) return [];
  if (form.format === 'parquet') return [['Format', 'Parquet']];
  if (form.format === 'xlsx') {
    const sheets = form.sheets.map(({ name, headerRow }): Fact => [
      'Header',
      `sheet ${quoteAll([name])}, row ${headerRow}`,
    ]);
    return [['Format', 'xlsx workbook'], ...sheets];
  }
  const text: Fact[] = [
    ['Format', (form.format === 'csv' ? 'CSV' : JSON_SHAPES[form.shape]) + (form.gzip ? ', gzipped' : '')],
    ['Encoding', form.encoding],
  ];
  if (form.format === 'json') return [...text, ['Records under', form.recordsKey]];
  return [...text, ['Separator', SEPARATORS[form.delimiter] ?? form.delimiter], ['Header', `line ${form.headerLine}`]];
}

function sourceText(file: string, inspection: SourceInspection): string {
  const { columns, conventions, firstRows, firstRejects, rejectedRows, unknownColumns } = inspection;
  const facts = formatFacts([
    ['File', file],
    ['Source', `${inspection.source}, by ${CHOSEN_BY[inspection.chosenBy]}`],
    ...formFacts(inspection.form),
    ['Rows', formatCount(inspection.rows)],
    ['Date order', conventions.dateOrder ? DATE_ORDERS[conventions.dateOrder] : 'not needed'],
    ['Decimal comma', conventions.commaColumns?.join(', ')],
    ['Time zone', columns.some(({ type }) => type === 'instant') ? (conventions.timeZone ?? 'UTC') : undefined],
    ['Unknown columns', quoteAll(unknownColumns, HEADERS_SHOWN)],
  ]);
  const matches = formatTable(
    ['Column', 'Type', 'Header', 'Unreadable'],
    columns.map(({ name, type, headers, unreadable }) => [
      name,
      type,
      quoteAll(headers) || '(absent)',
      unreadable || null,
    ]),
  );
  const present = columns.filter(({ headers }) => headers.length > 0).map(({ name }) => name);
  const rows = firstRows.map((row) => present.map((name) => row[name]));
  const rejects = firstRejects.map(({ row, reason, detail }) => `  row ${row}: ${reason}: ${detail}`);
  return [
    facts,
    matches,
    ...(rows.length > 0 ? [formatExactTable(present, rows)] : []),
    ...(rejectedRows > 0 ? [[`${counted(rejectedRows, 'row')} would be rejected:`, ...rejects].join('\n')] : []),
  ].join('\n\n');
}

export function inspectionText(inspection: Inspection): string {
  const { file } = inspection;
  if (inspection.status === 'empty') return `${file} is empty, so nothing would be loaded.`;
  if (inspection.status === 'readable') return inspection.sources.map((each) => sourceText(file, each)).join('\n\n\n');

  const { form, header = [], mapping, reason } = inspection;
  const facts = formatFacts([['File', file], ...formFacts(form), ['Columns', quoteAll(header, HEADERS_SHOWN)]]);
  const advice =
    `Put this in freightlake.json, check the headers, and replace any ${PLACEHOLDER}. ` +
    'For another source, inspect again with --source.';
  const draft = mapping ? [advice, JSON.stringify({ mappings: [mapping] }, null, 2)] : [];
  return [facts, `It would be refused. ${reason}`, ...draft].join('\n\n');
}
