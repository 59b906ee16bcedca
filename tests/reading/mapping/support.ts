import type { Source } from '../../../shared/catalog/sources/source.js';
import { parcels, read, refusalOf, type Options } from '../support.js';

export const loads: Source = {
  ...parcels,
  key: ['parcel_id'],
  columns: [
    ...parcels.columns.map((column) => ({
      ...column,
      ...(column.name === 'weight_kg' && { unit: 'kg' as const }),
      ...(column.name === 'cost' && { required: undefined }),
    })),
    { name: 'currency', type: 'text' },
  ],
};

export const readings: Source = {
  name: 'readings',
  description: 'A series for each probe.',
  exampleFile: 'readings.csv',
  key: ['probe', 'taken_at'],
  columns: [
    { name: 'probe', type: 'text', required: 'value' },
    { name: 'taken_at', type: 'instant', required: 'value' },
    { name: 'temperature', type: 'number', unit: 'C', required: 'value', filterEmpty: true },
  ],
};

/** Options under which each mapping takes any file. */
export function under(mappings: object | object[], { settings, ...options }: Options = {}): Options {
  const all = [mappings].flat().map((mapping) => ({ files: '*', source: 'parcels', ...mapping }));
  return { sources: [loads, readings], ...options, settings: { ...settings, mappings: all } };
}

type Content = string | Uint8Array;

/** The typed rows as lists of these columns, with the file's outcome. */
export async function mapped(content: Content, options: Options, columns: string) {
  const result = await read(content, options);
  if (result.outcome.status === 'refused') throw new Error(result.outcome.reason);
  return { ...result, outcome: result.outcome, rows: (await result.typed(columns)).map(Object.values) };
}

export const refusal = (content: Content, mappings: object | object[], options?: Options) =>
  refusalOf(content, under(mappings, options));
