import { sum } from '../../../shared/base/batches.js';
import { PermanentError } from '../../../shared/base/errors.js';
import { formatCount } from '../../../shared/base/words.js';

/** Items bought together, and in how many baskets. */
export interface ItemSet {
  items: string[];
  count: number;
}

export interface AprioriOptions {
  /** The least share of all baskets that must hold a set. */
  minSupport: number;
  /** The most sets to count, over all sizes. It bounds time and memory. */
  maxCandidates: number;
}

export interface FrequentItemSets {
  /** Smaller sets first, each with its items sorted. */
  itemSets: ItemSet[];
  basketCount: number;
  candidateCount: number;
}

export class TooManyCandidatesError extends PermanentError {
  override name = 'TooManyCandidatesError';

  constructor(what: string, limit: number) {
    super(`Mining stopped: ${what} would bring more than ${formatCount(limit)} candidates.`);
  }
}

/** A node of a prefix tree. Its children, in sorted order, are its set with one later item added. */
interface Node extends ItemSet {
  children: Map<string, Node>;
}

function addChild(parent: Node, item: string): void {
  parent.children.set(item, { items: [...parent.items, item], count: 0, children: new Map() });
}

function holds(root: Node, items: readonly string[]): boolean {
  return items.reduce<Node | undefined>((node, item) => node?.children.get(item), root) !== undefined;
}

/** Adds a basket to each set of `size` items that it holds, visiting only prefixes that are frequent. */
function countBasket(node: Node, basket: ItemSet, from: number, size: number): void {
  const missing = size - node.items.length;
  if (missing === 0) node.count += basket.count;
  if (node.children.size === 0) return;
  for (let i = from; i <= basket.items.length - missing; i++) {
    const child = node.children.get(basket.items[i] ?? '');
    if (child) countBasket(child, basket, i + 1, size);
  }
}

/** Joins sets that differ only in their last item, and skips those with a subset that is not frequent. */
function* candidatesBelow(root: Node, parents: readonly Node[]): Generator<[Node, string]> {
  for (const parent of parents) {
    const siblings = [...parent.children];
    for (const [i, [, node]] of siblings.entries()) {
      for (const [item] of siblings.slice(i + 1)) {
        const items = [...node.items, item];
        if (parent.items.every((_, dropped) => holds(root, items.toSpliced(dropped, 1)))) yield [node, item];
      }
    }
  }
}

/** Finds every frequent item set, of any size. Equal baskets may be given once, with their count. */
export function apriori(given: readonly ItemSet[], { minSupport, maxCandidates }: AprioriOptions): FrequentItemSets {
  const baskets = given.map(({ items, count }) => ({ items: [...new Set(items)].sort(), count }));
  const basketCount = sum(baskets.map(({ count }) => count));
  const root: Node = { items: [], count: basketCount, children: new Map() };
  const singles = [...new Set(baskets.flatMap(({ items }) => items))].sort();

  const itemSets: ItemSet[] = [];
  let candidateCount = 0;
  let parents = [root];
  let candidates: Iterable<[Node, string]> = singles.map((item) => [root, item]);
  for (let size = 1; parents.length > 0; size++) {
    for (const [parent, item] of candidates) {
      if (++candidateCount > maxCandidates)
        throw new TooManyCandidatesError(`item sets of size ${size}`, maxCandidates);
      addChild(parent, item);
    }
    for (const basket of baskets) countBasket(root, basket, 0, size);
    for (const { children } of parents) {
      for (const [item, { items, count }] of children) {
        // Dividing is exact at the threshold, where multiplying is not: 0.07 × 100 is above 7.
        if (count > 0 && count / basketCount >= minSupport) itemSets.push({ items, count });
        else children.delete(item);
      }
    }
    candidates = candidatesBelow(root, parents);
    parents = parents.flatMap(({ children }) => [...children.values()]);
  }
  return { itemSets, basketCount, candidateCount };
}
