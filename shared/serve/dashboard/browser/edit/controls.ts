import { element, type Child } from '../ui/dom.js';

export type Option = [value: string, label: string];

export const optionsOf = (values: readonly string[]): Option[] => values.map((value) => [value, value]);

/** A value that is not among the options is added, so that a picker never shows what is not so. */
export function picker(
  id: string,
  options: Option[],
  value: string,
  onPick?: (value: string) => void,
): HTMLSelectElement {
  const all = options.some(([each]) => each === value) ? options : [...optionsOf([value]), ...options];
  const node = element('select', { id }, ...all.map(([each, label]) => element('option', { value: each }, label)));
  node.value = value;
  node.addEventListener('change', () => onPick?.(node.value));
  return node;
}

export function textBox(id: string, value: string, onChange?: (value: string) => void): HTMLInputElement {
  const node = element('input', { id, type: 'text', value, autocomplete: 'off' });
  node.addEventListener('change', () => onChange?.(node.value));
  return node;
}

export function field(label: string, control: HTMLElement, ...notes: Child[]): HTMLElement {
  return element('div', { class: 'field' }, element('label', { for: control.id }, label), control, ...notes);
}

export function card(title: string, ...children: Child[]): HTMLElement {
  return element(
    'section',
    { class: 'card', 'aria-label': title },
    element('h3', { tabindex: '-1' }, title),
    ...children,
  );
}

export function errorNotice(error: unknown): HTMLElement {
  return element('p', { class: 'bad', role: 'alert' }, (error as Error).message);
}
