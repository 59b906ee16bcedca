import type { Field, PageData } from '../layout/protocol.js';
import { element } from './ui/dom.js';
import { dataTable } from './ui/table.js';

const FIELDS: Field[] = Object.entries({
  exampleFile: 'File',
  description: 'Content',
  columns: 'Columns that it needs',
}).map(([key, label]) => ({ key, label, format: 'text' }));

/** Says which files to drop: prominently on a page without data, else as a footnote. */
export function missingFiles({ missingSources, panels }: PageData, importPage?: string): HTMLElement | undefined {
  if (missingSources.length === 0) return undefined;
  const rows = missingSources.map(({ exampleFile, description, requiredColumns }) => ({
    exampleFile,
    description,
    columns: requiredColumns.join(', '),
  }));
  const code = (text: string): HTMLElement => element('code', {}, text);
  const advice = element(
    'p',
    {},
    importPage && element('a', { href: `/${importPage}` }, 'Import a file'),
    ...[
      importPage ? ', load one with ' : 'Load a file with ',
      code('freightlake run FILE'),
      ', or drop it into the lake’s ',
      code('raw/'),
      ' folder for the next run. ',
    ],
    ...(panels.length > 0
      ? []
      : ['To look around first, ', code('freightlake demo'), ' fills a new lake with samples.']),
  );
  const table = dataTable('Files to load', FIELDS, rows);
  if (panels.length === 0)
    return element('section', { class: 'card missing' }, element('h3', {}, 'There is no data here yet'), advice, table);
  const summary = element(
    'summary',
    {},
    `No file has come yet for ${missingSources.map(({ name }) => name).join(', ')}`,
  );
  return element('details', { class: 'missing' }, summary, element('div', { class: 'card' }, advice, table));
}
