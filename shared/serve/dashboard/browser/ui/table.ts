import type { DataRow, Field, Value } from '../../layout/protocol.js';
import { button, element, fill } from './dom.js';
import { bareValue, isNumeric, labelWithUnit } from './format.js';

const LONG_TEXT = 44;
const TONES = ['good', 'warn', 'bad'] as const;

export function toneOf(row: DataRow, { tone }: Field): (typeof TONES)[number] | undefined {
  return TONES.find((each) => tone && row[tone] === each);
}

function compare(a: Value | undefined, b: Value | undefined): number {
  return typeof a === 'number' && typeof b === 'number'
    ? a - b
    : String(a).localeCompare(String(b), 'en', { numeric: true });
}

function cell(row: DataRow, field: Field, opens: boolean): HTMLElement {
  const value = row[field.key] ?? null;
  const text = bareValue(value, field);
  const tone = value === null ? undefined : toneOf(row, field);
  // The button is for the keyboard: its click reaches the row's handler.
  const content = opens
    ? element('button', { type: 'button' }, text)
    : tone
      ? element('span', { class: `pill ${tone}` }, text)
      : text;
  const attributes = { class: isNumeric(field) ? 'numeric' : text.length > LONG_TEXT && 'long', 'data-key': field.key };
  return element('td', attributes, content);
}

/** A table that sorts by any column. */
export function dataTable(title: string, fields: Field[], rows: DataRow[], open?: (row: DataRow) => void): HTMLElement {
  const body = element('tbody');
  const show = (ordered: DataRow[]): void => {
    const lines = ordered.map((row) => {
      const line = element(
        'tr',
        { class: open && 'opens' },
        ...fields.map((field, i) => cell(row, field, i === 0 && Boolean(open))),
      );
      if (open) line.addEventListener('click', () => open(row));
      return line;
    });
    fill(body, ...lines);
  };
  const headers = fields.map((field) => {
    const { key } = field;
    const header = element('th', { scope: 'col', class: isNumeric(field) && 'numeric' });
    const sort = (): void => {
      const isDescending = header.ariaSort ? header.ariaSort === 'ascending' : isNumeric(field);
      for (const other of headers) other.ariaSort = null;
      header.ariaSort = isDescending ? 'descending' : 'ascending';
      const sign = isDescending ? -1 : 1;
      show(
        rows.toSorted((a, b) => Number(a[key] === null) - Number(b[key] === null) || sign * compare(a[key], b[key])),
      );
    };
    header.append(button(labelWithUnit(field), sort));
    return header;
  });
  show(rows);
  const table = element('table', { 'aria-label': title }, element('thead', {}, element('tr', {}, ...headers)), body);
  return element('div', { class: 'scroll' }, table);
}
