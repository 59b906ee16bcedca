import type { Source } from './source.js';

/** Takes the events that no other source can. A domain lists it, with a model that rejects every row. */
export const DEAD_LETTERS: Source = {
  name: 'dead_letter_events',
  description: 'Events from Event Hubs that are not JSON, fit no source, or pass a limit.',
  exampleFile: 'dead_letter_events.jsonl',
  columns: [
    { name: 'dead_letter_reason', type: 'text', required: 'value' },
    { name: 'dead_letter_detail', type: 'text', required: 'value' },
    { name: 'body', type: 'text' },
    { name: 'body_base64', type: 'text' },
    { name: 'body_path', type: 'text' },
  ],
};
