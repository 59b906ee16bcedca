import { count, number, percent, text } from '../../../shared/serve/dashboard/layout/fields.js';
import type { Panel } from '../../../shared/serve/dashboard/layout/page.js';

const baskets = count('basket_count', 'Baskets');
const support = percent('support_pct', 'Share of baskets (support)');
const confidence = percent('confidence_pct', 'How often (confidence)');
const lift = number('lift', 'Lift', { digits: 2 });

const rules = {
  empty: 'No categories are bought together often enough to make a rule.',
  from: {
    sql: `select * replace (replace(antecedents, '_', ' ') as antecedents, replace(consequents, '_', ' ') as consequents)
      from gold.market_basket_rules`,
  },
  sql: `select *, antecedents || ' → ' || consequents as rule, 100 * support as support_pct, 100 * confidence as confidence_pct
    from data order by lift desc, confidence desc, antecedents, consequents`,
};

function itemSets(id: string, title: string, where: string): Panel {
  return {
    id,
    title,
    subtitle: 'Share of the orders with several categories',
    empty: 'None is in enough baskets.',
    from: { sql: 'from gold.market_basket_freqitem' },
    sql: `select replace(itemset, '_', ' ') as itemset, basket_count, 100 * support as support_pct
      from data where ${where} order by basket_count desc, itemset`,
    view: { kind: 'ranking', name: text('itemset', 'Categories'), value: support },
    extra: [baskets],
  };
}

export const basketPanels: Panel[] = [
  { ...itemSets('singles', 'Frequent categories', 'item_count = 1'), section: 'Baskets' },
  itemSets('itemsets', 'Frequent item sets', 'item_count > 1'),
  {
    ...rules,
    id: 'strength',
    title: 'Confidence against lift',
    subtitle: 'The strongest rules are at the top right. A larger circle has more baskets',
    width: 'full',
    view: { kind: 'scatter', name: text('rule', 'Rule'), x: confidence, y: lift, size: baskets },
    extra: [support],
  },
  {
    ...rules,
    id: 'baskets',
    title: 'What is bought together',
    subtitle: 'Among orders with several categories. A lift of 2 means twice as often as by chance',
    width: 'full',
    view: {
      kind: 'table',
      fields: [text('antecedents', 'Who buys'), text('consequents', 'Also buys'), confidence, lift, baskets, support],
    },
  },
];
