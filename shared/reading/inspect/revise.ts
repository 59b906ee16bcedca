import { headersOf, type ColumnForm, type Mapping, type WrittenMapping } from '../../catalog/sources/mapping.js';
import { HeaderPattern } from '../headers.js';
import { PLACEHOLDER } from './columns.js';
import type { DraftedMapping } from './draft-mapping.js';

/** A renamed column is named both ways, so that the older files still read. */
function beside(drafted: ColumnForm | undefined, own: ColumnForm): ColumnForm {
  if (drafted === undefined || drafted === PLACEHOLDER) return own;
  const names = [...headersOf(drafted), ...headersOf(own).filter(({ header }) => header !== PLACEHOLDER)];
  if (headersOf(drafted).length === 0 || names.length === 1) return drafted;
  return names.map(({ header, unit }) => (unit ? { header, unit } : header));
}

/** A draft for a file that the user's own mapping cannot read keeps all of that mapping which still applies. */
export function revised(own: Mapping, { mapping, guesses, table }: DraftedMapping): DraftedMapping {
  const applies = (form: ColumnForm): boolean =>
    headersOf(form).length === 0 ||
    headersOf(form).some(({ header }) => new HeaderPattern(header).findIn(table.header).length > 0);
  const entries = Object.entries(own.columns);
  const columns = entries.map(
    ([name, form]) => [name, applies(form) ? form : beside(mapping.columns?.[name], form)] as const,
  );
  const kept = [
    ...entries.flatMap(([name, form]) => (applies(form) ? `columns.${name}` : [])),
    ...Object.keys(own).filter((key) => key !== 'columns' && key !== 'values'),
  ];
  const values = Object.keys({ ...mapping.values, ...own.values }).map(
    (name) => [name, { ...mapping.values?.[name], ...own.values[name] }] as const,
  );
  const merged: WrittenMapping = {
    ...mapping,
    ...own,
    columns: { ...mapping.columns, ...Object.fromEntries(columns) },
    values: values.length > 0 ? Object.fromEntries(values) : undefined,
  };
  const isKept = (path: string): boolean => kept.some((each) => `${path}.`.startsWith(`${each}.`));
  return { mapping: merged, guesses: guesses.filter(({ path }) => !isKept(path)), table };
}
