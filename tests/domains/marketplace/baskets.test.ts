import { expect, test } from 'vitest';
import { marketplace } from '../../../domains/marketplace/index.js';
import { testLake } from '../../support/lake.js';
import { withGold } from '../../support/part-of-domain.js';
import { olistFiles } from './support.js';

// Each letter is a product of its own category. x has no translation, and r is in five sold orders, one too few.
const SOLD = ['abc', 'abc', 'aabc', 'ab', 'ab', 'bc', 'bc', 'cr', 'ar', 'ar', 'r', 'r', 'ax', ...'xxxxxx'];
const BASKETS = [...SOLD.map((items) => [items, 'delivered']), ['acr', 'canceled'], ['acr', 'unavailable']];

const FILES = olistFiles({
  orders: BASKETS.map(([, status], i) => `o${i},c,${status},2024-03-01,,`),
  items: BASKETS.flatMap(([items = ''], i) => [...items].map((item, n) => `o${i},${n},${item},s,1`)),
  products: [...'abcrx'].map((item) => `${item},pt_${item},`),
  translation: ['pt_a,a', 'pt_b,"b, too"', 'pt_c,c', 'pt_r,r'],
});

const ITEM_SETS =
  'select itemset, item_count, basket_count, total_baskets from gold.market_basket_freqitem order by 2, 1';
const RULES = 'select antecedents, consequents, confidence from gold.market_basket_rules order by all';

test('baskets are mined under the thresholds, each run is logged, and an explosion stops cleanly', async () => {
  const lake = await testLake(
    { marketplace: { minConfidence: 0.7 } },
    { domains: [withGold(marketplace, 'market_basket_rules')] },
  );
  const log = async (table: string) => (await lake.engine.lake.table(table).history()).map(({ details }) => details);
  await lake.run(FILES);

  const itemSets = [
    ['a', 1, 5, 7],
    ['b, too', 1, 7, 7],
    ['c', 1, 5, 7],
    ['a, b, too', 2, 5, 7],
    ['a, c', 2, 3, 7],
    ['b, too, c', 2, 5, 7],
    ['a, b, too, c', 3, 3, 7],
  ];
  expect(await lake.values(ITEM_SETS)).toEqual(itemSets);
  expect(await lake.values(RULES)).toEqual([
    ['a', 'b, too', 1],
    ['a, c', 'b, too', 1],
    ['b, too', 'a', 5 / 7],
    ['b, too', 'c', 5 / 7],
    ['c', 'b, too', 1],
  ]);

  await lake.configure({ marketplace: { minSupport: 0.01, maxCandidates: 4 } });
  const { failures } = await lake.attempt();
  expect(failures.map(({ error }) => error)).toEqual([
    'Mining stopped: item sets of size 2 would bring more than 4 candidates. ' +
      'Raise marketplace.minSupport, or marketplace.maxCandidates.',
  ]);
  expect(await lake.values(ITEM_SETS)).toEqual(itemSets);

  await lake.configure({ marketplace: { minSupport: 0.5, minConfidence: 1 } });
  await lake.run();
  expect(await log('gold.market_basket_freqitem')).toMatchObject([
    { minSupport: '0.5', minCategoryOrders: '6', minBasketSize: '2', baskets: '7', candidates: '6', itemSets: '5' },
    { minSupport: '0.02', minCategoryOrders: '6', minBasketSize: '2', baskets: '7', candidates: '7', itemSets: '7' },
  ]);
  expect(await log('gold.market_basket_rules')).toMatchObject([
    { minConfidence: '1', itemSets: '5', rules: '2' },
    { minConfidence: '0.7', itemSets: '7', rules: '5' },
  ]);
});
