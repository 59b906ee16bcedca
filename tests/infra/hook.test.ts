import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { admitAddress } from '../../infra/hooks/firewall.js';
import { prepareDeployment, readScripts } from '../../infra/hooks/prepare.js';
import { registerSqlProvider } from '../../infra/hooks/sql-provider.js';
import { explainAzureError } from '../../shared/lake/storage/azure/errors.js';
import { batchesOf } from '../../shared/serve/synapse/scripts.js';
import { httpListener } from '../run/notify/support.js';

const scripts = await readScripts();
const BLOCKED = "Cannot open server 'syn'. Client with IP address '203.0.113.7' is not allowed to access the server.";

/** Each list holds the errors that the first calls of that kind throw. */
function deployment({ tables = [], connect = [], run = [] } = {}) {
  const seen = { steps: [], batches: [], admitted: [], waits: 0, open: 0, log: [] };
  const failFrom = (errors) => {
    if (errors.length > 0) throw errors.shift();
  };
  const azure = {
    lakeUrl: 'https://lake1.blob.core.windows.net/',
    createTables: async () => (failFrom(tables), seen.steps.push('tables')),
    synapse: {
      scripts,
      admit: async (address) => seen.admitted.push(address),
      async connect(database) {
        failFrom(connect);
        seen.steps.push(database);
        seen.open++;
        return { run: async (batch) => (failFrom(run), seen.batches.push(batch)), close: () => seen.open-- };
      },
    },
    wait: async () => seen.waits++,
    log: (line) => seen.log.push(line),
  };
  return { azure, seen };
}

test('tables come first, then each script in its database with its variables filled in', async () => {
  const { azure, seen } = deployment();
  await prepareDeployment(azure);
  const sql = seen.batches.join('\n');
  expect(seen).toMatchObject({ steps: ['tables', 'master', 'freightlake', 'freightlake'], open: 0, waits: 0 });
  expect(sql).toContain("LOCATION = 'https://lake1.dfs.core.windows.net/gold'");
  expect(sql).not.toMatch(/\$\(|^GO$/m);
  expect(seen.log.join()).not.toContain(/PASSWORD = '(.{30,})'/.exec(sql)[1]);
});

test('every CREATE can run twice', () => {
  const creating = scripts.flatMap(({ sql }) => batchesOf(sql, {})).filter((batch) => batch.includes('CREATE'));
  expect(creating).not.toEqual([]);
  for (const batch of creating) expect(batch).toMatch(/^(IF NOT EXISTS .*\n +CREATE|CREATE OR ALTER)/m);
});

test('without Synapse only the tables are created', async () => {
  const { azure, seen } = deployment();
  await prepareDeployment({ ...azure, synapse: undefined });
  expect(seen.steps).toEqual(['tables']);
});

test('it waits for new roles, and opens the firewall once to the address that was refused', async () => {
  const { azure, seen } = deployment({
    tables: [explainAzureError({ statusCode: 403 }, 'the lake')],
    connect: [new Error(BLOCKED), new AggregateError([new Error(BLOCKED)])],
    run: [new Error('The SQL pool is warming up. Please try again.')],
  });
  await prepareDeployment(azure);
  expect(seen).toMatchObject({ admitted: ['203.0.113.7'], waits: 4, open: 0 });
  expect(seen.batches.at(-1)).toContain('CREATE OR ALTER VIEW');
});

test('a fault in the SQL stops it at once, and a lasting refusal after ten minutes', async () => {
  const wrong = deployment({ run: [new Error('Incorrect syntax.')] });
  await expect(prepareDeployment(wrong.azure)).rejects.toThrow('Applying 1-database.sql failed: Incorrect syntax.');
  expect(wrong.seen).toMatchObject({ waits: 0, open: 0 });

  const refused = deployment({ connect: Array(99).fill(new Error('Login failed for user.')) });
  await expect(prepareDeployment(refused.azure)).rejects.toThrow('Login failed');
  expect(refused.seen).toMatchObject({ waits: 29, admitted: [] });
});

test('the firewall rule covers one address, and a refusal is reported', async () => {
  const manager = await httpListener();
  const admit = () => admitAddress(`${manager.url}/syn`, '203.0.113.7', { getToken: async () => ({ token: 't' }) });
  await admit();
  expect(manager.requests).toMatchObject([
    {
      method: 'PUT',
      path: '/syn/firewallRules/deployer?api-version=2021-06-01',
      headers: { authorization: 'Bearer t' },
      body: '{"properties":{"startIpAddress":"203.0.113.7","endIpAddress":"203.0.113.7"}}',
    },
  ]);
  manager.answer = () => [403, 'Denied by policy.'];
  await expect(admit()).rejects.toThrow(/403.*Denied by policy/);
});

test('the SQL provider is registered once and waited for, and a refusal is reported', async () => {
  const manager = await httpListener();
  const register = () =>
    registerSqlProvider({ subscriptionUrl: `${manager.url}/s`, token: 't', wait: async () => {}, log() {} });
  const states = ['NotRegistered', 'Registering', 'Registering'];
  manager.answer = () => [200, JSON.stringify({ registrationState: states.shift() ?? 'Registered' })];
  await register();
  await register();
  expect(manager.requests.map(({ method }) => method)).toEqual(['GET', 'POST', 'GET', 'GET', 'GET']);
  expect(manager.requests[1]).toMatchObject({
    path: '/s/providers/Microsoft.Sql/register?api-version=2021-04-01',
    headers: { authorization: 'Bearer t' },
  });
  manager.answer = () => [403, 'AuthorizationFailed'];
  await expect(register()).rejects.toThrow(/403.*AuthorizationFailed/);
});

test('neither hook can fail a deployment or builds anything, and each says what to run', () => {
  const { hooks } = load(readFileSync('azure.yaml', 'utf8'));
  const builtAt = () => statSync('dist/.built', { throwIfNoEntry: false })?.mtimeMs;
  const before = builtAt();
  // Without azd's variables, each stops before it signs in.
  const run = ({ posix }) => spawnSync(process.execPath, posix.run.split(' ').slice(1), { env: {}, encoding: 'utf8' });
  expect(Object.keys(hooks)).toEqual(['preprovision', 'postdeploy']);
  expect(run(hooks.preprovision)).toMatchObject({ status: 0, stderr: expect.stringContaining('az provider register') });
  expect(run(hooks.postdeploy)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/through azd.*deployed and works.*azd hooks run postdeploy/s),
  });
  expect(hooks.postdeploy).toMatchObject({ posix: { continueOnError: true }, windows: { continueOnError: true } });
  expect(builtAt()).toBe(before);
});
