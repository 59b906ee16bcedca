import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { appStorage } from '../../functions/host/app-lake.js';
import { Lake } from '../../shared/lake/lake.js';
import { literal } from '../../shared/lake/sql/text.js';
import { workbook } from '../reading/workbook.js';
import { startAzurite } from '../support/azurite.js';
import { scratchFolder, testLake } from '../support/lake.js';
import { parcelsDomain } from '../support/parcels.js';

test("a file that must be copied to the app's disk and does not fit is refused alone, and loads from elsewhere", async () => {
  const azurite = await startAzurite();
  onTestFinished(azurite.stop);
  onTestFinished(() => void vi.unstubAllEnvs());
  const env = { ...azurite.env, FREIGHTLAKE_LAKE: 'azurite', FREIGHTLAKE_LOCAL_FILE_MB: '0.0001' };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const { storage, records } = await appStorage();
  const domains = [parcelsDomain()];
  const app = await testLake({}, { domains, lake: await Lake.over(storage, records) });

  const path = join(scratchFolder(), 'depots.parquet');
  await app.engine.lake.database.withSession((session) =>
    session.run(`copy (select 'D1' as depot_id, 'Pune' as city) to ${literal(path)}`),
  );
  const parquet = { 'depots.parquet': readFileSync(path) };
  await app.drop({
    ...parquet,
    'depots.xlsx': Buffer.from(
      workbook([
        {
          rows: [
            ['depot_id', 'city'],
            ['D2', 'Goa'],
          ],
        },
      ]),
    ),
    'depots.csv': `depot_id,city\nD3,${'Long'.repeat(100)}\n`,
  });
  const refused = { status: 'REFUSED', message: expect.stringMatching(/there is room for 100\. Split it/) };
  expect(Object.fromEntries((await app.run()).files.map((file) => [file.name, file]))).toMatchObject({
    'depots.parquet': refused,
    'depots.xlsx': refused,
    'depots.csv': { status: 'LOADED' },
  });

  const laptop = await testLake({}, { domains, lake: 'azurite', env: azurite.env });
  await laptop.run(parquet, { again: true });
  expect(await laptop.values('select depot_id from silver.depots order by 1')).toEqual([['D1'], ['D3']]);
});
