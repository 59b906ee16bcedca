import { PermanentError } from '../../base/errors.js';
import { fingerprint } from '../../base/hash.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { Dataset, FilterColumns, Panel, Restatement } from './layout/page.js';
import { DATE_KEYS, type Condition } from './request.js';

/** Declared SQL, with every value from the request apart from it. */
export interface Statement {
  sql: string;
  parameters: Record<string, string>;
  /** Queries by the name of the table that must hold their rows first, in order. */
  shared?: Record<string, string>;
}

interface Filtered {
  sql: string;
  applied: Condition[];
  shared: Record<string, string>;
}

function dateTest(key: string, value: string, { date, months }: FilterColumns): string | undefined {
  if (!date && !months) return undefined;
  const [first, last] = date ? [date, date] : [months, `last_day(${months})`];
  const since = `(${last})::date >= ${value}`;
  const until = `(${first})::date <= ${key === 'month' ? `last_day(${value})` : value}`;
  return key === 'from' ? since : key === 'to' ? until : `${since} and ${until}`;
}

function testSql({ key, parameter }: Condition, columns: FilterColumns): string | undefined {
  if (DATE_KEYS.includes(key)) return dateTest(key, `$${parameter}::date`, columns);
  const column = columns[key];
  if (column?.includes('$value')) return `(${column.split('$value').join(`$${parameter}::varchar`)})`;
  return column && `(${column})::varchar = $${parameter}`;
}

function restated(catalog: Catalog, { model, inputs }: Restatement, conditions: readonly Condition[]): Filtered {
  let sql = catalog.table(model).model?.sql ?? '';
  const applied = new Set<Condition>();
  const shared = {};
  const definitions = Object.entries(inputs).map(([table, dataset]) => {
    // The same bare name keeps the model's `table.column` references valid.
    const name = table.slice(table.indexOf('.') + 1);
    const mention = new RegExp(`\\b${table.replace('.', '\\.')}\\b`, 'g');
    if (!sql.match(mention)) throw new PermanentError(`${model} does not read ${table}.`);
    sql = sql.replace(mention, name);
    const input = filtered(catalog, dataset, conditions);
    for (const condition of input.applied) applied.add(condition);
    Object.assign(shared, input.shared);
    return `${name} as (${input.sql})`;
  });
  return { sql: `with ${definitions.join(', ')} select * from (\n${sql}\n)`, applied: [...applied], shared };
}

function filtered(catalog: Catalog, dataset: Dataset, conditions: readonly Condition[]): Filtered {
  if (Array.isArray(dataset)) {
    return dataset
      .map((each) => filtered(catalog, each, conditions))
      .reduce((best, next) => (next.applied.length > best.applied.length ? next : best));
  }
  const inner =
    'model' in dataset
      ? restated(catalog, dataset, conditions)
      : 'from' in dataset
        ? filtered(catalog, dataset.from, conditions)
        : { sql: dataset.sql, applied: [], shared: {} };
  const own = conditions.filter((condition) => testSql(condition, dataset.filters ?? {}));
  const tests = own.map((condition) => testSql(condition, dataset.filters ?? {}));
  const sql = `select * from (${inner.sql}) where ${['true', ...tests].join(' and ')}`;
  const applied = [...new Set([...inner.applied, ...own])];
  if (!dataset.isShared) return { sql, applied, shared: inner.shared };
  const name = `shared_${fingerprint(sql)}`;
  return { sql: `from ${name}`, applied, shared: { ...inner.shared, [name]: sql } };
}

/** A panel's query, and which of the conditions it applies. */
export function panelStatement(
  catalog: Catalog,
  panel: Panel,
  conditions: readonly Condition[],
  pageParameters: Record<string, string>,
): Statement & { applied: Condition[] } {
  const { sql, applied, shared } = filtered(catalog, panel.from, conditions);
  const named = Object.entries(parametersOf(panel.sql, pageParameters));
  return {
    sql: `with data as (${sql}) select * from (${panel.sql})`,
    parameters: Object.fromEntries([...applied.map(({ parameter, value }) => [parameter, value]), ...named]),
    shared,
    applied,
  };
}

/** DuckDB refuses a parameter that a query does not use. */
export function parametersOf(sql: string, parameters: Statement['parameters']): Statement['parameters'] {
  return Object.fromEntries(Object.entries(parameters).filter(([name]) => new RegExp(`\\$${name}\\b`).test(sql)));
}
