// It needs no package, since azd may be installing them while this runs.

const POLL_SECONDS = 10;
const POLLS = 30;

/**
 * Azure registers the providers that a template names. A Synapse workspace also needs Microsoft.Sql, which ours does not.
 * @param {{ subscriptionUrl: string, token: string, wait(seconds: number): Promise<void>, log(line: string): void }} azure
 */
export async function registerSqlProvider({ subscriptionUrl, token, wait, log }) {
  const isRegisteredAfter = async (method, action = '') => {
    const response = await fetch(`${subscriptionUrl}/providers/Microsoft.Sql${action}?api-version=2021-04-01`, {
      method,
      headers: { authorization: `Bearer ${token}` },
      signal: AbortSignal.timeout(60_000),
    });
    const body = await response.text();
    if (!response.ok) throw new Error(`Azure answered ${response.status}: ${body.slice(0, 500)}`);
    return JSON.parse(body).registrationState === 'Registered';
  };
  if (await isRegisteredAfter('GET')) return;
  log('Registering the provider Microsoft.Sql, which Synapse needs…');
  if (await isRegisteredAfter('POST', '/register')) return;
  for (let poll = 0; poll < POLLS; poll++) {
    await wait(POLL_SECONDS);
    if (await isRegisteredAfter('GET')) return;
  }
  throw new Error('The registration is taking more than five minutes.');
}
