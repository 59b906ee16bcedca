import { counted, formatCount } from '../../shared/base/words.js';
import type { ChosenBy } from '../../shared/reading/choose-source.js';
import type { Form } from '../../shared/reading/formats/format.js';
import { quoteAll } from '../../shared/reading/headers.js';
import { PLACEHOLDER } from '../../shared/reading/inspect/columns.js';
import type { Inspection } from '../../shared/reading/inspect/inspect.js';
import type { Preview, SourceInspection } from '../../shared/reading/inspect/preview.js';
import { draftText } from './draft-text.js';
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
  if (form.format === 'json') return [...text, ['Records under', form.records ?? form.recordsKey]];
  return [
    ...text,
    ['Separator', SEPARATORS[form.delimiter] ?? form.delimiter],
    ['Header', form.headerLine > 0 ? `line ${form.headerLine}` : 'none'],
  ];
}

function rowCounts({ rows, loadedRows, filteredRows, combinedRows, rejectedRows }: SourceInspection): string {
  const fates = Object.entries({
    load: loadedRows,
    filtered: filteredRows,
    combined: combinedRows,
    rejected: rejectedRows,
  });
  const parts = fates.flatMap(([fate, count]) => (count > 0 ? `${formatCount(count)} ${fate}` : []));
  return loadedRows === rows ? formatCount(rows) : `${formatCount(rows)}: ${parts.join(', ')}`;
}

function sourceFacts(file: string, inspection: SourceInspection, chosenBy: string): string {
  const { columns, conventions, unknownColumns } = inspection;
  const hasTimes = columns.some(({ type, isFilled }) => type === 'instant' && isFilled);
  return formatFacts([
    ['File', file],
    ['Source', `${inspection.source}, by ${chosenBy}`],
    ...formFacts(inspection.form),
    ['Rows', rowCounts(inspection)],
    [
      'Date order',
      conventions.dateOrder ? DATE_ORDERS[conventions.dateOrder] : conventions.yearFirst ? 'year first' : 'not needed',
    ],
    ['Decimal comma', conventions.commaColumns?.join(', ')],
    ['Time zone', hasTimes ? (conventions.timeZone ?? 'UTC') : undefined],
    ['Unknown columns', quoteAll(unknownColumns, HEADERS_SHOWN)],
  ]);
}

function columnTable({ columns }: SourceInspection): string {
  return formatTable(
    ['Column', 'Type', 'Header', 'Unreadable'],
    columns.map(({ name, type, headers, isFilled, unreadable }) => [
      name,
      type,
      quoteAll(headers) || (isFilled ? '(by the mapping)' : '(absent)'),
      unreadable || null,
    ]),
  );
}

function rowTexts({ columns, firstRows, firstRejects, rejectedRows, warnings }: SourceInspection): string[] {
  const present = columns.filter(({ isFilled }) => isFilled).map(({ name }) => name);
  const rows = firstRows.map((row) => present.map((name) => row[name]));
  const rejects = firstRejects.map(({ row, reason, detail }) => `  row ${row}: ${reason}: ${detail}`);
  return [
    ...(rows.length > 0 ? [formatExactTable(present, rows)] : []),
    ...(rejectedRows > 0 ? [[`${counted(rejectedRows, 'row')} would be rejected:`, ...rejects].join('\n')] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

function refusalFacts(file: string, { form, header = [] }: Preview & { status: 'refused' }): string {
  return formatFacts([['File', file], ...formFacts(form), ['Columns', quoteAll(header, HEADERS_SHOWN)]]);
}

function asItIs(inspection: Inspection): string[] {
  const { file, draft } = inspection;
  if (inspection.status === 'empty') return [`${file} is empty, so nothing would be loaded.`];
  if (inspection.status === 'refused')
    return [refusalFacts(file, inspection), `It would be refused. ${inspection.reason}`];
  return inspection.sources.flatMap((each) => {
    const chosenBy = draft?.origin === 'built-in' ? 'a built-in mapping' : CHOSEN_BY[each.chosenBy];
    return [sourceFacts(file, each, chosenBy), columnTable(each), ...rowTexts(each)];
  });
}

function underDraft(file: string, preview: Preview): string[] {
  if (preview.status === 'refused') return [`With this draft it would still be refused. ${preview.reason}`];
  return (preview.status === 'readable' ? preview.sources : []).flatMap((each) => {
    const lost = each.columns.flatMap(({ name, unreadable }) =>
      unreadable > 0 ? `${formatCount(unreadable)} of ${name}` : [],
    );
    const unreadable = formatFacts([['Unreadable', lost.join(', ')]]);
    return [`${sourceFacts(file, each, 'the draft below')}\n${unreadable}`.trim(), ...rowTexts(each)];
  });
}

export function inspectionText(inspection: Inspection): string {
  const { file, mapping, draft, status, members } = inspection;
  if (members) return members.map(inspectionText).join('\n\n\n');
  if (!mapping || !draft) return asItIs(inspection).join('\n\n');
  if (draft.origin === 'built-in') return [...asItIs(inspection), ...draftText(mapping, draft)].join('\n\n');
  // Where the draft reads a file that is refused without it, how it does so is all that is worth knowing.
  const isCured = status === 'refused' && draft.preview.status === 'readable';
  const before = isCured
    ? [`As the settings are, ${file} would be refused. With the draft below it reads so:`]
    : [...asItIs(inspection), ...(status === 'readable' ? ['A mapping would read more of it:'] : [])];
  const hasPlaceholder = Object.values(mapping.columns ?? {}).includes(PLACEHOLDER);
  return [...before, ...(hasPlaceholder ? [] : underDraft(file, draft.preview)), ...draftText(mapping, draft)].join(
    '\n\n',
  );
}
