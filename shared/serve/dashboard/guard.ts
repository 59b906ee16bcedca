import { timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { UsageError } from '../../base/errors.js';
import { EDIT_PREFIX, TOKEN_HEADER } from './layout/edit-protocol.js';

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

interface Refusal {
  status: number;
  reason: string;
}

/** The dashboard has no sign-in, so one that can write is for this machine alone. */
export function requireLoopback(host: string, allowedHosts: readonly string[]): void {
  const isBeyond = (name: string): boolean => !LOOPBACK_NAMES.includes(name.toLowerCase());
  const other = allowedHosts.find(isBeyond);
  const flag = isBeyond(host) ? `--host ${host}` : other !== undefined && `--allow-host ${other}`;
  if (flag)
    throw new UsageError(
      `--edit is for this machine alone (${LOOPBACK_NAMES.join(', ')}), so it cannot go with ${flag}.`,
    );
}

function writeRefusal(headers: IncomingHttpHeaders, token: string): Refusal | undefined {
  const isOwnOrigin = headers.origin?.toLowerCase() === `http://${headers.host?.toLowerCase()}`;
  if (!isOwnOrigin || (headers['sec-fetch-site'] ?? 'same-origin') !== 'same-origin')
    return { status: 403, reason: "Only the dashboard's own pages may make changes." };
  const [given, wanted] = [Buffer.from(String(headers[TOKEN_HEADER] ?? '')), Buffer.from(token)];
  if (given.length === wanted.length && timingSafeEqual(given, wanted)) return undefined;
  return {
    status: 403,
    reason: 'To make changes, open the link that "freightlake serve --edit" printed. Each start prints a new one.',
  };
}

/** Why a request gets no answer, if so. The Host check stops a web site that points its own name at this machine. */
export function refusal(
  { method, headers, socket, url = '' }: IncomingMessage,
  allowedHosts: readonly string[],
  token?: string,
): Refusal | undefined {
  const [, address, name] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(headers.host ?? '') ?? [];
  const host = (address ?? name)?.toLowerCase();
  const known = [...LOOPBACK_NAMES, ...allowedHosts, socket.localAddress?.replace(/^::ffff:/, '') ?? ''];
  if (!host || !known.some((each) => each.toLowerCase() === host)) {
    return { status: 403, reason: 'This dashboard does not answer to that host name. --allow-host adds one.' };
  }
  if (token && method === 'POST' && url.startsWith(EDIT_PREFIX)) return writeRefusal(headers, token);
  if (method !== 'GET' && method !== 'HEAD') {
    const reason = token
      ? 'This path only reads: use GET.'
      : 'The dashboard only reads: use GET, or start it with --edit.';
    return { status: 405, reason };
  }
  if (url.startsWith('/api/') && !['same-origin', 'none'].includes(headers['sec-fetch-site'] ?? 'none')) {
    return { status: 403, reason: 'Other web sites may not ask for data.' };
  }
  return undefined;
}
