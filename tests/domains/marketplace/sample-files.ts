import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Domain, SampleOptions } from '../../../shared/catalog/models/domain.js';
import { writeSample } from '../../../shared/catalog/samples.js';
import { scratchFolder, type TestLake } from '../../support/lake.js';

/** A domain's sample, as text by file name. */
export async function sampleFiles(lake: TestLake, domain: Domain, options: Omit<SampleOptions, 'out'>) {
  const out = scratchFolder();
  await writeSample(lake.engine.lake.database, domain, { ...options, out });
  return Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'utf8')]));
}

/** Deals a CSV file's records into two files. A line break inside quotes ends no record. */
export function halves(text = '') {
  const [header = '', ...records] = text.match(/(?:"[^"]*"|[^"\n])+/g) ?? [];
  const half = (side: number) => [header, ...records.filter((_, i) => i % 2 === side), ''].join('\n');
  return [half(0), half(1)] as const;
}
