import { PermanentError } from '../../shared/base/errors.js';
import type { FunctionModel } from '../../shared/catalog/models/domain.js';
import { rowsSql, type Column } from '../../shared/lake/sql/text.js';
import { TooManyCandidatesError, apriori } from './mining/apriori.js';
import { associationRules } from './mining/rules.js';
import type { MarketplaceSettings } from './settings.js';

const typed = (type: string, ...names: string[]): Column[] => names.map((name) => ({ name, type }));

/** Equal baskets are counted in SQL, so that JavaScript sees each combination of categories once. */
function basketsSql({ minCategoryOrders, minBasketSize }: MarketplaceSettings): string {
  return `
    with bought as (
      select distinct order_id, product_category_name_english as category
      from gold.products_orders_cleaned
      where category is not null
    ),
    baskets as (
      select list_sort(list(category)) as categories
      from bought
      where category in (select category from bought group by all having count(*) >= ${minCategoryOrders})
      group by order_id
      having count(*) >= ${minBasketSize}
    )
    select to_json(categories)::varchar as items, count(*) as count from baskets group by categories`;
}

interface StoredSet {
  items: string;
  count: number;
}

const parseSet = ({ items, count }: StoredSet): { items: string[]; count: number } => ({
  items: JSON.parse(items) as string[],
  count,
});

function withinLimit<T>(thresholds: string, mine: () => T): T {
  try {
    return mine();
  } catch (error) {
    if (!(error instanceof TooManyCandidatesError)) throw error;
    throw new PermanentError(`${error.message} Raise ${thresholds}, or marketplace.maxCandidates.`, { cause: error });
  }
}

function asDetails(figures: Record<string, number>): Record<string, string> {
  return Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, String(value)]));
}

export const frequentItemSets: FunctionModel = {
  name: 'gold.market_basket_freqitem',
  header: {
    kind: 'full',
    description:
      "Categories that are often bought together, by Apriori. A basket is an order's distinct English categories. " +
      'Categories in fewer than minCategoryOrders orders are dropped, then baskets smaller than minBasketSize. ' +
      "The table's history logs the thresholds and counts of each mining run.",
    grain: ['items_json'],
    columns: {
      itemset: 'The categories, sorted and joined by ", "',
      item_count: 'How many categories',
      basket_count: 'Baskets that hold them all',
      total_baskets: 'Baskets mined',
      support: 'basket_count / total_baskets; at least minSupport',
      items_json: 'The categories as a JSON array, which is safe to split where a name holds a comma',
    },
  },
  inputs: ['gold.products_orders_cleaned'],
  columns: [
    ...typed('VARCHAR', 'itemset'),
    ...typed('BIGINT', 'item_count', 'basket_count', 'total_baskets'),
    ...typed('DOUBLE', 'support'),
    ...typed('VARCHAR', 'items_json'),
  ],
  settings: ['marketplace.minSupport', 'marketplace.minCategoryOrders', 'marketplace.minBasketSize'],
  revision: 1,
  async compute(session, all) {
    const settings = all.marketplace as MarketplaceSettings;
    const baskets = (await session.rows<StoredSet>(basketsSql(settings))).map(parseSet);
    const { itemSets, basketCount, candidateCount } = withinLimit('marketplace.minSupport', () =>
      apriori(baskets, settings),
    );
    const rows = itemSets.map(({ items, count }) => ({
      itemset: items.join(', '),
      item_count: items.length,
      basket_count: count,
      total_baskets: basketCount,
      support: count / basketCount,
      items_json: JSON.stringify(items),
    }));
    const { minSupport, minCategoryOrders, minBasketSize } = settings;
    const counts = { baskets: basketCount, candidates: candidateCount, itemSets: rows.length };
    return {
      sql: rowsSql(frequentItemSets.columns, rows),
      details: asDetails({ minSupport, minCategoryOrders, minBasketSize, ...counts }),
    };
  },
};

export const basketRules: FunctionModel = {
  name: 'gold.market_basket_rules',
  header: {
    kind: 'full',
    description:
      'Association rules: baskets that hold the antecedents tend to hold the consequents. ' +
      "The table's history logs the thresholds and counts of each mining run.",
    grain: ['antecedents', 'consequents'],
    columns: {
      antecedents: 'Categories, sorted and joined by ", "',
      consequents: 'Likewise',
      basket_count: 'Baskets that hold both sides',
      antecedent_support: 'The share of baskets that hold the antecedents',
      consequent_support: 'The share of baskets that hold the consequents',
      support: 'The share of baskets that hold both sides',
      confidence: 'support / antecedent_support; at least minConfidence',
      lift: 'confidence / consequent_support; above 1 where the two sides attract each other',
      leverage: 'support − antecedent_support × consequent_support',
      conviction: '(1 − consequent_support) / (1 − confidence); null at confidence 1',
    },
  },
  inputs: [frequentItemSets.name],
  columns: [
    ...typed('VARCHAR', 'antecedents', 'consequents'),
    ...typed('BIGINT', 'basket_count'),
    ...typed('DOUBLE', 'antecedent_support', 'consequent_support', 'support', 'confidence'),
    ...typed('DOUBLE', 'lift', 'leverage', 'conviction'),
  ],
  settings: ['marketplace.minSupport', 'marketplace.minConfidence'],
  revision: 1,
  async compute(session, all) {
    const settings = all.marketplace as MarketplaceSettings;
    const stored = await session.rows<StoredSet & { total_baskets: number }>(
      `select items_json as items, basket_count as count, total_baskets from ${frequentItemSets.name}`,
    );
    const basketCount = stored[0]?.total_baskets ?? 0;
    const rules = withinLimit('marketplace.minConfidence or marketplace.minSupport', () =>
      associationRules({ itemSets: stored.map(parseSet), basketCount }, settings),
    );
    const rows = rules.map((rule) => ({
      ...rule,
      antecedents: rule.antecedents.join(', '),
      consequents: rule.consequents.join(', '),
      basket_count: rule.count,
      antecedent_support: rule.antecedentSupport,
      consequent_support: rule.consequentSupport,
    }));
    const { minSupport, minConfidence } = settings;
    return {
      sql: rowsSql(basketRules.columns, rows),
      details: asDetails({ minSupport, minConfidence, itemSets: stored.length, rules: rows.length }),
    };
  },
};
