import { readSources } from '../../shared/catalog/sources/source-files.js';

export const sources = readSources(new URL('.', import.meta.url));
