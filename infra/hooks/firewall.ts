import type { TokenCredential } from '@azure/identity';

export const RESOURCE_MANAGER = 'https://management.azure.com';

/** Synapse's refusal names the address that it saw, so no outside service has to be asked for it. */
export function blockedAddress(message: string): string | undefined {
  return /Client with IP address '([\d.]+)' is not allowed/.exec(message)?.[1];
}

/** Sets the workspace's one `deployer` rule, so that an earlier address loses its access. */
export async function admitAddress(workspaceUrl: string, address: string, credential: TokenCredential): Promise<void> {
  const access = await credential.getToken(`${RESOURCE_MANAGER}/.default`);
  const response = await fetch(`${workspaceUrl}/firewallRules/deployer?api-version=2021-06-01`, {
    method: 'PUT',
    headers: { authorization: `Bearer ${access?.token}`, 'content-type': 'application/json' },
    body: JSON.stringify({ properties: { startIpAddress: address, endIpAddress: address } }),
    signal: AbortSignal.timeout(60_000),
  });
  const body = await response.text();
  if (!response.ok) throw new Error(`Azure answered ${response.status} to the firewall rule for ${address}: ${body}`);
}
