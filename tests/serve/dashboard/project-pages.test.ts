import { expect, it, onTestFinished } from 'vitest';
import { TOLLS, TestProject } from '../../support/project.js';
import { serve } from './support.js';

it('shows the pages and domains of whatever the last run stored, with no restart', async () => {
  const project = new TestProject({
    'freightlake.json': { domains: [], vars: { least: 2 } },
    'sources/tolls.yaml': TOLLS,
    'pages/tolls.yaml': {
      title: 'Tolls',
      tiles: [{ title: 'Totals', query: 'select sum(fee) as total_fee, count(*) as tolls from SILVER."Tolls";' }],
      charts: [
        {
          title: 'Days',
          kind: 'line',
          query: 'select paid_on, avg(fee) as mean from silver.tolls group by 1',
          formats: { mean: 'money' },
        },
      ],
      tables: [
        {
          title: 'Large',
          query:
            'select ticket from silver.tolls where fee >= {{ settings.vars.least }} order by fee desc -- costliest first',
        },
      ],
    },
  });
  const site = await serve((await project.open({})).engine);
  onTestFinished(site.close);
  const menu = async () => (await site.json('/api/site')).pages.map(({ id }) => id);
  expect(await menu()).toEqual(['overview', 'orders', 'quality', 'pipeline']);

  await (
    await project.open()
  ).run({ 'a.csv': 'ticket,paid_on,fee\nA,2026-03-02,1\nB,2026-03-02,2\nC,2026-03-03,4.5\n' });
  expect(await menu()).toEqual(['overview', 'project-tolls', 'quality', 'pipeline']);
  expect((await site.get('/api/page/orders')).status).toBe(404);
  expect((await site.json('/api/page/project-tolls')).panels).toMatchObject([
    {
      rows: [{ total_fee: 7.5, tolls: 3 }],
      view: { fields: [{ label: 'Total fee', format: 'money' }, { format: 'count' }] },
    },
    { view: { kind: 'trend', x: { format: 'date' }, series: [{ key: 'mean', format: 'money', mark: 'line' }] } },
    { rows: [{ ticket: 'C' }, { ticket: 'B' }] },
  ]);
  expect(await site.csv('project-tolls/panel-3')).toEqual([{ ticket: 'C' }, { ticket: 'B' }]);
  for (const id of ['overview', 'quality', 'pipeline']) {
    const { panels } = await site.json(`/api/page/${id}`);
    expect(panels.length, id).toBeGreaterThan(0);
    expect(
      panels.flatMap(({ error }) => error ?? []),
      id,
    ).toEqual([]);
  }
});
