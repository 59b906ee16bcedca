import dns from 'node:dns';
import { createServer } from 'node:net';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { withPostgres } from '../../../shared/ingest/postgres/connection.js';

const { TEST_POSTGRES: SERVER, TEST_POSTGRES_CA: CA } = process.env;
if (!SERVER || !CA)
  throw new Error('Run "bash .ci/checks/postgres.sh", which starts a server with a certificate for db.test.');

// Every name leads to loopback, so that the test's own server can stand for a distant one.
beforeEach(() => {
  const lookup = dns.lookup;
  vi.spyOn(dns, 'lookup').mockImplementation(((_name, options, done) => lookup('127.0.0.1', options, done)) as never);
});
afterEach(() => vi.restoreAllMocks());

function isEncrypted(parts: Partial<URL>) {
  const env = { FREIGHTLAKE_POSTGRES: Object.assign(new URL(SERVER), parts).href };
  return withPostgres(env, async (client) => {
    return (await client.query('select ssl from pg_stat_ssl where pid = pg_backend_pid()')).rows[0].ssl;
  });
}

test.each([
  ['127.0.0.1', '', false],
  ['localhost', '', false],
  ['db.test', `sslrootcert=${CA}`, true],
  ['db.test', 'sslmode=no-verify', true],
  ['db.test', 'sslmode=disable', false],
])('%s?%s connects, encrypted: %s', async (hostname, search, expected) => {
  expect(await isEncrypted({ hostname, search })).toBe(expected);
});

test.each([
  ['db.test', '', /self-signed certificate.*sslrootcert=FILE/],
  ['localhost.test', '', /self-signed certificate/],
  ['localhost', 'host=db.test', /self-signed certificate/],
  ['other.test', `sslrootcert=${CA}`, /does not match certificate/],
  ['db.test', `sslrootcert=${CA}.missing`, /cannot be read/],
])('%s?%s is refused', async (hostname, search, message) => {
  await expect(isEncrypted({ hostname, search })).rejects.toThrow(message);
});

test('a server without TLS is not sent the password', async () => {
  let received = 0;
  const server = createServer((socket) =>
    socket.on('data', (bytes) => {
      received += bytes.length;
      socket.write('N');
    }),
  );
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const port = String((server.address() as { port: number }).port);
  await expect(isEncrypted({ hostname: 'db.test', port })).rejects.toThrow('add sslmode=disable');
  // The request for TLS, and at most the five bytes of a farewell.
  expect(received).toBeLessThanOrEqual(8 + 5);
});
