import type { FilterData, PageData } from '../layout/protocol.js';
import { go, setFilters } from './location.js';
import { button, element } from './ui/dom.js';

const MILLIS_PER_DAY = 86_400_000;

function labelled(
  label: string,
  control: HTMLInputElement | HTMLSelectElement,
  value: string,
  onChange: (value: string) => void,
): HTMLElement {
  control.value = value;
  control.id = `filter-${control.name}`;
  control.addEventListener('change', () => control.reportValidity() && onChange(control.value));
  return element('label', {}, element('span', {}, label), control);
}

function select(name: string, options: readonly { value: string; label: string }[], isSet: boolean): HTMLSelectElement {
  const items = options.map(({ value, label }) => element('option', { value }, label));
  return element('select', { name, class: isSet && 'set' }, ...items);
}

/** Periods end on the last day with data, which need not be today. */
function periodControl({ label, last }: NonNullable<PageData['dates']>, from: string, to: string): HTMLElement {
  const end = last ?? new Date().toISOString().slice(0, 10);
  const periods = [7, 30, 90, 365].map((days) => ({
    value: `${new Date(Date.parse(end) - (days - 1) * MILLIS_PER_DAY).toISOString().slice(0, 10)}/${end}`,
    label: `Latest ${days} days`,
  }));
  const options = [{ value: '/', label: 'All dates' }, ...periods];
  const current = `${from}/${to}`;
  if (!options.some(({ value }) => value === current)) options.push({ value: current, label: 'Chosen dates' });
  return labelled(label, select('period', options, current !== '/'), current, (value) => {
    const [first = '', final = ''] = value.split('/');
    setFilters({ from: first, to: final });
  });
}

function dateControls(dates: NonNullable<PageData['dates']>, query: URLSearchParams): HTMLElement[] {
  const [from, to] = [query.get('from') ?? '', query.get('to') ?? ''];
  const day = (name: string, label: string, shown: string, limits: Record<string, string>): HTMLElement => {
    const input = element('input', { type: 'date', name, class: query.has(name) && 'set', ...limits });
    // A date input reports a change at each digit typed, so typing counts only once it is finished.
    let isTyping = false;
    const apply = (): void => {
      isTyping = false;
      if (input.value !== shown && input.reportValidity()) setFilters({ [name]: input.value });
    };
    input.addEventListener('keydown', (event) => (event.key === 'Enter' ? apply() : (isTyping = true)));
    input.addEventListener('keyup', () => (isTyping = false));
    input.addEventListener('change', () => isTyping || apply());
    input.addEventListener('blur', () => input.isConnected && input.validity.valid && apply());
    Object.assign(input, { value: shown, id: `filter-${name}` });
    return element('label', {}, element('span', {}, label), input);
  };
  return [
    periodControl(dates, from, to),
    day('from', 'From', from || (dates.first ?? ''), { max: to }),
    day('to', 'To', to || (dates.last ?? ''), { min: from }),
  ];
}

function filterControl(filter: FilterData): HTMLElement {
  const { key, label, options, value, isRequired, placeholder = 'Exact value' } = filter;
  const isSet = Boolean(value) && !isRequired;
  const unlisted = value && !options?.some((option) => option.value === value) ? [{ value, label: value }] : [];
  const control = options
    ? select(key, [...(isRequired ? [] : [{ value: '', label: 'All' }]), ...options, ...unlisted], isSet)
    : element('input', { type: 'search', name: key, placeholder, value: value ?? '', class: isSet && 'set' });
  return labelled(label, control, value ?? '', (chosen) => setFilters({ [key]: chosen }));
}

export function filterBar({ dates, filters }: PageData, query: URLSearchParams): HTMLElement | undefined {
  if (!dates && filters.length === 0) return undefined;
  return element(
    'div',
    { class: 'filters', role: 'group', 'aria-label': 'Filters' },
    ...(dates ? dateControls(dates, query) : []),
    // One option leaves nothing to choose.
    ...filters.filter(({ options, value }) => value || !options || options.length > 1).map(filterControl),
    query.size > 0 && button('Clear filters', () => go(location.pathname)),
  );
}
