import { UsageError } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import type { Drill, Page } from './layout/page.js';
import { DRILL_PREFIX } from './layout/protocol.js';

/** A value that rows must match. */
export interface Condition {
  key: string;
  /** The name of its bound parameter. */
  parameter: string;
  label: string;
  value: string;
}

export class NotFoundError extends Error {
  override name = 'NotFoundError';
}

export class TooLargeError extends Error {
  override name = 'TooLargeError';
}

export const DATE_KEYS = ['from', 'to', 'day', 'month'];

export function byId<T extends { id: string }>(items: readonly T[], id: string | undefined, what: string): T {
  const item = items.find((each) => each.id === id);
  if (item) return item;
  const ids = items.map((each) => each.id);
  throw new NotFoundError(`There is no ${what} "${id}".${suggestion(id ?? '', ids)}`);
}

function isDate(value: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(value) && new Date(`${value}T00:00Z`).toJSON()?.slice(0, 10) === value;
}

function condition(key: string, parameter: string, label: string, value: string): Condition {
  if (DATE_KEYS.includes(key) && !isDate(value)) {
    throw new UsageError(`"${key}" must be a date such as 2026-01-31, not "${value}".`);
  }
  return { key, parameter, label, value };
}

/** The filters that a URL sets. An unknown one is an error, since ignoring it would show unfiltered figures. */
export function filterConditions(page: Page, query: URLSearchParams): Condition[] {
  const { dates, filters } = page;
  const known = [...(dates ? ['from', 'to'].map((key) => ({ key, label: dates.label })) : []), ...filters];
  const keys = known.map(({ key }) => key);
  for (const key of query.keys()) {
    if (query.getAll(key).length > 1) throw new UsageError(`Give "${key}" only once.`);
    if (keys.includes(key) || key.startsWith(DRILL_PREFIX)) continue;
    throw new UsageError(`This page has no filter "${key}".${suggestion(key, keys)}`);
  }
  const conditions = known.flatMap(({ key, label }) => {
    const value = query.get(key);
    return value ? [condition(key, `filter_${key}`, label, value)] : [];
  });
  const [from, to] = [query.get('from'), query.get('to')];
  if (from && to && from > to) throw new UsageError(`The dates start on ${from}, after they end on ${to}.`);
  return conditions;
}

export function drillConditions({ keys }: Drill, query: URLSearchParams): Condition[] {
  return Object.keys(keys).map((key) => {
    const value = query.get(DRILL_PREFIX + key);
    if (value === null) throw new UsageError(`This drill-through needs "${DRILL_PREFIX}${key}".`);
    return condition(key, `drill_${key}`, key, value);
  });
}
