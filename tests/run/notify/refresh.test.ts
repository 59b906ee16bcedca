import { expect, test } from 'vitest';
import { at, httpListener, pipeline, stepOf } from './support.js';

const workspaceId = '11111111-1111-1111-1111-111111111111';
const datasetId = '22222222-2222-2222-2222-222222222222';
const newGold = { run: { steps: [stepOf('gold.fact', 'published')] } };
const STARTED = 'A Power BI refresh has started.';

async function importing() {
  const api = await httpListener();
  const credential = { getToken: async (scope) => ({ token: scope, expiresOnTimestamp: 0 }) };
  const lake = await pipeline({
    alerts: { reportReady: true },
    powerBi: { refresh: { workspaceId, datasetId } },
    powerBiService: { url: api.url, credential },
  });
  const historyShows = (entry) => {
    api.answer = ({ method }) => (method === 'POST' ? [202, ''] : [200, JSON.stringify({ value: [entry] })]);
  };
  return { ...lake, api, historyShows };
}

test('new gold starts one refresh, and the report is ready when a later run sees it complete', async () => {
  const { finish, api, historyShows, subjects } = await importing();
  expect(await finish(0)).toEqual([]);
  expect(await finish(1, newGold)).toEqual([STARTED]);
  expect(api.requests).toMatchObject([
    {
      method: 'POST',
      path: `/v1.0/myorg/groups/${workspaceId}/datasets/${datasetId}/refreshes`,
      headers: { authorization: 'Bearer https://analysis.windows.net/powerbi/api/.default' },
    },
  ]);

  historyShows({ status: 'Completed', startTime: at(-500) });
  expect(await finish(2)).toEqual([]);
  historyShows({ status: 'Unknown', startTime: at(1) });
  expect(await finish(3)).toEqual([]);
  expect(subjects()).toEqual([]);

  historyShows({ status: 'Completed', startTime: at(1) });
  expect(await finish(4)).toEqual(['The Power BI refresh completed.']);
  expect(await finish(500)).toEqual([]);
  expect(subjects()).toEqual(['New report ready']);
  expect(api.requests).toHaveLength(4);
});

test('gold that changes too soon is refreshed later, by a run with nothing new', async () => {
  const { finish, historyShows } = await importing();
  historyShows({ status: 'Completed', startTime: at(0) });
  await finish(0, newGold);
  expect(await finish(10, newGold)).toContainEqual(expect.stringContaining('a later run will start it'));
  expect(await finish(179)).toEqual([]);
  expect(await finish(180)).toEqual([STARTED]);
});

test('two runs that end together start one refresh', async () => {
  const { finish, api, historyShows } = await importing();
  historyShows({ status: 'Unknown', startTime: at(0) });
  await Promise.all([finish(0, newGold), finish(0, newGold)]);
  expect(api.requests.filter(({ method }) => method === 'POST')).toHaveLength(1);
});

test('a refresh that is refused, and then fails, is one incident', async () => {
  const { finish, api, historyShows, subjects } = await importing();
  api.answer = () => [403, 'Not a member.'];
  expect(await finish(0, newGold)).toEqual(['The Power BI refresh failed: Power BI answered 403. Not a member.']);

  historyShows({ status: 'Failed', startTime: at(180), serviceExceptionJson: '{"errorCode":"NoCredentials"}' });
  expect(await finish(180)).toEqual([STARTED]);
  expect(await finish(181)).toEqual(['The Power BI refresh failed: {"errorCode":"NoCredentials"}']);
  expect(subjects()).toEqual(['Power BI refresh failed']);
});

test('a refresh whose outcome cannot be read counts as failed after six hours', async () => {
  const { finish, api, subjects } = await importing();
  await finish(0, newGold);
  api.answer = ({ method }) => [method === 'POST' ? 202 : 500, ''];
  expect(await finish(1)).toEqual(['The Power BI refresh could not be checked: Power BI answered 500.']);
  await finish(361);
  expect(subjects()).toEqual(['Power BI refresh failed']);
});
