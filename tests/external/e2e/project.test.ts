import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { TOLLS, TestProject, model } from '../../support/project.js';
import { startHost } from './host.js';
import { emulatedLake, whenIdle } from './lake.js';

test("a blob drop fills a project's table in an app that was started before the project existed", async () => {
  const { azurite, lake, settings } = await emulatedLake();
  const host = await startHost(settings);
  const drop = async (name: string, fee: number) => {
    await lake.drop({ [name]: `ticket,paid_on,fee\n${name},2026-03-02,${fee}\n` });
    return (await whenIdle(host, lake)).at(-1);
  };
  const total = async () => {
    await lake.configure({});
    return lake.values('from gold.toll_total');
  };
  expect((await drop('a.csv', 1))?.fileCounts.REFUSED).toBe(1);

  const project = new TestProject({
    'freightlake.json': { vars: { factor: 2 } },
    'sources/tolls.yaml': TOLLS,
    'models/gold/toll_total.sql': model('select sum(fee) * {{ settings.vars.factor }} as total from silver.tolls'),
  });
  const run = () => cli(['run', '--lake', 'azurite'], { cwd: project.folder, env: azurite.env });
  expect(await run()).toMatchObject({ status: 0 });
  expect(await drop('b.csv', 10)).toMatchObject({ trigger: 'blob', failures: [], rowsReceived: 1 });
  expect(await total()).toEqual([[22]]);

  project.write({
    'models/gold/toll_total.sql': model(`select length(content) as total from read_text('freightlake.json')`),
  });
  expect(await run()).toMatchObject({ status: 2, stderr: expect.stringContaining('toll_total.sql') });
  expect(await drop('c.csv', 100)).toMatchObject({ trigger: 'blob', failures: [] });
  expect(await total()).toEqual([[222]]);
});
