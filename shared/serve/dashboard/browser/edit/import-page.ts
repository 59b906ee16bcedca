import type { EditedMapping, ImportDraft } from '../../layout/edit-protocol.js';
import { button, element, fill } from '../ui/dom.js';
import { ask } from './api.js';
import { card, errorNotice } from './controls.js';
import { perform } from './outcome.js';
import { Review } from './review.js';

/** It outlives a visit to another page, so that a look at the lake costs no work. */
let page: ImportPage | undefined;

class ImportPage {
  readonly node: HTMLElement;
  private readonly input = element('input', { id: 'file', type: 'file' });
  private readonly zone = element('label', { class: 'drop' }, 'Drop a file here, or choose one', this.input);
  private readonly work = element('div');
  private current?: { abort: AbortController; upload?: string };
  private isLoading = false;

  constructor() {
    const about = 'CSV, Excel, JSON or Parquet, as it was exported. Nothing is kept until you load it.';
    this.node = element('div', { class: 'tool' }, element('p', { class: 'muted' }, about), this.zone, this.work);
    this.input.addEventListener('change', () => this.take([...(this.input.files ?? [])]));
    // The whole window takes a drop, since the browser would otherwise leave the page to show the file.
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, (event) => {
        if (!this.node.isConnected || !event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        this.zone.classList.toggle('over', type === 'dragover');
        if (type === 'drop') this.take([...event.dataTransfer.files]);
      });
    }
    addEventListener('pagehide', () => this.abandon());
  }

  private take([file, second]: File[]): void {
    this.input.value = '';
    if (!file || this.isLoading) return;
    this.abandon();
    if (second) return fill(this.work, errorNotice(new Error('Drop one file at a time, or a zip of them.')));
    void this.review(file);
  }

  private abandon(): void {
    const { abort, upload } = this.current ?? {};
    abort?.abort();
    // If this does not arrive, the server drops the upload once it has lain idle.
    if (upload) ask('discard', { upload }, { keepalive: true }).catch(() => undefined);
    this.current = undefined;
    fill(this.work);
  }

  private async review(file: File): Promise<void> {
    const current: NonNullable<ImportPage['current']> = (this.current = { abort: new AbortController() });
    const { signal } = current.abort;
    const cancel = (): void => {
      this.abandon();
      this.input.focus();
    };
    const bar = element('progress', { 'aria-label': 'Reading' });
    const waiting = card(`Reading ${file.name}`, bar, element('div', { class: 'buttons' }, button('Cancel', cancel)));
    waiting.ariaBusy = 'true';
    fill(this.work, waiting);
    try {
      const route = `upload?${new URLSearchParams({ name: file.name })}`;
      const { upload } = await ask<{ upload: string }>(route, file, { signal });
      current.upload = upload;
      const draft = await ask<ImportDraft>('draft', { upload }, { signal });
      const load = (mapping?: EditedMapping): void => void this.load(draft.name, upload, mapping);
      fill(this.work, new Review(upload, draft, { load, cancel }).node);
      this.work.querySelector('h3')?.focus({ preventScroll: true });
    } catch (error) {
      if (signal.aborted) return;
      this.abandon();
      fill(this.work, errorNotice(error));
    }
  }

  private async load(name: string, upload: string, mapping?: EditedMapping): Promise<void> {
    this.current = undefined;
    this.isLoading = this.input.disabled = true;
    await perform(this.work, `Loading ${name}`, 'load', { upload, mapping });
    this.isLoading = this.input.disabled = false;
  }
}

export function importPage(): HTMLElement {
  return (page ??= new ImportPage()).node;
}
