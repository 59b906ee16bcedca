import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { onTestFinished } from 'vitest';
import { domains } from '../../domains/index.js';
import { openEngine, type EngineOptions } from '../../shared/catalog/engine.js';
import { TestLake, scratchFolder } from '../support/lake.js';

/**
 * A copy of the lake that write-lake.js had commit b7ffb49 write, under its stored settings, with the row count that
 * the release gave for each table. Its last file, mistake.csv, adds the shipment T3 and changes T2 of tms_1.csv.
 */
export async function releasedLake(options: Partial<EngineOptions> = {}) {
  const files = unzipSync(readFileSync(new URL('format-1.zip', import.meta.url)));
  const folder = scratchFolder(
    Object.fromEntries(Object.entries(files).map(([path, bytes]) => [path, Buffer.from(bytes)])),
  );
  const engine = await openEngine({ domains, lake: join(folder, 'lake'), env: {}, ...options });
  onTestFinished(() => engine.lake.close());
  const rowCounts: Record<string, number> = JSON.parse(readFileSync(join(folder, 'row-counts.json'), 'utf8'));
  return { lake: new TestLake(engine, join(folder, 'lake')), rowCounts };
}
