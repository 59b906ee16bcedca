import { z } from 'zod';

const percent = z.number().min(0).max(100);
const stars = z.number().min(1).max(5);
const count = z.int().positive();

export const marketplaceSettings = z.strictObject({
  minSupport: z.number().positive().max(1).default(0.02).describe('The least share of baskets that hold an item set.'),
  minConfidence: z.number().min(0).max(1).default(0.1).describe('The least confidence of a basket rule.'),
  minCategoryOrders: count.default(6).describe('A category in fewer orders is left out of baskets.'),
  minBasketSize: count.default(2).describe('A basket of fewer categories is not mined.'),
  maxCandidates: count.default(100_000).describe('Mining stops rather than try more item sets, or more rules.'),
  monthOnTimeTargetPct: percent.default(95).describe('A month below this on-time rate, by day, is flagged.'),
  monthReviewTarget: stars.default(4.3).describe('A month below this mean review score is flagged.'),
  sellerOnTimeTargetPct: percent.default(90).describe('A seller below this on-time rate, by day, is at risk.'),
  sellerReviewTarget: stars.default(3.5).describe('A seller below this mean review score is at risk.'),
  worstSellersPct: percent.default(10).describe('This share of sellers, the worst on each measure, is at risk.'),
  minSellerOrders: count.default(10).describe('A measure that rests on fewer orders does not rank a seller.'),
  secondPurchaseDays: count.default(30).describe('A second purchase within this many days of the first is early.'),
  inactiveDays: count.default(90).describe('A customer with no purchase for longer is inactive.'),
});

export type MarketplaceSettings = z.output<typeof marketplaceSettings>;
