import { TooManyCandidatesError, type FrequentItemSets } from './apriori.js';

/** Baskets that hold the antecedents tend to hold the consequents. */
export interface Rule {
  antecedents: string[];
  consequents: string[];
  /** Baskets that hold both. */
  count: number;
  antecedentSupport: number;
  consequentSupport: number;
  support: number;
  confidence: number;
  lift: number;
  leverage: number;
  /** Null for a rule that never fails. */
  conviction: number | null;
}

export interface RuleOptions {
  minConfidence: number;
  /** The most rules to try. A set of n items has 2ⁿ − 2. */
  maxCandidates: number;
}

/** Every rule that splits a frequent item set in two and is confident enough. */
export function associationRules(
  { itemSets, basketCount }: Pick<FrequentItemSets, 'itemSets' | 'basketCount'>,
  { minConfidence, maxCandidates }: RuleOptions,
): Rule[] {
  const counts = new Map(itemSets.map(({ items, count }) => [JSON.stringify(items), count]));
  const countOf = (items: string[]): number => {
    const count = counts.get(JSON.stringify(items));
    if (count === undefined) throw new Error(`The frequent item sets lack the subset ${items.join(', ')}.`);
    return count;
  };
  const rules: Rule[] = [];
  let tried = 0;

  // Moving an item to the consequents never raises confidence, so a rule that fails ends its branch.
  const moveItems = (left: string[], right: string[], from: number, count: number): void => {
    for (let i = from; left.length > 1 && i < left.length; i++) {
      if (++tried > maxCandidates) throw new TooManyCandidatesError('association rules', maxCandidates);
      const antecedents = left.toSpliced(i, 1);
      const consequents = [...right, ...left.slice(i, i + 1)];
      const confidence = count / countOf(antecedents);
      if (confidence < minConfidence) continue;
      const support = count / basketCount;
      const antecedentSupport = countOf(antecedents) / basketCount;
      const consequentSupport = countOf(consequents) / basketCount;
      rules.push({
        antecedents,
        consequents,
        count,
        antecedentSupport,
        consequentSupport,
        support,
        confidence,
        lift: confidence / consequentSupport,
        leverage: support - antecedentSupport * consequentSupport,
        conviction: confidence === 1 ? null : (1 - consequentSupport) / (1 - confidence),
      });
      moveItems(antecedents, consequents, i, count);
    }
  };
  for (const { items, count } of itemSets) moveItems(items, [], 0, count);
  return rules;
}
