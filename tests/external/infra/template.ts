import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const DEPLOYER = '11111111-1111-1111-1111-111111111111';
const NO_ID = '00000000-0000-0000-0000-000000000000';

/** Runs the Bicep CLI that BICEP names, else the one on the path. */
export const bicep = (...args) => promisify(execFile)(process.env.BICEP ?? 'bicep', args, { maxBuffer: 2 ** 26 });

// Written out here from Azure's list of built-in roles, so that a wrong id in the template shows.
const ROLES = {
  'b7e6dc6d-f1e8-4753-8033-0f276bb0955b': 'Storage Blob Data Owner',
  'ba92f5b4-2d11-453d-a403-e96b0029c9fe': 'Storage Blob Data Contributor',
  '2a2b9908-6ea1-4ae2-8e65-a410df84e7d1': 'Storage Blob Data Reader',
  '974c5e8b-45b9-4653-ba55-5f855dd0fb88': 'Storage Queue Data Contributor',
  'c6a89b2d-59bc-44d0-9896-0f6e12d7b80a': 'Storage Queue Data Message Sender',
  '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3': 'Storage Table Data Contributor',
  'a638d3c7-ab3a-418d-83e6-5f17a39d4fde': 'Azure Event Hubs Data Receiver',
  '2b629674-e913-4c01-ae53-ef4638d8f975': 'Azure Event Hubs Data Sender',
  '4633458b-17de-408a-b874-0445c86b69e6': 'Key Vault Secrets User',
  '3913510d-42f4-4e42-8a64-420c390055eb': 'Monitoring Metrics Publisher',
};

/**
 * The resources that a compiled template would create, as ARM's own evaluator works them out offline. A value that
 * only Azure knows becomes its own name, such as "appIdentity.clientId", and secure parameters become plain ones so
 * that a test can see where they go.
 */
export async function predict(compiled, parameters) {
  const folder = await mkdtemp(join(tmpdir(), 'freightlake-infra-'));
  try {
    const offline = compiled
      .replace(/reference\('(\w+)'(?:, '[^']*', 'full')?\)\.([\w.]+)/g, "string('$1.$2')")
      .replaceAll('environment().suffixes.storage', "'core.windows.net'")
      .replace(/"secure(string|object)"/gi, '"$1"');
    const values = { environmentName: 'test', location: 'westeurope', deployerId: DEPLOYER, ...parameters };
    const lines = Object.entries(values).map(([name, value]) => `param ${name} = json('${JSON.stringify(value)}')`);
    await writeFile(join(folder, 'main.json'), offline);
    await writeFile(join(folder, 'main.bicepparam'), ["using 'main.json'", ...lines].join('\n'));
    const scope = ['--tenant-id', NO_ID, '--subscription-id', NO_ID, '--location', 'westeurope'];
    await bicep('snapshot', join(folder, 'main.bicepparam'), '--mode', 'overwrite', ...scope);
    return describe(JSON.parse(await readFile(join(folder, 'main.snapshot.json'), 'utf8')));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function describe({ predictedResources: resources, diagnostics, outputs }) {
  const all = (type) => resources.filter((resource) => resource.type === `Microsoft.${type}`);
  const grants = all('Authorization/roleAssignments').map(({ id, properties }) => ({
    scope: id.split('/providers/Microsoft.Authorization/')[0],
    principal: properties.principalId.split('.')[0],
    role: ROLES[properties.roleDefinitionId.split('/').at(-1)],
  }));
  /** The roles that a principal holds on a resource, which must exist. */
  const rolesOf = (principal, type, name) => {
    const resource = resources.find((candidate) => candidate.name === name && candidate.type.endsWith(type));
    if (!resource) throw new Error(`The template creates no ${type} named ${name}.`);
    return grants
      .filter((grant) => grant.principal === principal && `${resource.id}/`.startsWith(`${grant.scope}/`))
      .map(({ role }) => role);
  };
  return {
    resources,
    diagnostics,
    outputs,
    all,
    grants,
    rolesOf,
    settings: all('Web/sites/config')[0].properties,
  };
}
