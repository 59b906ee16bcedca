// azd runs this before it creates the resources. A failure only warns, as the provider may be registered already.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { registerSqlProvider } from './sql-provider.js';

const RESOURCE_MANAGER = 'https://management.azure.com';
const { AZURE_SUBSCRIPTION_ID: subscription, USE_SYNAPSE: useSynapse } = process.env;

if (useSynapse?.toLowerCase() !== 'false') {
  try {
    if (!subscription) throw new Error('azd has not been told the subscription yet.');
    const ask = ['auth', 'token', '--output', 'json', '--scope', `${RESOURCE_MANAGER}/.default`];
    await registerSqlProvider({
      subscriptionUrl: `${RESOURCE_MANAGER}/subscriptions/${subscription}`,
      token: JSON.parse(execFileSync('azd', ask, { encoding: 'utf8' })).token,
      wait: (seconds) => sleep(seconds * 1000),
      log: console.log,
    });
  } catch (error) {
    console.warn(`Microsoft.Sql could not be registered. ${error.message}`);
    console.warn('If Synapse then fails to deploy, run: az provider register --namespace Microsoft.Sql --wait');
  }
}
