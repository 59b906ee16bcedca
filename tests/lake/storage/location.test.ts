import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UsageError } from '../../../shared/base/errors.js';
import { openStorage } from '../../../shared/lake/open-storage.js';
import { resolveLocation } from '../../../shared/lake/storage/location.js';
import { compareText } from '../../../shared/lake/storage/paths.js';
import { escapeKey } from '../../../shared/lake/storage/record-keys.js';

const REAL = 'DefaultEndpointsProtocol=https;AccountName=acme;AccountKey=c2VjcmV0;EndpointSuffix=core.windows.net';
const EMULATED = 'AccountName=devstoreaccount1;BlobEndpoint=http://127.0.0.1:1/devstoreaccount1';
const ACME = { blobUrl: 'https://acme.blob.core.windows.net', tableUrl: 'https://acme.table.core.windows.net' };

test.each([
  [undefined, {}, { folder: './lake' }],
  [undefined, { FREIGHTLAKE_LAKE: 'there' }, { folder: 'there' }],
  ['C:\\data\\year=2026', { FREIGHTLAKE_LAKE: 'there' }, { folder: 'C:\\data\\year=2026' }],
  [undefined, { FREIGHTLAKE_LAKE: REAL }, { connectionString: REAL }],
  ['env:MINE', { MINE: REAL }, { connectionString: REAL }],
  ['azurite', {}, { connectionString: 'UseDevelopmentStorage=true' }],
  ['azurite', { AzureWebJobsStorage: EMULATED }, { connectionString: EMULATED }],
  ['azurite', { AZURE_STORAGE_CONNECTION_STRING: REAL }, { connectionString: 'UseDevelopmentStorage=true' }],
  ['https://acme.blob.core.windows.net', {}, ACME],
  ['https://acme.dfs.core.windows.net/', {}, ACME],
])('the lake %s is resolved (case %#)', (given, env, expected) => {
  expect(resolveLocation(given, env)).toMatchObject(expected);
});

test.each([
  '',
  'env:UNSET',
  's3://bucket',
  'abfss://raw@acme.dfs.core.windows.net',
  'http://acme.blob.core.windows.net',
  'https://acme.blob.core.windows.net/raw',
  'https://acme.blob.core.windows.net/?sig=c2VjcmV0',
  'AccountName=acme;AccountKey=c2VjcmV0',
])('the lake "%s" is refused without repeating a secret', async (given) => {
  const error = await openStorage(given, { env: {} }).catch((e) => e);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).not.toContain('c2VjcmV0');
});

test('escaped record keys use safe characters and sort as their originals do', () => {
  const key = fc.string({
    unit: fc.oneof(fc.string({ unit: 'binary-ascii', maxLength: 1 }), fc.string({ unit: 'binary', maxLength: 1 })),
  });
  fc.assert(
    fc.property(key, key, (left, right) => {
      expect(escapeKey(left)).toMatch(/^[-=~0-9a-z]*$/);
      expect(compareText(escapeKey(left), escapeKey(right))).toBe(compareText(left, right));
    }),
    { seed: 4, numRuns: 1000 },
  );
});
