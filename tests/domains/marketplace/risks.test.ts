import { expect, test } from 'vitest';
import { marketplaceLake, olistFiles } from './support.js';

interface Seller {
  orders?: number;
  /** The days by which each late order missed its estimate. The others are a day early. */
  late?: number[];
  canceled?: number;
  stars?: number[];
}

function filesFor(sellers: Record<string, Seller>) {
  const rows = { orders: [] as string[], items: [] as string[], reviews: [] as string[] };
  for (const [seller, { orders = 20, late = [], canceled = 0, stars }] of Object.entries(sellers)) {
    for (let i = 0; i < orders; i++) {
      const id = `${seller}-${i}`;
      const status = i < orders - canceled ? 'delivered' : 'canceled';
      rows.orders.push(`${id},c,${status},2024-03-01,2024-03-${11 + (late[i] ?? -1)},2024-03-11`);
      rows.items.push(`${id},1,p,${seller},10`);
      const score = stars ? stars[i] : 5;
      if (score) rows.reviews.push(`r${id},${id},${score},`);
    }
  }
  return olistFiles(rows);
}

const repeat = (value: number, times: number) => Array<number>(times).fill(value);
const RISKS = `select risk, seller_id, value, risk_rank, is_below_target, is_among_worst from gold.marketplace_risks order by 1, 4`;

test('sellers are at risk below a target or in the worst tenth, and never on a few orders', async () => {
  const lake = await marketplaceLake();
  await lake.run(
    filesFor({
      oftenLate: { late: repeat(1, 5) },
      sometimesLate: { late: repeat(1, 3) },
      atTheTargets: { late: [1, 1], stars: [...repeat(3, 10), ...repeat(4, 10)] },
      onceVeryLate: { late: [19] },
      cancels: { canceled: 5 },
      small: { orders: 10 },
      disliked: { stars: repeat(2, 20) },
      mediocre: { stars: repeat(3, 10) },
      oneBadReview: { stars: [1] },
      good: {},
      alsoGood: {},
      tooSmallToRank: { orders: 9, late: repeat(19, 9), stars: repeat(1, 9) },
    }),
  );
  expect(await lake.values(RISKS)).toEqual([
    ['cancellation', 'cancels', 25, 1, false, true],
    ['delay', 'onceVeryLate', 0, 1, false, true],
    ['on_time', 'oftenLate', 75, 1, true, true],
    ['on_time', 'sometimesLate', 85, 2, true, false],
    ['rating', 'disliked', 2, 1, true, true],
    ['rating', 'mediocre', 3, 2, true, false],
    ['volume', 'small', 10, 1, false, true],
  ]);

  await lake.configure({ marketplace: { worstSellersPct: 0, sellerOnTimeTargetPct: 80, sellerReviewTarget: 1 } });
  const { steps } = await lake.run();
  expect(await lake.values(RISKS)).toEqual([['on_time', 'oftenLate', 75, 1, true, false]]);
  expect(steps.filter(({ rows }) => rows > 0).map(({ step }) => step)).toEqual(['gold.marketplace_risks']);
});
