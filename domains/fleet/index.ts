import type { Domain } from '../../shared/model/domain.js';

export const fleet: Domain = {
  name: 'fleet',
  title: 'fleet',
  description: '',
  folder: new URL('.', import.meta.url),
  sources: [],
  headline: 'select 0 as "Sources"',
  generate: async () => {},
};
