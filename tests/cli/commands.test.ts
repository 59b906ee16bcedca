import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Freightlake } from '../../index.js';
import { cli } from '../support/cli.js';
import { scratchFolder } from '../support/lake.js';

const EXTRACT =
  'shipment_id,shipment_date,shipment_cost,delivery_status,created_ts\n=1+1,2026-01-05,12.50,Created,2026-01-05T10:00:00.000250+05:30\n';
const ROW =
  'select shipment_id, shipment_date, shipment_cost, created_ts, dq_score, delivery_date from silver.shipments';

const cwd = mkdtempSync(join(tmpdir(), 'freightlake-test-'));
// The machine's zone must not matter.
const freightlake = (...args: string[]) => cli(args, { cwd, env: { TZ: 'America/Los_Angeles' } });
let firstRun: Awaited<ReturnType<typeof cli>>;

beforeAll(async () => {
  writeFileSync(join(cwd, 'extract.csv'), EXTRACT);
  writeFileSync(join(cwd, 'menu.csv'), 'dish,price\nsoup,4\n');
  writeFileSync(join(cwd, '~$extract.xlsx'), 'a lock file');
  writeFileSync(join(cwd, 'freightlake.json'), '\uFEFF{"shipments": {"defaultSlaDays": 5}}');
  firstRun = await freightlake('run', '.');
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

describe('run', () => {
  it('loads what it can, and exits 3 for a refused file', () => {
    expect(firstRun).toMatchObject({
      status: 3,
      stdout: expect.stringContaining('Loaded 1 row from 1 file.\nRefused 1 file.'),
    });
    expect(firstRun.stderr).toContain('Refused menu.csv');
    expect(readFileSync(join(cwd, 'extract.csv'), 'utf8')).toBe(EXTRACT);
  });

  it('exits 0 the next time, and does not take its own lake for input', async () => {
    const { status, stdout } = await freightlake('run', '.', '--json');
    expect(status).toBe(0);
    expect(JSON.parse(stdout).fileCounts).toEqual({ LOADED: 0, DUPLICATE: 2, REFUSED: 0, EMPTY: 0 });
  });

  it('leaves its settings with the lake', async () => {
    const elsewhere = { cwd: scratchFolder(), env: { FREIGHTLAKE_LAKE: join(cwd, 'lake') } };
    expect(JSON.parse((await cli(['plan', '--json'], elsewhere)).stdout)).toEqual({ files: [], tables: [] });
  });
});

describe('query', () => {
  it('prints JSON, CSV and a table', async () => {
    const [json, csv, table] = await Promise.all(
      ['json', 'csv', 'table'].map((format) => freightlake('query', ROW, '--format', format)),
    );
    expect(JSON.parse(json.stdout)).toEqual([
      {
        shipment_id: '=1+1',
        shipment_date: '2026-01-05',
        shipment_cost: 12.5,
        created_ts: '2026-01-05T04:30:00.000250Z',
        dq_score: 0,
        delivery_date: null,
      },
    ]);
    expect(csv.stdout.split('\n')[1]).toBe("'=1+1,2026-01-05,12.5,2026-01-05T04:30:00.000250Z,0,");
    expect(table.stdout).toMatch(/=1\+1 +2026-01-05 +12\.5 .*\n\(1 row\)/);
  });

  it('prints Arrow with exact types', async () => {
    const table = tableFromIPC((await freightlake('query', ROW, '--format', 'arrow')).bytes);
    expect(table.schema.fields.map(({ type }) => String(type))).toEqual([
      'Utf8',
      'Date32<DAY>',
      'Decimal[18e+2]',
      'Timestamp<MICROSECOND, UTC>',
      'Int32',
      'Date32<DAY>',
    ]);
    expect(String(table.getChild('shipment_cost')!.get(0))).toBe('1250');
    expect(table.getChild('created_ts')!.data[0].values[0]).toBe(BigInt(Date.UTC(2026, 0, 5, 4, 30)) * 1000n + 250n);
    expect(table.getChild('delivery_date')!.get(0)).toBeNull();
  });

  it('fails, and does not just stop short, on an error deep in the result', async () => {
    const { status, stderr } = await freightlake(
      'query',
      `select if(i = 400000, error('boom'), i) from range(500000) t(i)`,
      '--format',
      'csv',
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining('boom')]);
  });
});

it.each([
  [['query', "copy (select 1) to 'out.csv'"], 'can only read'],
  [['query', 'select 1; select 2'], 'one statement'],
  [['query', 'from gold.fact_shipment'], 'Did you mean "gold.fact_shipments"?'],
  [['query', 'select 1', '--as-of', 'noon'], '2026-02-01T14:30:00Z'],
  [['run', 'absent.csv'], 'no file or folder "absent.csv"'],
  [['run', 'extract.csv', '--source', 'shipmnts'], 'Did you mean "shipments"?'],
  [['run', '--config', 'menu.csv'], 'not valid JSON'],
  [['rebuild', 'bronze.shipments'], 'cannot be rebuilt'],
  [['generate', 'shipments', '--out', 'x', '--rows', 'many'], 'whole number'],
  [['lod'], 'unknown command'],
])('exits 2 for %j', async (args, message) => {
  expect(await freightlake(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, 'out.csv'))).toBe(false);
});

it('shows status, tables and lineage', async () => {
  const [status, tables, lineage] = await Promise.all([
    freightlake('status'),
    freightlake('tables'),
    freightlake('lineage', 'fact_shipments'),
  ]);
  expect(status.stdout).toMatch(/shipments +\d{4}-\d\d-\d\d.*succeeded.*menu\.csv/s);
  expect(tables.stdout).toMatch(/gold\.fact_shipments +shipments +incremental +1 +0 /);
  expect(lineage.stdout).toMatch(/Built from.*bronze\.shipments.*Feeds.*gold\.agg_daily_cost/s);
});

it('generates the same files from the same seed, with exactly the rows asked for', async () => {
  const sample = async (seed: string) => {
    const out = scratchFolder();
    await freightlake('generate', 'shipments', '--out', out, '--days', '3', '--rows', '1000', '--seed', seed);
    return readdirSync(out)
      .filter((name) => name.startsWith('shipment_daily'))
      .map((name) => readFileSync(join(out, name), 'utf8'));
  };
  const [first, again, other] = await Promise.all([sample('1'), sample('1'), sample('2')]);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
  expect(first.map((text) => text.split('\n').length - 2)).toEqual([333, 333, 334]);
});

it('keeps the demo out of a lake with other data', async () => {
  expect(await freightlake('demo')).toMatchObject({ status: 2, stderr: expect.stringContaining('holds other data') });
});

it('offers the same lake as a library', async () => {
  const lake = await Freightlake.open({ lake: join(cwd, 'lake') });
  try {
    expect((await lake.run([join(cwd, 'extract.csv')])).fileCounts.DUPLICATE).toBe(1);
    expect(await lake.rows('select sla_days from gold.dim_carrier where carrier_sk = ?', { parameters: [-1] })).toEqual(
      [{ sla_days: 5 }],
    );
    expect((await lake.query('from gold.fact_shipments where false')).schema.fields[0].name).toBe('shipment_id');
  } finally {
    await lake.close();
  }
});
