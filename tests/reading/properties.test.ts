import { gzipSync } from 'node:zlib';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { RefusedFileError } from '../../shared/base/errors.js';
import { ROUTES, read, recognitionsOf } from './support.js';
import { workbook } from './workbook.js';

const SEED = Number(process.env.SEED ?? 20260102);
const RUNS = Number(process.env.RUNS ?? 40);

const text = fc
  .string({ unit: fc.constantFrom(...'aZ0é€ ,;|\t"\'\\\n\r{[*.'), maxLength: 8 })
  .map((inner) => `x${inner}y`);
const row = fc.record({
  parcel_id: text,
  sent_on: fc.integer({ min: 365, max: 20_000 }).map((days) => new Date(days * 86_400_000).toISOString().slice(0, 10)),
  cost: fc.option(fc.integer({ min: -1e9, max: 1e9 }).map((cents) => cents / 100)),
  is_fragile: fc.option(fc.boolean()),
  city: fc.option(text),
});
type Row = typeof row extends fc.Arbitrary<infer T> ? T : never;
const COLUMNS = ['parcel_id', 'sent_on', 'cost', 'is_fragile', 'city'] as const;

const dialect = fc.record({
  format: fc.constantFrom('csv', 'csv', 'csv', 'jsonl', 'json', 'xlsx'),
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  locale: fc.constantFrom('en-US', 'en-IN', 'de-DE', 'de-CH'),
  dateOrder: fc.constantFrom(undefined, 'DMY', 'MDY'),
  columns: fc.shuffledSubarray([...COLUMNS], { minLength: COLUMNS.length }),
  route: fc.constantFrom(...Object.keys(ROUTES)),
  mark: fc.boolean(),
  quoted: fc.boolean(),
  title: fc.boolean(),
  gzip: fc.boolean(),
});
type Dialect = typeof dialect extends fc.Arbitrary<infer T> ? T : never;

function write(rows: Row[], how: Dialect): Uint8Array {
  const written = rows.map((values) => {
    const [year, month, day] = values.sent_on.split('-');
    const cells = {
      ...values,
      sent_on: { DMY: `${day}.${month}.${year}`, MDY: `${month}/${day}/${year}`, ISO: values.sent_on }[
        how.dateOrder ?? 'ISO'
      ],
      cost: values.cost?.toLocaleString(how.locale, { minimumFractionDigits: 2 }) ?? null,
      is_fragile: values.is_fragile?.toString() ?? null,
    };
    return Object.fromEntries(how.columns.map((name) => [name, cells[name]]));
  });
  const table = [...(how.title ? [['Parcel report']] : []), how.columns, ...written.map(Object.values)];
  if (how.format === 'xlsx') return workbook([{ rows: table }]);
  const content = {
    csv: stringify(table, {
      delimiter: how.delimiter,
      record_delimiter: how.lineEnd,
      quoted: how.quoted,
      quoted_match: /[\r\n]/,
    }),
    jsonl: written.map((record) => JSON.stringify(record)).join(how.lineEnd),
    json: JSON.stringify(written, null, how.quoted ? 1 : 0),
  }[how.format];
  const bytes = iconv.encode(content, how.encoding, { addBOM: how.mark });
  return how.gzip ? gzipSync(bytes) : bytes;
}

const table = fc.array(row, { minLength: 1, maxLength: 8 });
const optionsFor = (how: Dialect) => ({ sizes: ROUTES[how.route], settings: { dateOrder: how.dateOrder } });

test('random tables in random dialects read back the same', async () => {
  const property = fc.asyncProperty(table, dialect, async (rows, how) => {
    const { typed } = await read(write(rows, how), optionsFor(how));
    expect(await typed(COLUMNS.join(', '))).toEqual(rows);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
});

const damage = fc.array(
  fc.record({
    at: fc.nat(),
    drop: fc.constantFrom(0, 1, 5, Infinity),
    insert: fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom(...'"\n\r,; {}[]\\').map((each) => Buffer.from(each)),
    ),
  }),
  { minLength: 1, maxLength: 3 },
);

test('random damage gives a refusal or a load, and the same on every route', async () => {
  const plainText = fc
    .tuple(dialect, fc.nat(3))
    .map(([how, n]) => (n > 0 ? { ...how, gzip: false, encoding: 'utf-8' as const } : how));
  const property = fc.asyncProperty(table, plainText, damage, async (rows, how, wounds) => {
    const content = wounds.reduce(
      (bytes, { at, drop, insert }) => {
        const start = at % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(start + drop)]);
      },
      write(rows, how),
    );
    const recognitions = await recognitionsOf(content).catch((error) =>
      error instanceof RefusedFileError ? [] : Promise.reject(error),
    );
    if (recognitions.length === 0) return;

    const results = [];
    for (const sizes of [undefined, ROUTES['in bulk']]) {
      const { outcome, bronze, typed } = await read(content, { ...optionsFor(how), sizes });
      const loaded = await (sizes ? typed('_source_row') : bronze('_source_row'));
      expect(loaded).toHaveLength(outcome.status === 'loaded' ? outcome.rows : 0);
      results.push([outcome.status, await bronze(`${COLUMNS.join(', ')}, _malformed`)]);
    }
    expect(results[1]).toEqual(results[0]);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
});
