import type { Listing } from '../../layout/edit-protocol.js';
import type { DataRow } from '../../layout/protocol.js';
import { button, element, fill, type Child } from '../ui/dom.js';
import { dataTable } from '../ui/table.js';
import { ask } from './api.js';
import { card, errorNotice, field } from './controls.js';
import { perform } from './outcome.js';

/** What can be done to one row. */
export interface RowForm {
  title: string;
  content: Child[];
  action?: { label: string; route: string; body: () => object };
}

export interface ListPage {
  description: string;
  empty: string;
  route: string;
  request?: object;
  open: (row: DataRow) => RowForm | Promise<RowForm>;
}

/** Rows to search. One that is chosen opens a form above them. */
export async function listPage({ description, empty, route, request, open }: ListPage): Promise<HTMLElement> {
  const [result, work, list] = [element('div'), element('div'), element('div', { class: 'card listing' })];
  const search = element('input', { id: 'search', type: 'search' });
  let isChanging = false;

  const submit = async ({ label, route: target, body }: NonNullable<RowForm['action']>): Promise<void> => {
    isChanging = work.hidden = true;
    // What was typed stays, where it needs another try.
    if (await perform(result, label, target, body())) fill(work);
    isChanging = work.hidden = false;
    await reload();
  };
  const choose = async (row: DataRow): Promise<void> => {
    if (isChanging) return;
    const { title, content, action } = await open(row);
    const close = button('Close', () => {
      fill(work);
      search.focus();
    });
    const go = action && element('button', { type: 'submit', class: 'primary' }, action.label);
    const form = element('form', {}, card(title, ...content, element('div', { class: 'buttons' }, go, close)));
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      if (action) void submit(action);
    });
    fill(result);
    fill(work, form);
    form.querySelector('h3')?.focus();
  };
  const reload = async (): Promise<void> => {
    const asked = search.value;
    const listing = await ask<Listing>(route, { ...request, search: asked.trim() }).catch(errorNotice);
    if (asked !== search.value) return;
    if (listing instanceof HTMLElement) return fill(list, listing);
    const { fields, rows, isCut } = listing;
    if (rows.length === 0) return fill(list, element('p', { class: 'notice' }, asked ? 'Nothing matches.' : empty));
    const onOpen = (row: DataRow): void => void choose(row).catch((error) => fill(result, errorNotice(error)));
    const more =
      isCut && element('p', { class: 'muted' }, `These are the first ${rows.length}. A search finds the others.`);
    fill(list, dataTable('Rows to choose from', fields, rows, onOpen), more);
  };
  search.addEventListener('input', () => void reload());
  await reload();
  const intro = element('p', { class: 'muted' }, description);
  return element('div', { class: 'tool' }, intro, result, work, field('Search', search), list);
}
