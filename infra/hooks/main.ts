import { setTimeout as sleep } from 'node:timers/promises';
import { AzureDeveloperCliCredential } from '@azure/identity';
import { openStorage } from '../../shared/lake/open-storage.js';
import { admitAddress, RESOURCE_MANAGER } from './firewall.js';
import { createGoldTables } from './gold-tables.js';
import { prepareDeployment, readScripts, type Deployment } from './prepare.js';
import { connectToSql } from './sql-connection.js';

// azd passes the template's outputs in the environment.
const { env } = process;
const credential = new AzureDeveloperCliCredential({ tenantId: env.AZURE_TENANT_ID });

async function synapseAt(server: string): Promise<Deployment['synapse']> {
  const group = `${RESOURCE_MANAGER}/subscriptions/${env.AZURE_SUBSCRIPTION_ID}/resourceGroups/${env.AZURE_RESOURCE_GROUP}`;
  const workspace = `${group}/providers/Microsoft.Synapse/workspaces/${env.SYNAPSE_WORKSPACE}`;
  return {
    scripts: await readScripts(),
    connect: (database) => connectToSql(server, database, credential),
    admit: (address) => admitAddress(workspace, address, credential),
  };
}

const lakeUrl = env.FREIGHTLAKE_LAKE;
if (!lakeUrl || !env.AZURE_RESOURCE_GROUP) throw new Error('Run this through azd: azd hooks run postdeploy');
await prepareDeployment({
  lakeUrl,
  createTables: async () => createGoldTables(await openStorage(lakeUrl, { credential })),
  synapse: env.SYNAPSE_SERVER ? await synapseAt(env.SYNAPSE_SERVER) : undefined,
  wait: (seconds) => sleep(seconds * 1000),
  log: console.log,
});
