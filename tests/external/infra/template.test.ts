import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { load as parse } from 'js-yaml';
import {
  AZURE_TABLES,
  FINISHING_APIS,
  QUEUE_CONNECTION,
  RAW_EVENTS_QUEUE,
} from '../../../shared/lake/storage/azure-names.js';
import { CONTAINERS } from '../../../shared/lake/storage/storage.js';
import { bicep, DEPLOYER, predict } from './template.js';

const SECRETS = { postgresUrl: 'hidden-postgres', smtpUrl: 'hidden-smtp', webhookUrl: 'hidden-webhook' };

/** Read by the code, and rightly absent in Azure. */
const NOT_FOR_AZURE = {
  AZURE_STORAGE_CONNECTION_STRING: 'a shared key, for a lake that is not given as a URL',
  PGSSLMODE: "the driver's own setting, which the URL can give too",
  FREIGHTLAKE_LOCAL_FILE_MB: 'its default fits Flex Consumption',
};

let build, template, full, minimal;
beforeAll(async () => {
  build = await bicep('build', 'infra/main.bicep', '--stdout');
  template = JSON.parse(build.stdout);
  full = await predict(build.stdout, SECRETS);
  minimal = await predict(build.stdout, { useEventHubs: false, useSynapse: false });
});

const accountOf = (url) => new URL(url).hostname.split('.')[0];
const lake = () => accountOf(full.settings.FREIGHTLAKE_LAKE);

/** `env.NAME` and `env['NAME']`, and any string that is just one of the project's own names. */
function settingsReadIn(...folders) {
  const pattern = /\benv(?:\.|\[')([A-Z]\w+)|'(FREIGHTLAKE_\w+)'/g;
  const names = folders
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) => [...readFileSync(path, 'utf8').matchAll(pattern)].map((match) => match[1] ?? match[2]));
  return [...new Set(names)];
}

test('the template builds, lints and evaluates without a warning', async () => {
  expect(build.stderr).toBe('');
  expect(await bicep('lint', 'infra/main.bicep')).toMatchObject({ stdout: '', stderr: '' });
  expect([...full.diagnostics, ...minimal.diagnostics]).toEqual([]);
});

test('every setting that the app reads is provided', () => {
  const read = settingsReadIn('functions', 'shared', 'domains');
  // A connection is a group of settings under one prefix.
  const provided = Object.keys(full.settings).flatMap((name) => [name, name.split('__')[0]]);
  expect(read.filter((name) => !provided.includes(name)).sort()).toEqual(Object.keys(NOT_FOR_AZURE).sort());
});

test('every setting of our own is read by the app', () => {
  const ours = Object.keys(full.settings).filter((name) => name.startsWith('FREIGHTLAKE_'));
  const read = settingsReadIn('functions', 'shared', 'domains');
  expect(ours.filter((name) => !read.includes(name.split('__')[0]))).toEqual([]);
});

test("every connection signs in as the app's identity", () => {
  const connections = new Set(Object.keys(full.settings).flatMap((name) => /^\w+(?=__)/.exec(name) ?? []));
  expect(connections).toContain(QUEUE_CONNECTION);
  for (const connection of connections) {
    expect(full.settings[`${connection}__credential`]).toBe('managedidentity');
    expect(full.settings[`${connection}__clientId`]).toBe('appIdentity.clientId');
  }
  expect(full.settings.AZURE_CLIENT_ID).toBe('appIdentity.clientId');
});

test.each(['appIdentity', DEPLOYER])('%s can write every container and table of the lake', (principal) => {
  for (const container of CONTAINERS) {
    const roles = full.rolesOf(principal, 'containers', `${lake()}/default/${container}`);
    expect(roles).toContain('Storage Blob Data Contributor');
  }
  for (const table of Object.values(AZURE_TABLES)) {
    expect(full.rolesOf(principal, 'tables', `${lake()}/default/${table}`)).toContain('Storage Table Data Contributor');
  }
});

