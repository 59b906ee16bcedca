import type { JsonForm } from '../formats/format.js';
import { SAMPLE_ROWS, type SampleTable } from './table.js';

type Json = Record<string, unknown>;
/** Each value under its dotted path, with the path of the list that it lies in. */
type Flat = Map<string, { text: string; list: string }>;

const MOST_LISTS = 12;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isList = (value: unknown): value is Json[] => Array.isArray(value) && value.some(isObject);
const below = (path: string, key: string): string => (path === '' ? key : `${path}.${key}`);

function addLists(object: Json, path: string, lists: Set<string>): void {
  for (const [key, value] of Object.entries(object)) {
    if (isList(value)) lists.add(below(path, key));
    for (const inner of [value].flat().filter(isObject)) addLists(inner, below(path, key), lists);
  }
}

/** The rows at `records`, each with all that lies in it and above it. */
function* rowsAt(records: string, object: Json, list: string, above: Flat): Generator<Flat> {
  const row = new Map(above);
  let next: { path: string; elements: Json[] } | undefined;
  const add = (inner: Json, prefix: string): void => {
    for (const [key, value] of Object.entries(inner)) {
      const path = below(prefix, key);
      if (isObject(value)) add(value, path);
      else if (!Array.isArray(value)) row.set(path, { text: String((value as string | null) ?? '').trim(), list });
      else if (`${records}.`.startsWith(`${path}.`)) next = { path, elements: value.filter(isObject) };
    }
  };
  add(object, list);
  if (list === records) yield row;
  else if (next) for (const element of next.elements) yield* rowsAt(records, element, next.path, row);
}

/** A table for the documents themselves, and one for each list of objects in them. */
export function jsonTables(documents: readonly unknown[], form: JsonForm): SampleTable[] {
  const objects = documents.filter(isObject);
  const lists = new Set(['']);
  for (const object of objects) addLists(object, '', lists);
  return [...lists].slice(0, MOST_LISTS).map((records) => {
    const rows = objects.flatMap((object) => [...rowsAt(records, object, '', new Map())]).slice(0, SAMPLE_ROWS);
    const listOf = new Map<string, string>();
    for (const row of rows) for (const [path, { list }] of row) listOf.set(path, list);
    const header = [...listOf.keys()];
    const isFlat = records === '' && objects.every((object) => !Object.values(object).some(isObject));
    return {
      form,
      place: isFlat ? {} : { records },
      header,
      rows: rows.map((row) => header.map((path) => row.get(path)?.text ?? '')),
      above: [],
      lists: [...listOf.values()],
    };
  });
}
