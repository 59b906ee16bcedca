import { gunzipSync, gzipSync } from 'node:zlib';
import { PermanentError } from '../../../base/errors.js';

// Table Storage holds text as UTF-16: 64 KB in a property, and 1 MB in an entity.
const PROPERTY_CHARACTERS = 32_000;
const MOST_PARTS = 15;
const COLUMN_CHARACTERS = 256;
const MOST_COLUMNS = 30;
const COLUMN_NAME = /^(?!(partitionkey|rowkey|timestamp|etag|json|gzip\d+)$)[a-z]\w{0,60}$/i;

type Properties = Record<string, unknown>;

/** A record as JSON, or when that is too long for one property, compressed and cut into parts. */
export function toProperties(record: unknown): Properties {
  const json = JSON.stringify(record);
  if (json.length <= PROPERTY_CHARACTERS) return { ...columnsOf(record), json };

  const parts =
    gzipSync(json)
      .toString('base64')
      .match(new RegExp(`.{1,${PROPERTY_CHARACTERS}}`, 'g')) ?? [];
  if (parts.length > MOST_PARTS) {
    throw new PermanentError(`A record of ${json.length} characters does not fit Table Storage, even compressed.`);
  }
  return { ...columnsOf(record), ...Object.fromEntries(parts.map((part, index) => [`gzip${index}`, part])) };
}

export function fromProperties<T>(properties: Properties): T {
  if (typeof properties.json === 'string') return JSON.parse(properties.json) as T;
  const parts = Array.from({ length: MOST_PARTS }, (_, index) => properties[`gzip${index}`] ?? '');
  return JSON.parse(gunzipSync(Buffer.from(parts.join(''), 'base64')).toString()) as T;
}

/** Copies of the short fields, for whoever browses the table. They are never read back. */
function columnsOf(record: unknown): Properties {
  const columns = Object.entries(record ?? {})
    .filter(([name, value]) => COLUMN_NAME.test(name) && typeof value !== 'object' && value !== undefined)
    .map(([name, value]) => [
      name,
      String(value)
        .slice(0, COLUMN_CHARACTERS)
        .replace(/\p{Surrogate}/gu, ''),
    ]);
  return Object.fromEntries(columns.slice(0, MOST_COLUMNS)) as Properties;
}