test('finished uploads to raw/ reach the queue that the app reads', () => {
  const { filter, deliveryWithResourceIdentity } = full.all('EventGrid/systemTopics/eventSubscriptions')[0].properties;
  const { resourceId, queueName } = deliveryWithResourceIdentity.destination.properties;
  const queue = `${accountOf(full.settings[`${QUEUE_CONNECTION}__queueServiceUri`])}/default/${RAW_EVENTS_QUEUE}`;
  expect(full.all('EventGrid/systemTopics')[0].properties.source.split('/').at(-1)).toBe(lake());
  expect(filter.subjectBeginsWith).toBe('/blobServices/default/containers/raw/');
  expect(filter.advancedFilters).toEqual([{ operatorType: 'StringIn', key: 'data.api', values: FINISHING_APIS }]);
  expect(`${resourceId.split('/').at(-1)}/default/${queueName}`).toBe(queue);
  expect(full.rolesOf('eventGridIdentity', 'queues', queue)).toEqual(['Storage Queue Data Message Sender']);
  expect(full.rolesOf('appIdentity', 'queues', queue)).toContain('Storage Queue Data Contributor');
});

test('the app can read its hub and consumer group, and the deployer can send', () => {
  const { FREIGHTLAKE_EVENTS__fullyQualifiedNamespace: host, FREIGHTLAKE_EVENT_HUB: name } = full.settings;
  const hub = `${host.split('.')[0]}/${name}`;
  const group = `${hub}/${full.settings.FREIGHTLAKE_CONSUMER_GROUP}`;
  expect(full.rolesOf('appIdentity', 'consumergroups', group)).toEqual(['Azure Event Hubs Data Receiver']);
  expect(full.rolesOf(DEPLOYER, 'eventhubs', hub)).toEqual(['Azure Event Hubs Data Sender']);
});

test('the host has its own account, with the roles that Durable Functions needs', () => {
  const host = accountOf(full.settings.AzureWebJobsStorage__blobServiceUri);
  const packages = new URL(full.all('Web/sites')[0].properties.functionAppConfig.deployment.storage.value);
  expect(host).not.toBe(lake());
  expect(full.rolesOf('appIdentity', 'containers', `${accountOf(packages)}/default${packages.pathname}`)).toEqual([
    'Storage Blob Data Owner',
    'Storage Queue Data Contributor',
    'Storage Table Data Contributor',
  ]);
  expect(accountOf(packages)).toBe(host);
});

test('Synapse can read gold and nothing else, and no role covers more than one resource', () => {
  const readable = CONTAINERS.map((name) => full.rolesOf('workspace', 'containers', `${lake()}/default/${name}`));
  expect(readable).toEqual(CONTAINERS.map((name) => (name === 'gold' ? ['Storage Blob Data Reader'] : [])));
  expect(full.grants.filter(({ role, scope }) => !role || !scope.includes('/providers/'))).toEqual([]);
});

