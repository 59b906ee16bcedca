import type { IncomingMessage } from 'node:http';

export const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};

export const LOOPBACK_NAMES = ['localhost', '127.0.0.1', '::1'];

/** Why a request gets no answer, if so. The Host check stops a web site that points its own name at this machine. */
export function refusal(
  { method, headers, socket, url = '' }: IncomingMessage,
  allowedHosts: readonly string[],
): { status: number; reason: string } | undefined {
  const [, address, name] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(headers.host ?? '') ?? [];
  const host = (address ?? name)?.toLowerCase();
  const known = [...LOOPBACK_NAMES, ...allowedHosts, socket.localAddress?.replace(/^::ffff:/, '') ?? ''];
  if (!host || !known.some((each) => each.toLowerCase() === host)) {
    return { status: 403, reason: 'This dashboard does not answer to that host name. --allow-host adds one.' };
  }
  if (method !== 'GET' && method !== 'HEAD') return { status: 405, reason: 'The dashboard only reads: use GET.' };
  if (url.startsWith('/api/') && !['same-origin', 'none'].includes(headers['sec-fetch-site'] ?? 'none')) {
    return { status: 403, reason: 'Other web sites may not ask for data.' };
  }
  return undefined;
}
