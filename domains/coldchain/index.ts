import type { Domain } from '../../shared/model/domain.js';

export const coldchain: Domain = {
  name: 'coldchain',
  title: 'coldchain',
  description: '',
  folder: new URL('.', import.meta.url),
  sources: [],
  headline: 'select 0 as "Sources"',
  generate: async () => {},
};
