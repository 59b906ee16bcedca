import { element, type Child } from '../ui/dom.js';
import type { Editing } from './column-pickers.js';
import { card, field, optionsOf, picker, textBox, type Option } from './controls.js';

const AUTOMATIC: Option = ['', 'As the file shows'];
const STATED = 'As the file states';

function convention(
  { mapping, drafted, edit, doubtAt }: Editing,
  key: 'dateOrder' | 'decimalMark' | 'timeZone',
  label: string,
  options: Option[],
): HTMLElement {
  const value = typeof mapping[key] === 'object' ? STATED : ((mapping[key] as string | undefined) ?? '');
  const all = typeof drafted[key] === 'object' ? [...optionsOf([STATED]), ...options] : options;
  const set = (picked: string): void =>
    edit(key, (edited) => Object.assign(edited, { [key]: picked === STATED ? drafted[key] : picked || undefined }));
  return field(label, picker(key, all, value, set), doubtAt(key));
}

/** A part of the draft that can be switched off. */
function toggle({ mapping, drafted, edit, doubtAt }: Editing, key: 'where' | 'combine', ...label: Child[]): Child {
  if (!drafted[key]) return undefined;
  const box = element('input', { id: key, type: 'checkbox', checked: mapping[key] !== undefined && '' });
  box.addEventListener('change', () =>
    edit(key, (edited) => Object.assign(edited, { [key]: box.checked ? structuredClone(drafted[key]) : undefined })),
  );
  return element('div', {}, element('label', { class: 'toggle' }, box, element('span', {}, ...label)), doubtAt(key));
}

/** What holds for the whole file. */
export function fileCard(editing: Editing): HTMLElement {
  const { draft, mapping, drafted, edit, redraft, doubtAt } = editing;
  const { sources, tables, table = '', columns } = draft;
  const source = picker('source', optionsOf(sources.map(({ name }) => name)), mapping.source, (picked) =>
    redraft({ source: picked, table }),
  );
  const about = sources.find(({ name }) => name === mapping.source)?.description;
  const sheets = tables.map((name): Option => [name, name || 'The top level']);
  const sheet = picker('sheet', sheets, table, (picked) => redraft({ table: picked }));
  const pattern = textBox('files', mapping.files ?? '*', (files) => edit('files', (edited) => (edited.files = files)));
  const combined = Object.entries(drafted.combine ?? {}).map(([name, how]) => `${how} of ${name}`);
  const filter = editing.filterReason
    ? [`Use a filter. ${doubtAt('where') ? '' : editing.filterReason}`]
    : ['Keep only the rows where ', element('code', {}, drafted.where)];
  const hint = (text?: string): HTMLElement => element('p', { class: 'muted' }, text);
  return card(
    'The file',
    element(
      'div',
      { class: 'fields' },
      field('Source', source, doubtAt('source') || hint(about)),
      tables.length > 1 && field('Sheet or list', sheet, doubtAt('sheet')),
      convention(editing, 'dateOrder', 'Date order', [
        AUTOMATIC,
        ['DMY', 'Day first: 31/12'],
        ['MDY', 'Month first: 12/31'],
      ]),
      convention(editing, 'decimalMark', 'Decimal mark', [AUTOMATIC, ['.', 'Point: 1,234.5'], [',', 'Comma: 1.234,5']]),
      (columns.some(({ type, header }) => type === 'instant' && header) ||
        'timeZone' in drafted ||
        doubtAt('timeZone')) &&
        convention(editing, 'timeZone', 'Time zone', [
          ['', 'As in the settings'],
          ...optionsOf([...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])]),
        ]),
      field('Use for files named', pattern, hint('* stands for any text, such as a date.')),
    ),
    toggle(editing, 'where', ...filter),
    toggle(
      editing,
      'combine',
      `Make one row of the lines that share a key${combined.length > 0 ? `: ${combined.join(', ')}` : ''}`,
    ),
  );
}
