import type { Digest, DigestLimits } from './digest.js';

export const DELIVERY_TIMEOUT_MS = 15_000;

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
