import type { RejectedRow } from '../../layout/edit-protocol.js';
import type { DataRow, FormLayout, Tool } from '../../layout/protocol.js';
import { element } from '../ui/dom.js';
import { ask } from './api.js';
import { field, optionsOf, picker, textBox } from './controls.js';
import { importPage } from './import-page.js';
import { listPage, type RowForm } from './list-page.js';

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const valuesOf = (controls: Map<string, Control>): Record<string, string> =>
  Object.fromEntries([...controls].map(([key, { value }]) => [key, value]));

function fileForm({ id, name, state, message }: DataRow): RowForm {
  const title = `${name} (id ${id})`;
  if (state !== 'loaded' && state !== 'withdrawn')
    return { title, content: [element('p', {}, `It has no rows in the lake (${state}). ${message ?? ''}`)] };
  const undo = state === 'withdrawn';
  const effect = undo
    ? 'Its rows will count again, in their old place among the files.'
    : 'Every table will become what it would be had this file never come. You can put it back here.';
  return {
    title,
    content: [element('p', {}, effect)],
    action: { label: undo ? 'Put the file back' : 'Withdraw the file', route: 'withdraw', body: () => ({ id, undo }) },
  };
}

async function rejectForm({ record_id: id, place, rejection_detail: detail }: DataRow): Promise<RowForm> {
  const { cells, raw } = await ask<RejectedRow>('reject', { id });
  const controls = new Map<string, Control>();
  const fields = cells.map(({ name, text, unit, isRequired }) => {
    // A one-line box would drop the line breaks, which would count as a correction.
    const box = /[\r\n]/.test(text) ? element('textarea', { id: `cell-${name}` }, text) : textBox(`cell-${name}`, text);
    const isBlamed = String(detail).split(/\W+/).includes(name);
    box.ariaInvalid = isBlamed ? 'true' : null;
    controls.set(name, box);
    return {
      node: field(unit ? `${name}, written in ${unit}` : name, box),
      isShown: Boolean(text || raw) || isRequired || isBlamed,
    };
  });
  const group = (isShown: boolean): HTMLElement =>
    element('div', { class: 'fields' }, ...fields.filter((each) => each.isShown === isShown).map(({ node }) => node));
  return {
    title: String(place),
    content: [
      element('p', { class: 'bad' }, String(detail)),
      raw !== null && element('p', {}, 'Fill in the columns from the line as it came: ', element('code', {}, raw)),
      group(true),
      fields.some(({ isShown }) => !isShown) &&
        element('details', {}, element('summary', {}, 'Empty columns'), group(false)),
    ],
    action: { label: 'Replay the row', route: 'replay', body: () => ({ id, cells: valuesOf(controls) }) },
  };
}

function entryForm({ id, subject, inputs, action, about }: FormLayout, row: DataRow): RowForm {
  const controls = new Map<string, Control>();
  const fields = inputs.map(({ key, label, options, isOptional }) => {
    const control = options ? picker(key, [['', 'Choose'], ...optionsOf(options)], '') : textBox(key, '');
    control.required = !isOptional;
    controls.set(key, control);
    return field(isOptional ? `${label} (optional)` : label, control);
  });
  const body = (): object => ({ form: id, values: { ...valuesOf(controls), [subject]: row[subject] } });
  return {
    title: String(row[subject]),
    content: [element('p', {}, String(row[about] ?? '')), element('div', { class: 'fields' }, ...fields)],
    action: { label: action, route: 'record', body },
  };
}

/** Throws where this browser may not make changes, so that nobody starts work that cannot be saved. */
export async function toolPage(tool: Tool): Promise<HTMLElement> {
  await ask('check', {});
  switch (tool.kind) {
    case 'import':
      return importPage();
    case 'files':
      return listPage({
        description: 'Every file that has come, the latest first. Choose one to withdraw it, or to put it back.',
        empty: 'No file has come yet.',
        route: 'files',
        open: fileForm,
      });
    case 'rejects':
      return listPage({
        description: 'Rows that were kept out of the tables. Choose one to correct it and load it again.',
        empty: 'No rejected row is waiting.',
        route: 'rejects',
        open: rejectForm,
      });
    case 'form':
      return listPage({
        description: tool.description,
        empty: 'There is nothing here yet.',
        route: 'subjects',
        request: { form: tool.id },
        open: (row) => entryForm(tool, row),
      });
  }
}
