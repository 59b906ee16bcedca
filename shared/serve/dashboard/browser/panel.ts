import { fieldsOf, type DataRow, type Field, type PanelData, type View } from '../layout/protocol.js';
import { chartFrame } from './charts/chart.js';
import { go, openDrill } from './location.js';
import { button, element, fill } from './ui/dom.js';
import { bareValue, formatValue, isNumeric } from './ui/format.js';
import { dataTable, toneOf } from './ui/table.js';

const ROWS_IN_SIGHT = 10;

function tile(row: DataRow, field: Field): HTMLElement {
  const value = row[field.key] ?? null;
  const note = field.note && row[field.note];
  return element(
    'div',
    { class: 'tile', 'data-key': field.key },
    element('dt', {}, field.label),
    element(
      'dd',
      {
        class: `figure ${toneOf(row, field) ?? ''} ${isNumeric(field) ? '' : 'words'}`,
        title: formatValue(value, field),
      },
      bareValue(value, field, true),
      value !== null && field.unit && element('small', {}, field.unit),
    ),
    typeof note === 'string' && element('dd', { class: 'muted' }, note),
  );
}

export function opener({ id, drillKeys, rowLink }: PanelData): ((row: DataRow) => void) | undefined {
  if (rowLink) return (row) => go(`/${row[rowLink]}`);
  if (!drillKeys) return undefined;
  return (row) =>
    openDrill(
      id,
      Object.entries(drillKeys).map(([key, column]) => [key, String(row[column])]),
    );
}

function heading({ title, subtitle, link }: PanelData): HTMLElement {
  const name = element('h3', {}, link ? element('a', { href: `/${link}` }, `${title} ›`) : title);
  return element('div', {}, name, subtitle && element('p', {}, subtitle));
}

function unfilteredNote({ ignores }: PanelData): HTMLElement | false {
  return (
    ignores.length > 0 &&
    element('span', { class: 'pill warn' }, `Not filtered by ${ignores.join(' or ').toLowerCase()}`)
  );
}

/** A table scrolls within its card, which not every system shows by a scroll bar. */
function rowCountNote({ rows, isCut, view, rowLink }: PanelData): HTMLElement | false {
  const count = rows.length.toLocaleString('en-US');
  if (isCut) return element('footer', {}, `These are the first ${count} rows. The CSV has all.`);
  return view.kind === 'table' && !rowLink && rows.length > ROWS_IN_SIGHT && element('footer', {}, `${count} rows`);
}

function tiles(panel: PanelData): HTMLElement {
  const [row = {}] = panel.rows;
  return element(
    'section',
    { class: 'figures', 'data-panel': panel.id, 'aria-label': panel.title },
    panel.link && element('header', {}, heading(panel)),
    unfilteredNote(panel),
    element('dl', { class: 'tiles' }, ...fieldsOf(panel).map((field) => tile(row, field))),
  );
}

function note(panel: PanelData): HTMLElement {
  const [row = {}] = panel.rows;
  const lines = fieldsOf(panel).map(
    (field) => row[field.key] && element('p', { class: toneOf(row, field) }, String(row[field.key])),
  );
  return element(
    'section',
    { class: 'note', 'data-panel': panel.id, 'aria-label': panel.title },
    ...lines.map((line) => line || null),
  );
}

function card(panel: PanelData, csvUrl: string): HTMLElement {
  const { id, title, rows, view, error } = panel;
  const actions = element('div', { class: 'actions' });
  const open = opener(panel);
  const table = (): HTMLElement => dataTable(title, fieldsOf(panel), rows, open);
  let body: HTMLElement;
  if (error) {
    body = element('p', { class: 'notice bad', role: 'alert' }, `This could not be read. ${error}`);
  } else if (rows.length === 0) {
    body = element('p', { class: 'notice' }, panel.empty ?? 'There are no rows to show.');
  } else if ('fields' in view) {
    body = table();
    body.classList.toggle('tall', Boolean(panel.rowLink));
  } else {
    const chart = (body = chartFrame(panel, view, open));
    const toggle = button('Table', () => {
      const next = body === chart ? table() : chart;
      body.replaceWith(next);
      body = next;
      fill(toggle, body === chart ? 'Table' : 'Chart');
    });
    actions.append(toggle);
  }
  if (rows.length > 0) {
    actions.append(
      element('a', { class: 'button', href: csvUrl, download: '', 'aria-label': `Download ${title} as CSV` }, 'CSV'),
    );
  }
  return element(
    'section',
    { class: `card ${panel.width ?? 'half'}`, 'data-panel': id, 'aria-label': title },
    element('header', {}, heading(panel), actions),
    unfilteredNote(panel),
    body,
    rowCountNote(panel),
  );
}

/** These stand on the page itself, unless they have a fault to report. */
const BARE_VIEWS: Partial<Record<View['kind'], (panel: PanelData) => HTMLElement>> = { tiles, note };

export function panelGrid(panels: readonly PanelData[], csvUrl: (panel: string) => string): HTMLElement {
  const parts = panels.flatMap((panel) => [
    panel.section && element('h2', {}, panel.section),
    (!panel.error && BARE_VIEWS[panel.view.kind]?.(panel)) || card(panel, csvUrl(panel.id)),
  ]);
  return element('div', { class: 'grid' }, ...parts);
}
