import type { ColumnChoice, EditedMapping, ImportDraft } from '../../layout/edit-protocol.js';
import { element, type Child } from '../ui/dom.js';
import { card, optionsOf, picker, textBox, type Option } from './controls.js';

/** What the pickers show, and how they change it. */
export interface Editing {
  draft: ImportDraft;
  mapping: EditedMapping;
  /** The draft's own mapping, so that what was switched off can be switched on again. */
  drafted: EditedMapping;
  filterReason?: string;
  /** `path` is the place that was changed, whose doubt is then settled. */
  edit: (path: string, change: (mapping: EditedMapping) => void) => void;
  redraft: (choice: { source?: string; table?: string }) => void;
  doubtAt: (path: string) => Child;
  /** The columns that keep their picker, though nothing feeds them. */
  listed: Set<string>;
}

const [NONE, CONSTANT, DRAFTED] = ['none', 'constant', 'drafted'];
const RULES = ['sql', 'fileName', 'preamble'];

const partsOf = (form: unknown): Record<string, unknown> => (typeof form === 'object' ? { ...form } : {});
const ruleIn = (form: unknown): string | undefined => RULES.find((key) => key in partsOf(form));

/** A header that is empty or repeated, or that the file lacks, can be named only by its position. */
function formFor(at: number, { header }: ImportDraft, { headerRow }: EditedMapping): unknown {
  const name = header[at];
  return name && headerRow !== 0 && header.indexOf(name) === header.lastIndexOf(name) ? name : { position: at + 1 };
}

function chosenOption(form: unknown, { header }: ColumnChoice, draft: ImportDraft): string {
  const parts = partsOf(form);
  if ('value' in parts) return CONSTANT;
  if (ruleIn(form)) return DRAFTED;
  const at = typeof parts.position === 'number' ? parts.position - 1 : draft.header.indexOf(header ?? '\n');
  return at < 0 ? NONE : String(at);
}

function columnRow(column: ColumnChoice, { draft, mapping, drafted, edit, doubtAt }: Editing): HTMLElement {
  const { name, isRequired, units, unreadable } = column;
  const [path, form] = [`columns.${name}`, mapping.columns?.[name]];
  const [parts, chosen] = [partsOf(form), chosenOption(form, column, draft)];
  const ruled = drafted.columns?.[name];
  const set = (next: unknown): void =>
    edit(path, (edited) => {
      edited.columns = { ...edited.columns, [name]: next };
      if (next === null) delete edited.combine?.[name];
    });
  const options: Option[] = [
    [NONE, isRequired ? 'Choose a column' : 'Not in this file'],
    ...(ruleIn(ruled) ? [[DRAFTED, 'Worked out by a rule'] as Option] : []),
    ...draft.header.map((header, i): Option => [String(i), header || `Column ${i + 1}`]),
    [CONSTANT, 'The same for every row…'],
  ];
  const special: Record<string, unknown> = { [NONE]: null, [CONSTANT]: { value: '' }, [DRAFTED]: ruled };
  const origin = picker(path, options, chosen, (value) =>
    set(value in special ? special[value] : formFor(Number(value), draft, mapping)),
  );

  let second: HTMLElement | undefined;
  if (chosen === CONSTANT) {
    second = textBox(`value.${name}`, String(parts.value), (value) => set({ value }));
    second.ariaLabel = `Value of ${name}`;
  } else if (units.length > 0 && chosen !== NONE) {
    const stated = typeof parts.unit === 'object' ? 'as the file states' : ((parts.unit as string) ?? '');
    const base = form && typeof form === 'object' && !Array.isArray(form) ? parts : { header: column.header };
    second = picker(`unit.${name}`, [['', 'Unit as named'], ...optionsOf(units)], stated, (unit) =>
      set({ ...base, unit: unit || undefined }),
    );
    second.ariaLabel = `Unit of ${name}`;
  }
  const rule = ruleIn(form);
  return element(
    'div',
    { class: 'column' },
    element('label', { for: path }, name, isRequired && element('small', { class: 'muted' }, ' required')),
    element('div', { class: 'pair' }, origin, second),
    rule && element('code', { class: 'muted' }, String(parts[rule])),
    doubtAt(path),
    unreadable > 0 && element('p', { class: 'warn' }, `Values that cannot be read as ${column.type}: ${unreadable}`),
  );
}

export function columnsCard(editing: Editing): HTMLElement {
  const { draft, mapping, listed, doubtAt } = editing;
  for (const column of draft.columns) {
    const isFed = chosenOption(mapping.columns?.[column.name], column, draft) !== NONE;
    if (isFed || column.isRequired || doubtAt(`columns.${column.name}`)) listed.add(column.name);
  }
  const rows = (isListed: boolean): HTMLElement[] =>
    draft.columns.filter(({ name }) => listed.has(name) === isListed).map((column) => columnRow(column, editing));
  const others = rows(false);
  const summary = element('summary', { id: 'other-columns' }, `Other columns of ${mapping.source} (${others.length})`);
  const unused = draft.unused.length > 0 && element('p', { class: 'muted' }, `Not used: ${draft.unused.join(', ')}.`);
  return card('Columns', ...rows(true), unused, others.length > 0 && element('details', {}, summary, ...others));
}