test('a secret goes to Key Vault alone, and the app gets a reference that it may follow', () => {
  for (const [parameter, secret] of Object.entries(SECRETS)) {
    expect(template.parameters[parameter].type).toBe('securestring');
    const holders = full.resources.filter((resource) => JSON.stringify(resource).includes(secret));
    expect(holders.map(({ type }) => type)).toEqual(['Microsoft.KeyVault/vaults/secrets']);
    const [vault, name] = holders[0].name.split('/');
    const setting = `FREIGHTLAKE_${parameter.replace('Url', '').toUpperCase()}`;
    expect(full.settings[setting]).toBe(`@Microsoft.KeyVault(VaultName=${vault};SecretName=${name})`);
    expect(full.rolesOf('appIdentity', 'secrets', holders[0].name)).toEqual(['Key Vault Secrets User']);
  }
  const [{ identity, properties }] = full.all('Web/sites');
  expect(Object.keys(identity.userAssignedIdentities)).toEqual([properties.keyVaultReferenceIdentity]);
  expect(JSON.stringify(full.outputs)).not.toMatch(/hidden-|ConnectionString/);
  expect(build.stdout).not.toMatch(/list\w*(Keys|Sas)\(/i);
});

test('keys are off, TLS is 1.2, and the lake has soft delete', () => {
  const propertiesOf = (type) => full.all(type).map(({ properties }) => properties);
  const keyless = { allowSharedKeyAccess: false, allowBlobPublicAccess: false, minimumTlsVersion: 'TLS1_2' };
  expect(propertiesOf('Storage/storageAccounts')).toMatchObject([{ ...keyless, isHnsEnabled: true }, keyless]);
  expect(propertiesOf('Storage/storageAccounts/blobServices')[0].deleteRetentionPolicy.enabled).toBe(true);
  expect(propertiesOf('EventHub/namespaces')).toMatchObject([{ disableLocalAuth: true, minimumTlsVersion: '1.2' }]);
  expect(propertiesOf('Insights/components')).toMatchObject([{ DisableLocalAuth: true }]);
  expect(propertiesOf('Synapse/workspaces')).toMatchObject([{ azureADOnlyAuthentication: true }]);
  expect(propertiesOf('Web/sites')).toMatchObject([{ httpsOnly: true, siteConfig: { minTlsVersion: '1.2' } }]);
});

test('what is switched off or not given leaves no resource, setting or output', () => {
  expect(minimal.resources.filter(({ type }) => /EventHub|Synapse|secrets/.test(type))).toEqual([]);
  expect(Object.keys(minimal.settings).filter((name) => /EVENT|CONSUMER|POSTGRES|SMTP|WEBHOOK/.test(name))).toEqual([]);
  expect(minimal.outputs).toMatchObject({ SYNAPSE_SERVER: '', EVENT_HUBS_NAMESPACE: '' });
});

test('Synapse can go elsewhere, a topic can be taken over, and Node can be chosen', async () => {
  const options = {
    synapseLocation: 'swedencentral',
    existingSystemTopic: 'lake1-guid',
    nodeVersion: '22',
    eventMinutes: 15,
  };
  const chosen = await predict(build.stdout, options);
  const summary = ({ all, resources, settings }) => [
    resources.filter(({ location }) => location === 'swedencentral').map(({ type }) => type),
    all('EventGrid/systemTopics/eventSubscriptions')[0].name,
    all('Web/sites')[0].properties.functionAppConfig.runtime.version,
    settings.FREIGHTLAKE_EVENT_MINUTES,
  ];
  expect(summary(chosen)).toEqual([['Microsoft.Synapse/workspaces'], 'lake1-guid/raw-uploads', '22', '15']);
  expect(summary(full)).toEqual([[], expect.stringMatching(/^evgt-/), '24', '1']);
});

test('a module runs after the modules that create what it uses', () => {
  const resourcesOf = (name) => Object.values(template.resources[name].properties?.template?.resources ?? {});
  const withEarlier = (name) => [name, ...(template.resources[name].dependsOn ?? []).flatMap(withEarlier)];
  const used = Object.keys(template.resources).flatMap((module) =>
    resourcesOf(module).flatMap(({ existing, type }) => (existing ? [{ module, type }] : [])),
  );
  const isCreated = ({ module, type }) =>
    withEarlier(module).some((name) => resourcesOf(name).some((other) => other.type === type && !other.existing));
  expect(used).not.toEqual([]);
  expect(used.filter((use) => !isCreated(use))).toEqual([]);
});

test('azd finds the service, fills every parameter, and gives the hook what it reads', () => {
  const { services } = parse(readFileSync('azure.yaml', 'utf8'));
  expect(Object.keys(services)).toEqual([full.all('Web/sites')[0].tags['azd-service-name']]);
  const { parameters } = JSON.parse(readFileSync('infra/main.parameters.json', 'utf8'));
  expect(Object.keys(parameters).sort()).toEqual(Object.keys(template.parameters).sort());
  const missing = settingsReadIn(join('infra', 'hooks')).filter((name) => !(name in full.outputs));
  expect(missing, 'azd sets this one itself').toEqual(['AZURE_SUBSCRIPTION_ID']);
});

test('the alert rules look for an event that the pipeline logs', () => {
  const queries = full.all('Insights/scheduledQueryRules').map(({ properties }) => properties.criteria.allOf[0].query);
  const source = readdirSync(join('shared', 'run'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => readFileSync(join('shared', 'run', file), 'utf8'));
  const literals = queries.flatMap((query) => query.match(/'\w+'/g));
  expect(new Set(literals)).toEqual(new Set(["'run_finished'", "'failed'", "'succeeded'"]));
  expect(literals.filter((literal) => !source.some((text) => text.includes(literal)))).toEqual([]);
});
