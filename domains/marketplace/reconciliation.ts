import type { FunctionModel } from '../../shared/catalog/models/domain.js';
import type { Source } from '../../shared/catalog/sources/source.js';
import type { Session } from '../../shared/lake/sql/session.js';
import { literal } from '../../shared/lake/sql/text.js';
import { sources } from './sources.js';

/** The table of the star that holds each source row for row. */
const STAR: Record<string, string> = {
  olist_orders: 'gold.fact_orders',
  olist_order_items: 'gold.fact_order_items',
  olist_order_payments: 'gold.fact_payments',
  olist_order_reviews: 'gold.fact_reviews',
  olist_customers: 'gold.dim_customer',
  olist_products: 'gold.dim_product',
  olist_sellers: 'gold.dim_seller',
};

const layersOf = ({ name }: Source): string[] => [`silver.${name}`, STAR[name] ?? []].flat();

async function lostColumns(session: Session, source: Source): Promise<string[]> {
  const lost: string[] = [];
  for (const table of layersOf(source)) {
    const kept = (await session.describe(`from ${table}`)).map(({ name }) => name);
    const due = source.columns.filter(({ implicit }) => !implicit).map(({ name }) => name.replace('lenght', 'length'));
    lost.push(...due.filter((name) => !kept.includes(name)).map((name) => `${table}.${name}`));
  }
  return lost;
}

async function rowSql(session: Session, source: Source): Promise<string> {
  const star = STAR[source.name];
  const hasOrder = source.columns.some(({ name }) => name === 'order_id');
  return `
    select
      ${literal(source.name)} as source,
      ${literal(source.exampleFile)} as usual_file_name,
      ${literal(star)} as gold_table,
      (select count(*) from bronze.${source.name}) as bronze_rows,
      (select count(*) from silver.${source.name}) as silver_rows,
      ${star ? `(select count(*) from ${star})` : 'null'} as gold_rows,
      ${hasOrder ? `(select count(*) from ${star} where month_start is null)` : 'null'} as rows_without_order,
      ${literal((await lostColumns(session, source)).join(', ') || null)} as lost_columns`;
}

export const reconciliation: FunctionModel = {
  name: 'gold.marketplace_reconciliation',
  header: {
    kind: 'full',
    description: 'Rows and columns of each of the nine sources, layer by layer. It warns of files that have not come.',
    grain: ['source'],
    columns: {
      gold_table: 'The table of the star that holds the source row for row',
      bronze_rows: 'Rows received',
      silver_rows: 'Less the rejected and the superseded',
      gold_rows: 'Rows of gold_table, which must equal silver_rows',
      rows_without_order: 'Rows whose order has not come. They count in no KPI until it does',
      lost_columns: "The source's columns that silver or gold_table lacks, which must be none",
    },
    audits: { keeps_every_column: 'select lost_columns from this where lost_columns is not null' },
    warnings: {
      missing_files: `
        select 'marketplace: no rows yet from ' || string_agg(source || ' (' || usual_file_name || ')', ', ' order by source)
          || '. Its tables are built without them.'
        from this where bronze_rows = 0 having count(*) > 0`,
      missing_orders: `
        select format('{}: {:,} of {:,} rows belong to no known order.', source, rows_without_order, gold_rows)
        from this where rows_without_order > 0 order by source`,
    },
  },
  inputs: sources.flatMap((source) => [`bronze.${source.name}`, ...layersOf(source)]),
  columns: [
    { name: 'source', type: 'VARCHAR' },
    { name: 'usual_file_name', type: 'VARCHAR' },
    { name: 'gold_table', type: 'VARCHAR' },
    { name: 'bronze_rows', type: 'BIGINT' },
    { name: 'silver_rows', type: 'BIGINT' },
    { name: 'gold_rows', type: 'BIGINT' },
    { name: 'rows_without_order', type: 'BIGINT' },
    { name: 'lost_columns', type: 'VARCHAR' },
  ],
  settings: [],
  revision: 1,
  async compute(session) {
    const rows: string[] = [];
    for (const source of sources) rows.push(await rowSql(session, source));
    return { sql: rows.join(' union all ') };
  },
};
