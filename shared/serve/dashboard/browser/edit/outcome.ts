import type { Outcome } from '../../layout/edit-protocol.js';
import type { Field } from '../../layout/protocol.js';
import { element, fill } from '../ui/dom.js';
import { dataTable } from '../ui/table.js';
import { change } from './api.js';
import { card } from './controls.js';

const FATES = {
  received: 'New rows',
  accepted: 'Accepted',
  duplicate: 'Repeated or replaced',
  rejected: 'Rejected',
  filtered: 'Filtered',
  combined: 'Combined',
  deleted: 'Deleted',
  withdrawn: 'Withdrawn',
  total: 'Now in the lake',
};

function balanceTable({ balances }: Outcome): HTMLElement {
  const counts = Object.entries(FATES)
    .filter(([key]) => key === 'total' || balances.some((row) => row[key]))
    .map(([key, label]): Field => ({ key, label, format: 'count' }));
  return dataTable(
    'What became of the rows',
    [{ key: 'source', label: 'Source', format: 'text' }, ...counts],
    balances,
  );
}

function outcomeCard(outcome: Outcome): HTMLElement {
  const { isDone, headline, lines, warnings, balances, links } = outcome;
  const anchors = links.map(({ label, page }, i) =>
    element('a', { href: `/${page}`, class: i === 0 ? 'button primary' : 'button' }, label),
  );
  const node = card(
    headline,
    balances.length > 0 && balanceTable(outcome),
    ...warnings.map((warning) => element('p', { class: isDone ? 'warn' : 'bad' }, warning)),
    ...lines.map((line) => element('p', {}, line)),
    links.length > 0 && element('div', { class: 'buttons' }, ...anchors),
  );
  node.classList.add('outcome', isDone ? 'done' : 'failed');
  return node;
}

/** Makes a change, with a progress bar in `place` and then its outcome. Resolves to whether it was made. */
export async function perform(place: HTMLElement, title: string, route: string, body: object): Promise<boolean> {
  const bar = element('progress', { 'aria-label': title });
  const step = element('p', { class: 'muted', role: 'status' }, 'Starting');
  const show = (node: HTMLElement): void => {
    fill(place, node);
    node.querySelector('h3')?.focus();
  };
  show(card(title, bar, step));
  const outcome = await change(route, body, ({ text, share }) => {
    if (step.textContent !== text) fill(step, text);
    if (share === undefined) bar.removeAttribute('value');
    else bar.value = share;
  }).catch(({ message }: Error): Outcome => ({
    ...{ isDone: false, headline: 'That did not work.', warnings: [message] },
    ...{ lines: [], balances: [], links: [] },
  }));
  show(outcomeCard(outcome));
  return outcome.isDone;
}
