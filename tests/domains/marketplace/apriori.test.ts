import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { apriori, type ItemSet } from '../../../domains/marketplace/mining/apriori.js';
import { associationRules } from '../../../domains/marketplace/mining/rules.js';

const ITEMS = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
const maxCandidates = 100_000;

function subsetsOf(items: string[]) {
  const masks = Array.from({ length: 2 ** items.length - 1 }, (_, i) => i + 1);
  return masks.map((mask) => items.filter((_, bit) => mask & (1 << bit)));
}

function holding(baskets: ItemSet[], items: string[]) {
  return baskets.reduce(
    (total, basket) => total + (items.every((i) => basket.items.includes(i)) ? basket.count : 0),
    0,
  );
}

/** Tries every subset, and compares in whole numbers. */
function bruteForce(baskets: ItemSet[], percent: number) {
  return subsetsOf(ITEMS)
    .map((items) => ({ items, count: holding(baskets, items) }))
    .filter(({ count }) => count > 0 && count * 100 >= percent * holding(baskets, []));
}

const lines = (sets: ItemSet[]) => sets.map(({ items, count }) => `${items.join('')} ${count}`).sort();
const basketsOf = (...texts: string[]) => texts.map((text) => ({ items: [...text], count: 1 }));

// Items come unsorted and repeated.
const randomBaskets = fc.array(
  fc.record({ items: fc.array(fc.constantFrom(...ITEMS), { maxLength: 9 }), count: fc.integer({ min: 1, max: 4 }) }),
  { maxLength: 25, size: 'max' },
);
const percents = fc.integer({ min: 1, max: 40 });

describe('item sets', () => {
  test('equal brute force on random baskets, with sets of three, four and more', () => {
    const casesBySize = new Map<number, number>();
    fc.assert(
      fc.property(randomBaskets, percents, (baskets, percent) => {
        const { itemSets } = apriori(baskets, { minSupport: percent / 100, maxCandidates });
        expect(lines(itemSets)).toEqual(lines(bruteForce(baskets, percent)));
        for (const size of new Set(itemSets.map(({ items }) => items.length))) {
          casesBySize.set(size, (casesBySize.get(size) ?? 0) + 1);
        }
      }),
      { seed: 7, numRuns: 400 },
    );
    for (const size of [3, 4, 5]) expect(casesBySize.get(size)).toBeGreaterThan(50);
  });

  test('a set exactly at the threshold is frequent', () => {
    const baskets = [
      { items: ['a'], count: 7 },
      { items: ['b'], count: 93 },
    ];
    expect(lines(apriori(baskets, { minSupport: 0.07, maxCandidates }).itemSets)).toEqual(['a 7', 'b 93']);
  });

  test('a set with an infrequent subset is never counted', () => {
    // a, b, c, ab, ac and bc are counted; abc is not, as bc is in no basket.
    expect(apriori(basketsOf('ab', 'ac'), { minSupport: 0.5, maxCandidates: 6 }).candidateCount).toBe(6);
  });

  test('thresholds that would explode stop at the limit', () => {
    const everything = { items: Array.from({ length: 60 }, (_, i) => `item ${i}`), count: 1 };
    expect(() => apriori([everything], { minSupport: 0.02, maxCandidates: 5000 })).toThrow(
      'Mining stopped: item sets of size 3 would bring more than 5,000 candidates.',
    );
  });
});

describe('rules', () => {
  test('equal brute force on random baskets', () => {
    let longRules = 0;
    fc.assert(
      fc.property(randomBaskets, percents, fc.integer({ min: 0, max: 100 }), (baskets, support, confidence) => {
        const expected = bruteForce(baskets, support).flatMap(({ items, count }) =>
          subsetsOf(items)
            .filter((left) => left.length < items.length && count * 100 >= confidence * holding(baskets, left))
            .map((left) =>
              [left.join(''), items.filter((i) => !left.includes(i)).join(''), count / holding(baskets, left)].join(),
            ),
        );
        const frequent = apriori(baskets, { minSupport: support / 100, maxCandidates });
        const rules = associationRules(frequent, { minConfidence: confidence / 100, maxCandidates });
        const found = rules.map((rule) =>
          [rule.antecedents.join(''), rule.consequents.join(''), rule.confidence].join(),
        );
        expect(found.sort()).toEqual(expected.sort());
        longRules += rules.filter((rule) => rule.antecedents.length > 1 && rule.consequents.length > 1).length;
      }),
      { seed: 7, numRuns: 150 },
    );
    expect(longRules).toBeGreaterThan(100);
  });

  test('have the worked measures, and no conviction where they never fail', () => {
    const frequent = apriori(basketsOf('ab', 'ab', 'a', 'a', 'c', 'c', 'c', 'c'), { minSupport: 0.25, maxCandidates });
    const rules = associationRules(frequent, { minConfidence: 0.5, maxCandidates });
    const both = { count: 2, support: 0.25, lift: 2, leverage: 0.125 };
    expect(rules).toMatchObject([
      { ...both, antecedents: ['b'], antecedentSupport: 0.25, consequentSupport: 0.5, confidence: 1, conviction: null },
      {
        ...both,
        antecedents: ['a'],
        antecedentSupport: 0.5,
        consequentSupport: 0.25,
        confidence: 0.5,
        conviction: 1.5,
      },
    ]);
  });

  test('stop at the limit, though the item sets were within it', () => {
    const limits = { minSupport: 1, minConfidence: 0.1, maxCandidates: 1023 };
    const frequent = apriori(basketsOf('abcdefghij'), limits);
    expect(() => associationRules(frequent, limits)).toThrow('association rules would bring more than 1,023');
  });
});
