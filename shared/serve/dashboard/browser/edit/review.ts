import type { Doubt, DraftRequest, EditedMapping, ImportDraft } from '../../layout/edit-protocol.js';
import { button, element, fill, type Child } from '../ui/dom.js';
import { ask } from './api.js';
import { columnsCard, type Editing } from './column-pickers.js';
import { card, errorNotice } from './controls.js';
import { fileCard } from './file-pickers.js';
import { forecastParts, rowCards, rowCount } from './forecast.js';
import { meaningCards } from './value-pickers.js';

interface Actions {
  load: (mapping?: EditedMapping) => void;
  cancel: () => void;
}

const isAt = ({ path }: Doubt, place: string): boolean => path === place || path.startsWith(`${place}.`);

/** An upload's mapping beside its rows. Each change of a picker is tried on the whole file. */
export class Review {
  readonly node: HTMLElement;
  private readonly pickers = element('div', { class: 'stack' });
  private readonly counts = element('div', { class: 'stack', role: 'status' });
  private readonly rows = element('div', { class: 'stack' });
  /** For narrow screens, where the counts scroll out of view. */
  private readonly tally = element('span');
  private readonly loadButton: HTMLButtonElement;
  /** The last that the server drafted. The doubts are about this one. */
  private drafted!: ImportDraft;
  private doubts: Doubt[] = [];
  private listed = new Set<string>();
  private mapping?: EditedMapping;
  private isEdited = false;
  private waiting?: Omit<DraftRequest, 'upload'>;

  constructor(
    private readonly upload: string,
    draft: ImportDraft,
    { load, cancel }: Actions,
  ) {
    this.loadButton = button('Load', () => {
      if (this.loadButton.ariaDisabled === 'true') return;
      load(this.drafted.isKnown && !this.isEdited ? undefined : this.mapping);
    });
    this.loadButton.className = 'primary';
    const buttons = element('div', { class: 'buttons' }, this.loadButton, button('Cancel', cancel));
    const results = element('div', { class: 'stack results' }, card(draft.name, this.counts, buttons), this.rows);
    const back = button('Review', () => results.querySelector('h3')?.focus());
    this.node = element(
      'div',
      { class: 'review' },
      results,
      this.pickers,
      element('div', { class: 'tally' }, this.tally, back),
    );
    this.start(draft);
    this.show(draft);
  }

  private start(draft: ImportDraft): void {
    [this.drafted, this.doubts, this.mapping] = [draft, draft.doubts, structuredClone(draft.mapping)];
    [this.listed, this.isEdited] = [new Set(), false];
  }

  /** One request at a time, and only the latest wish, since each reads the whole file. */
  private async request(wish: Omit<DraftRequest, 'upload'>): Promise<void> {
    this.waiting = wish;
    if (this.node.ariaBusy === 'true') return;
    this.node.ariaBusy = this.loadButton.ariaDisabled = 'true';
    while (this.waiting) {
      const asked = this.waiting;
      this.waiting = undefined;
      const answer = await ask<ImportDraft>('draft', { upload: this.upload, ...asked }).catch(errorNotice);
      if (this.waiting) continue;
      if (answer instanceof HTMLElement) fill(this.counts, answer);
      else {
        if (!asked.mapping) this.start(answer);
        this.show(answer);
      }
    }
    this.node.ariaBusy = 'false';
  }

  private editing(draft: ImportDraft, mapping: EditedMapping): Editing {
    return {
      ...{ draft, mapping, listed: this.listed },
      drafted: this.drafted.mapping ?? mapping,
      filterReason: this.drafted.filterReason,
      edit: (path, change) => {
        change(mapping);
        this.isEdited = true;
        this.doubts = this.doubts.filter((doubt) => !isAt(doubt, path));
        void this.request({ mapping });
      },
      redraft: (choice) => void this.request(choice),
      doubtAt: (path) => {
        const reasons = this.doubts.filter((doubt) => isAt(doubt, path)).map(({ reason }) => reason);
        const mark = element('span', { class: 'pill warn' }, 'Check');
        return reasons.length > 0 && element('p', { class: 'doubt', 'data-path': path }, mark, ` ${reasons.join(' ')}`);
      },
    };
  }

  private show(draft: ImportDraft): void {
    const { forecast } = draft;
    const editing = this.mapping && this.editing(draft, this.mapping);
    const cards = editing ? [fileCard(editing), columnsCard(editing), ...meaningCards(editing)] : [];
    this.replacePickers(cards);
    const marked = [...this.pickers.querySelectorAll<HTMLElement>('.doubt')].map(({ dataset }) => dataset.path ?? '');
    const unplaced = this.doubts.filter((doubt) => !marked.some((path) => isAt(doubt, path)));
    const isKnown = this.drafted.isKnown && !this.isEdited;
    const advice = [
      isKnown && !forecast.obstacle && 'The settings read this file already.',
      marked.length > 0 &&
        `Look at the ${marked.length > 1 ? `${marked.length} weak guesses` : 'weak guess'} marked “Check” first.`,
      !forecast.obstacle &&
        'The load may reject more rows, by the rules of their table. Each can be corrected afterwards.',
    ];
    fill(
      this.counts,
      ...forecastParts(forecast),
      ...unplaced.map(({ reason }) => element('p', { class: 'warn' }, reason)),
      element('p', { class: 'muted' }, advice.filter(Boolean).join(' ')),
    );
    fill(this.rows, ...rowCards(draft));
    const { loaded, rejected } = forecast.counts;
    fill(
      this.tally,
      forecast.obstacle ? 'It cannot load yet.' : `${rowCount(loaded)} to load, ${rowCount(rejected)} rejected`,
    );
    const rows = forecast.obstacle ? '' : ` ${rowCount(loaded)}`;
    fill(this.loadButton, isKnown ? `Load${rows}` : `Save the mapping and load${rows}`);
    this.loadButton.ariaDisabled = String(Boolean(forecast.obstacle));
  }

  /** Keeps the keyboard's place, what is half typed, and the open list of other columns. */
  private replacePickers(cards: Child[]): void {
    const focused = this.pickers.contains(document.activeElement) ? document.activeElement : null;
    const isOpen = this.pickers.querySelector('details')?.open ?? false;
    // Taking a box away makes it report what is half typed as a change.
    focused?.addEventListener('change', (event) => event.stopImmediatePropagation(), { capture: true });
    fill(this.pickers, ...cards);
    this.pickers.querySelector('details')?.toggleAttribute('open', isOpen);
    const twin = focused?.id ? document.getElementById(focused.id) : null;
    twin?.focus({ preventScroll: true });
    if (twin instanceof HTMLInputElement && focused instanceof HTMLInputElement && twin.value !== focused.value) {
      twin.value = focused.value;
      twin.addEventListener('blur', () => twin.dispatchEvent(new Event('change')), { once: true });
    }
  }
}
