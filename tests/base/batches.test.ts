import { expect, it } from 'vitest';
import { evenBatchesOf } from '../../shared/base/batches.js';

it.each([
  [30, 0.166, [5, 5, 5, 5, 5, 5]],
  [12, 0.2, [3, 3, 3, 3]],
  [4, 0.2, [4]],
  [3, 2, [1, 1, 1]],
])('deals %i items of weight %d into as few even batches as keep two workers busy', (count, weight, sizes) => {
  const items = Array.from({ length: count }, (_, i) => i);
  const batches = evenBatchesOf(items, () => weight);
  expect(batches.map(({ length }) => length)).toEqual(sizes);
  expect(batches.flat()).toEqual(items);
});
