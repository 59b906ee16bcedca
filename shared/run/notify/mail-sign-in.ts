import type { TokenCredential } from '@azure/identity';
import { messageOf } from '../../base/errors.js';
import { DELIVERY_TIMEOUT_MS, parseSecretUrl, post, withoutSecrets } from './channel.js';

const EXCHANGE_SCOPE = 'https://outlook.office365.com/.default';

export type MailAuth = { user: string; pass: string } | { type: 'OAuth2'; user: string; accessToken: string };

async function identityToken(scope: string, given: TokenCredential | undefined): Promise<string> {
  const credential = given ?? new (await import('@azure/identity')).DefaultAzureCredential();
  const access = await credential.getToken(scope, { abortSignal: AbortSignal.timeout(DELIVERY_TIMEOUT_MS) });
  if (!access) throw new Error('The Azure identity gave no token.');
  return access.token;
}

/** OAuth's client credentials grant. */
async function clientToken(options: URLSearchParams, scope: string, secret: string): Promise<string> {
  const tenant = options.get('tenant');
  const address =
    options.get('token_url') ?? (tenant && `https://login.microsoftonline.com/${tenant}/oauth2/v2.0/token`);
  const client = options.get('client_id');
  if (!address || !client || !secret) {
    throw new Error('FREIGHTLAKE_SMTP needs client_id, tenant, and the client secret in place of the password.');
  }
  const url = parseSecretUrl('token_url in FREIGHTLAKE_SMTP', address, ['https', 'http']);
  const form = new URLSearchParams({
    grant_type: 'client_credentials',
    client_id: client,
    client_secret: secret,
    scope,
  });
  const { status, body } = await post(
    'token_url in FREIGHTLAKE_SMTP',
    url,
    'application/x-www-form-urlencoded',
    String(form),
  );
  if (status !== 200) throw new Error(`${url.host} answered ${status}. ${withoutSecrets(body, [secret])}`);
  const token = /"access_token"\s*:\s*"([^"]+)"/.exec(body)?.[1];
  if (!token) throw new Error(`${url.host} gave no access token.`);
  return token;
}

/** A password, or with `?auth=oauth` a token: an application's if the URL names one, else the Azure identity's. */
export async function mailAuth(url: URL, credential?: TokenCredential): Promise<MailAuth | undefined> {
  const [user, pass] = [decodeURIComponent(url.username), decodeURIComponent(url.password)];
  const options = url.searchParams;
  if (!options.has('auth')) return user ? { user, pass } : undefined;
  if (options.get('auth') !== 'oauth' || !user) {
    throw new Error('To sign in with OAuth, FREIGHTLAKE_SMTP must look like smtp://MAILBOX@HOST:587?auth=oauth.');
  }
  const scope = options.get('scope') ?? EXCHANGE_SCOPE;
  const asking =
    pass || options.has('client_id') ? clientToken(options, scope, pass) : identityToken(scope, credential);
  const accessToken = await asking.catch((cause: unknown) => {
    throw new Error(`The OAuth sign-in failed: ${messageOf(cause)}`, { cause });
  });
  return { type: 'OAuth2', user, accessToken };
}
