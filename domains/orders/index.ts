import type { Domain } from '../../shared/model/domain.js';

export const orders: Domain = {
  name: 'orders',
  title: 'orders',
  description: '',
  folder: new URL('.', import.meta.url),
  sources: [],
  headline: 'select 0 as "Sources"',
  generate: async () => {},
};
