import type { Forecast, ImportDraft } from '../../layout/edit-protocol.js';
import type { DataRow, Field } from '../../layout/protocol.js';
import { element, type Child } from '../ui/dom.js';
import { dataTable } from '../ui/table.js';
import { card } from './controls.js';

const REASONS: Record<string, string> = {
  NULL_CRITICAL_FIELD: 'a required value is missing',
  SCHEMA_VALIDATION_FAILED: 'the row or a required value cannot be read',
  MALFORMED_JSON: 'the record is not valid JSON',
  BUSINESS_RULE_VIOLATION: 'the row breaks a rule',
};

const asText = (key: string, label = key): Field => ({ key, label, format: 'text' });
const figure = (count: number): string => count.toLocaleString('en-US');

export const rowCount = (count: number): string => `${figure(count)} ${count === 1 ? 'row' : 'rows'}`;

function tiles({ counts }: Forecast): HTMLElement {
  const labels = { loaded: 'Would load', filtered: 'Filtered', combined: 'Combined', rejected: 'Rejected' };
  const shown = (Object.keys(labels) as (keyof typeof labels)[]).filter((key) => key !== 'combined' || counts[key]);
  const tile = (key: keyof typeof labels): HTMLElement =>
    element(
      'div',
      { class: 'tile', 'data-key': key },
      element('dt', {}, labels[key]),
      element('dd', { class: key === 'rejected' && counts[key] > 0 ? 'figure bad' : 'figure' }, figure(counts[key])),
    );
  return element('dl', { class: 'tiles' }, ...shown.map(tile));
}

/** How many rows would meet each fate, and why. */
export function forecastParts(forecast: Forecast): Child[] {
  const { obstacle, counts, rejectedFor, firstRejects, warnings } = forecast;
  const reasons = Object.entries(rejectedFor).map(
    ([reason, count]) => `${rowCount(count)} would be rejected, as ${REASONS[reason] ?? reason}.`,
  );
  const examples = firstRejects.map(({ row, detail }) => element('li', {}, `Data row ${row}: ${detail}`));
  return [
    Object.values(counts).some(Boolean) && tiles(forecast),
    obstacle && element('p', { class: 'bad' }, obstacle),
    reasons.length > 0 && element('div', {}, reasons.join(' '), element('ul', { class: 'muted' }, ...examples)),
    ...warnings.map((warning) => element('p', { class: 'warn' }, warning)),
  ];
}

export function rowCards({ header, firstRecords, forecast: { firstRows } }: ImportDraft): Child[] {
  const written = firstRecords.map((cells): DataRow => Object.fromEntries(cells.entries()));
  const headers = header.map((name, i) => asText(String(i), name || `Column ${i + 1}`));
  const columns = Object.keys(firstRows[0] ?? {}).map((key) => asText(key));
  return [
    written.length > 0 && card('First rows of the file', dataTable('As written', headers, written)),
    firstRows.length > 0 && card('As they would load', dataTable('As read', columns, firstRows)),
  ];
}
