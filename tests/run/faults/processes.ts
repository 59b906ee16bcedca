import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { shipments } from '../../../domains/shipments/index.js';
import { writeSample } from '../../../shared/catalog/samples.js';
import { cli, startCli } from '../../support/cli.js';
import { scratchFolder, testLake, type TestLake } from '../../support/lake.js';

export interface Place {
  lake: TestLake;
  env: Record<string, string>;
  /** Does what the passing of a minute would do to a dead process's lease. */
  lapse?: () => Promise<void>;
}

/** Kills real processes at three stages, then starts two runs and maintenance at once. */
export async function survivesProcesses({ lake, env, lapse }: Place) {
  const cwd = scratchFolder();
  const options = { cwd, env };
  await writeSample(lake.engine.lake.database, shipments, { out: join(cwd, 'all'), seed: 7, days: 4, rows: 400 });
  const day = (n: number) => [`all/shipment_daily_2025-12-0${n}.csv`, `all/delivery_events_2025-12-0${n}.csv`];

  for (const table of ['bronze.shipments', 'silver.shipments', 'gold.fact_shipments']) {
    const { child, ended } = startCli(['run', ...day(1), ...day(3)], options);
    while (child.exitCode === null && !(await lake.engine.lake.table(table).snapshot())) await sleep(5);
    child.kill('SIGKILL');
    expect((await ended).status).not.toBe(0);
    await lapse?.();
  }
  const racers = await Promise.all([
    cli(['run', 'all'], options),
    cli(['run', ...day(2), ...day(4)], options),
    cli(['maintain'], options),
  ]);
  expect(racers.map(({ status, stderr }) => status && stderr)).toEqual([0, 0, 0]);

  const clean = await testLake({}, { domains: [shipments] });
  expect((await cli(['run', 'all', '--lake', clean.folder], options)).status).toBe(0);
  expect(await lake.contents()).toEqual(await clean.contents());
  expect(await lake.values('select count(*) from bronze.shipments')).toEqual([[400]]);
  expect(await lake.values('select status, count(*) from ops.pipeline_runs group by 1 order by 1')).toEqual([
    ['abandoned', 3],
    ['succeeded', 2],
  ]);
}
