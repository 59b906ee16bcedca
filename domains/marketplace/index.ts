import type { Domain } from '../../shared/model/domain.js';

export const marketplace: Domain = {
  name: 'marketplace',
  title: 'marketplace',
  description: '',
  folder: new URL('.', import.meta.url),
  sources: [],
  headline: 'select 0 as "Sources"',
  generate: async () => {},
};
