import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { saveMapping } from '../../shared/catalog/save-mapping.js';
import { storeSettings } from '../../shared/catalog/settings/settings-file.js';
import { cli } from '../support/cli.js';
import { scratchFolder, testLake } from '../support/lake.js';

const NAME = 'consignments_2026-02-16.csv';
const FILE = join(import.meta.dirname, '../../examples/foreign-export', NAME);

test('a foreign export goes from a saved draft to a carrier scorecard', async () => {
  const cwd = scratchFolder({ 'freightlake.json': '{ "domains": ["shipments"] }' });
  const { status, stdout } = await cli(['inspect', FILE, '--save'], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringContaining('37: 36 load, 1 filtered')]);
  expect(stdout).not.toContain('Weak guesses');

  const lake = await testLake(JSON.parse(readFileSync(join(cwd, 'freightlake.json'), 'utf8')));
  await lake.run({ [NAME]: readFileSync(FILE) });
  const scorecard = `select carrier_id, on_time_count, late_count, overdue_count, failed_count, round(service_level_pct)
    from gold.carrier_scorecard order by cost_per_kg`;
  // The cheapest carrier was never late with what it delivered, and delivered half.
  expect(await lake.values(scorecard)).toEqual([
    ['BARGAIN HAUL', 6, 0, 3, 3, 50],
    ['NORTHWAY', 9, 3, 0, 0, 75],
    ['KESTREL', 11, 1, 0, 0, 92],
  ]);
  const total = Number(/^Total,+([\d.]+)/m.exec(readFileSync(FILE, 'utf8'))![1]);
  expect(await lake.values('select sum(spend) from gold.carrier_scorecard')).toEqual([[total]]);
});

test("a new settings file starts from the lake's, and a mapping replaces one for the same files", async () => {
  const { engine, folder } = await testLake();
  await storeSettings(engine.lake.storage, { timeZone: 'Asia/Kolkata' });
  const path = join(folder, 'freightlake.json');
  const mapping = (header: string) => ({ files: 'a*.csv', source: 'shipments', columns: { shipment_id: header } });
  expect(await saveMapping(engine, path, mapping('Old'))).toEqual({ replaced: false });
  expect(await saveMapping(engine, path, mapping('New'))).toEqual({ replaced: true });
  await expect(saveMapping(engine, path, { files: 'b', source: 'parcels' })).rejects.toThrow(/no source "parcels"/);
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({ timeZone: 'Asia/Kolkata', mappings: [mapping('New')] });
});
