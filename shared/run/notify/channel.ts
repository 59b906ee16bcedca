import type { Digest, DigestLimits } from './digest.js';

export const DELIVERY_TIMEOUT_MS = 15_000;
const QUOTED_LENGTH = 300;

export interface Channel {
  name: 'mail' | 'webhook';
  limits: DigestLimits;
  /** Throws if nobody got it. Returns remarks for the log. Neither holds a secret. */
  send(digest: Digest): Promise<string[]>;
}

/** The value is a secret, so an error names only the variable. */
export function parseSecretUrl(variable: string, value: string | undefined, schemes: string[]): URL {
  if (!value) throw new Error(`${variable} is not set.`);
  if (value.startsWith('@Microsoft.KeyVault')) {
    throw new Error(`${variable} is a Key Vault reference that Azure could not resolve.`);
  }
  const url = URL.canParse(value) ? new URL(value) : undefined;
  if (url?.hostname && schemes.includes(url.protocol.slice(0, -1))) return url;
  throw new Error(`${variable} must be a URL that starts with ${schemes.map((name) => `${name}://`).join(' or ')}.`);
}

export function isLoopback(url: URL): boolean {
  return ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname);
}

/** `variable` names the setting that holds the address, which no error repeats. */
export async function post(
  variable: string,
  url: URL,
  type: string,
  body: string,
): Promise<{ status: number; headers: Headers; body: string }> {
  if (url.protocol === 'http:' && !isLoopback(url)) throw new Error(`${variable} must use https.`);
  // fetch refuses these too, but quotes the whole address in its error.
  if (url.username || url.password) throw new Error(`${variable} cannot hold a user name or password.`);
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': type },
    body,
    redirect: 'manual',
    signal: AbortSignal.timeout(DELIVERY_TIMEOUT_MS),
  }).catch((error: Error) => {
    const code = (error.cause as NodeJS.ErrnoException | undefined)?.code ?? error.name;
    throw new Error(`${url.host} did not answer (${code}).`);
  });
  return { status: response.status, headers: response.headers, body: await response.text().catch(() => '') };
}

/** A service's answer as one short line that is fit for the log. */
export function withoutSecrets(answer: string, secrets: readonly string[]): string {
  const hidden = secrets.reduce((text, secret) => text.replaceAll(secret, '***'), answer);
  return hidden.replace(/\s+/g, ' ').trim().slice(0, QUOTED_LENGTH);
}
