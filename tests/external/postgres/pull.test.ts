import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { coldchainDatabase } from '../../../domains/coldchain/database.js';
import { coldchain } from '../../../domains/coldchain/index.js';
import { loadSample } from '../../../shared/ingest/postgres/load-sample.js';
import { pull, pullIfConfigured, type PullOptions } from '../../../shared/ingest/postgres/pull.js';
import { erase, placesOf } from '../../operate/corrections/erasure.js';
import { scratchFolder, testLake } from '../../support/lake.js';

const SERVER = process.env.TEST_POSTGRES;
if (!SERVER) throw new Error('Run "bash .ci/checks/postgres.sh", which starts a server and sets TEST_POSTGRES.');

async function connect(url: string) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

/** An empty database, and a lake that pulls from it. */
async function setUp(config: Record<string, unknown> = {}) {
  const name = `test_${randomUUID().slice(0, 8)}`;
  await (await connect(SERVER!)).query(`create database ${name}`);
  const url = new URL(name, SERVER).href;
  const lake = await testLake(config, { domains: [coldchain], env: { FREIGHTLAKE_POSTGRES: url } });
  /** The rows landed, by source. */
  const pullAndRun = async (options?: PullOptions) => {
    const { tables } = await pull(lake.engine, coldchainDatabase, options);
    await lake.run();
    return Object.fromEntries(tables.filter(({ rows }) => rows > 0).map(({ source, rows }) => [source, rows]));
  };
  const history = async (id: string) =>
    (
      await lake.values(`select status from silver.coldchain_shipments where shipment_id = '${id}' order by version`)
    ).flat();
  return { url, lake, pullAndRun, history, sql: await connect(url) };
}

const setStatus = (id: string, status: string, more = '') =>
  `update coldchain_shipments set status = '${status}' ${more} where shipment_id = '${id}'`;

test('first load, a status change, and a pull with nothing new, from a server in another zone', async () => {
  const { lake, sql, pullAndRun, history } = await setUp();
  expect((await sql.query('show timezone')).rows).toEqual([{ TimeZone: 'America/Los_Angeles' }]);
  expect(await loadSample(lake.engine, coldchainDatabase)).toBe(520);
  expect(await pullAndRun()).toEqual({
    coldchain_customers: 50,
    coldchain_warehouses: 20,
    coldchain_drivers: 30,
    coldchain_vehicles: 50,
    coldchain_orders: 150,
    coldchain_shipments: 100,
    truck_assignments: 120,
  });
  expect(
    await lake.values('select count(*), (select count(*) from bronze.rejected_records) from gold.shipment_analytics'),
  ).toEqual([[100, 0]]);

  await sql.query(setStatus('SHP00061', 'Delivered'));
  expect(await pullAndRun()).toEqual({ coldchain_shipments: 1 });
  expect(await history('SHP00061')).toEqual(['IN_TRANSIT', 'DELIVERED']);
  const { rows } = await sql.query(
    `select (extract(epoch from updated_at) * 1e6)::bigint as micros from coldchain_shipments where shipment_id = 'SHP00061'`,
  );
  expect(
    await lake.values(
      `select epoch_us(effective_start_timestamp) from silver.coldchain_shipments where shipment_id = 'SHP00061' and is_current`,
    ),
  ).toEqual([[Number(rows[0].micros)]]);

  const versions = await lake.versions();
  expect(await pullAndRun()).toEqual({});
  expect(await lake.versions()).toEqual(versions);
  await expect(loadSample(lake.engine, coldchainDatabase)).rejects.toThrow('already has a table');
});

test('no row is lost to a slow transaction, to the cursor itself, to a date in the future, or to a crash', async () => {
  const { url, lake, sql, pullAndRun, history } = await setUp();
  await loadSample(lake.engine, coldchainDatabase);
  await pullAndRun();

  const slow = await connect(url);
  await slow.query(`begin; ${setStatus('SHP00061', 'Returned')}`);
  await sql.query(setStatus('SHP00062', 'Delivered'));
  await sql.query(setStatus('SHP00063', 'Delivered', `, updated_at = '2999-01-01'`));
  expect(await pullAndRun()).toEqual({ coldchain_shipments: 2 });
  await slow.query('commit');
  expect(await pullAndRun()).toEqual({ coldchain_shipments: 1 });
  expect(await history('SHP00061')).toEqual(['IN_TRANSIT', 'RETURNED']);

  await lake.configure({ coldchain: { pullOverlapMinutes: 0 } });
  const cursor = `(select updated_at from coldchain_shipments where shipment_id = 'SHP00062')`;
  await sql.query(setStatus('SHP00064', 'Returned', `, updated_at = ${cursor}`));
  await sql.query(setStatus('SHP00065', 'Returned', `, updated_at = ${cursor} - interval '1 microsecond'`));
  const { storage } = lake.engine.lake;
  const write = storage.write.bind(storage);
  for (const failing of ['control/landing/', 'control/postgres/coldchain_shipments']) {
    vi.spyOn(storage, 'write').mockImplementation((path, content) =>
      path.startsWith(failing) ? Promise.reject(new Error('power cut')) : write(path, content),
    );
    await expect(pullAndRun()).rejects.toThrow('power cut');
    vi.restoreAllMocks();
  }
  expect(await pullAndRun()).toEqual({ coldchain_shipments: 1 });
  expect(await history('SHP00064')).toEqual(['IN_TRANSIT', 'RETURNED']);
  expect(await history('SHP00065')).toEqual(['IN_TRANSIT']);
  await pullAndRun({ full: true });
  expect(await history('SHP00065')).toEqual(['IN_TRANSIT', 'RETURNED']);
  expect(
    await lake.values(`select rejection_reason, raw_payload->>'shipment_id' from bronze.rejected_records`),
  ).toEqual([['BUSINESS_RULE_VIOLATION', 'SHP00063']]);
});

test("a team's own tables: short names, number ids, local times, other columns, and a value that changes back", async () => {
  const mappings = [
    { files: 'postgres_coldchain_vehicles.jsonl', source: 'coldchain_vehicles', columns: { license_plate: 'Reg No' } },
  ];
  const { lake, sql, pullAndRun } = await setUp({ mappings, decimalMark: ',' });
  await sql.query(`
    create table vehicles (vehicle_id serial, "Reg No" text, capacity_kg numeric, secret text);
    create table orders (order_id int, customer_id int, total_amount numeric);
    create table shipments (shipment_id int, order_id int, shipment_type text, status text, updated_at timestamp);
    insert into vehicles values (1, E'Ü "x",\\n', 1.234, 'hush');
    insert into orders values (1, 1, 10);
    insert into shipments values (1, 1, 'Frozen', 'Created', '2020-07-01 10:00:00.000250'), (2, 1, 'Frozen', 'Created', null)`);
  const report = await pullIfConfigured(lake.engine, coldchainDatabase);
  expect(report?.warnings).toContainEqual(expect.stringContaining('the server is in America/Los_Angeles'));
  expect(report?.warnings).toContain('The database has no table truck_assignments.');
  await lake.configure({ mappings, decimalMark: ',', timeZone: 'America/Los_Angeles' });
  expect(await pullAndRun()).toEqual({});
  expect(await lake.values('select shipment_id, updated_at from silver.coldchain_shipments')).toEqual([
    ['1', '2020-07-01T17:00:00.000250Z'],
  ]);
  expect(await lake.values('select rejection_detail from bronze.rejected_records')).toEqual([['updated_at is empty']]);
  expect(JSON.stringify(await lake.rows('from bronze.coldchain_vehicles'))).not.toContain('hush');

  for (const capacity of [2, 1.234]) {
    await sql.query(`update vehicles set capacity_kg = ${capacity}`);
    expect(await pullAndRun()).toEqual({ coldchain_vehicles: 1 });
    expect(await lake.values('select license_plate, capacity_kg from silver.coldchain_vehicles')).toEqual([
      ['Ü "x",', capacity],
    ]);
  }
  await sql.query('alter table orders drop total_amount');
  await expect(pullAndRun()).rejects.toThrow('The table orders lacks total_amount');
});

test('deleted rows leave the lake and restored ones return, but a table that is mostly gone needs force', async () => {
  const columns = { vehicle_id: { sql: `'T-' || "no"` } };
  const mappings = [{ files: 'postgres_coldchain_vehicles.jsonl', source: 'coldchain_vehicles', columns }];
  const { lake, sql, pullAndRun } = await setUp({ mappings });
  await sql.query(`
    create table customers (customer_id char(4), name text, updated_at timestamptz);
    create table vehicles (no int, license_plate text);
    create table shipment_types (type_name text, valid_from date, min_temperature numeric, max_temperature numeric);
    insert into customers select 'C' || n, 'Name ' || n, '2021-01-01'::timestamptz + n * interval '9 days' from generate_series(1, 12) n;
    insert into vehicles values (1, 'A'), (2, 'B');
    insert into shipment_types values ('Cool', null, 1, 9), ('Cool', '2021-01-01', 2, 8)`);
  await lake.run({ 'c.csv': 'customer_id,name\nF1,From a file\n' }, { source: 'coldchain_customers' });
  await pullAndRun();
  const state = async () =>
    (
      await lake.values(`select (select count(*) from silver.coldchain_customers), (select max(name) from silver.coldchain_customers where customer_id = 'C2'),
        (select string_agg(vehicle_id) from silver.coldchain_vehicles), (select count(*) from silver.shipment_type_overrides)`)
    )[0];

  await sql.query(`delete from customers where customer_id = 'C2'; delete from vehicles where no = 1;
    delete from shipment_types where valid_from is null`);
  await pullAndRun();
  expect(await state()).toEqual([12, null, 'T-2', 1]);
  const versions = await lake.versions();
  await pullAndRun();
  expect(await lake.versions()).toEqual(versions);

  await sql.query(`insert into customers values ('C2', 'From a backup', '2020-01-01')`);
  await pullAndRun({ full: true });
  expect(await state()).toEqual([13, 'From a backup', 'T-2', 1]);

  await erase(lake, 'coldchain_customers', 'C2');
  await pullAndRun({ full: true });
  expect(await placesOf(lake, 'From a backup')).toEqual([]);

  await sql.query('truncate customers');
  expect((await pull(lake.engine, coldchainDatabase)).warnings.join()).toContain('has lost 11 of its 11 rows');
  await pullAndRun({ force: true });
  expect(await lake.values('select customer_id from silver.coldchain_customers')).toEqual([['F1']]);
});

test('infinity is read as no end, or no limit', async () => {
  const { lake, sql, pullAndRun } = await setUp();
  await loadSample(lake.engine, coldchainDatabase);
  await sql.query(`
    update truck_assignments set end_time = 'infinity' where shipment_id = 'SHP00061';
    update coldchain_shipments set expected_delivery_date = 'infinity', destination_city = 'Infinity' where shipment_id = 'SHP00061';
    insert into shipment_types (type_name, min_temperature, max_temperature) values ('Deep frozen', '-Infinity', -60)`);
  await pullAndRun();
  expect(await lake.values('from bronze.rejected_records')).toEqual([]);
  expect(
    await lake.values(`
      select distinct end_time, expected_delivery_date, destination_city
      from silver.truck_assignments join silver.coldchain_shipments using (shipment_id) where shipment_id = 'SHP00061'`),
  ).toEqual([[null, null, 'Infinity']]);
  expect(await lake.values('select min_temperature, max_temperature from bronze.shipment_types')).toEqual([
    [null, '-60'],
  ]);
});

test('the command loads the sample, and no message holds the password', async () => {
  const { url } = await setUp();
  const lake = scratchFolder();
  const cli = (connection: string, ...flags: string[]) => {
    const args = ['--import', 'tsx', 'cli/main.ts', 'pull', '--lake', lake, ...flags];
    const env = { ...process.env, FREIGHTLAKE_POSTGRES: connection };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
    expect(stdout + stderr).not.toMatch(new RegExp(`${new URL(url).password}|hunter2`));
    return [status, stderr];
  };
  const wrong = Object.assign(new URL(url), { password: 'hunter2' }).href;
  expect(cli(url)).toEqual([2, expect.stringContaining('--load-sample')]);
  expect(cli(wrong)).toEqual([1, expect.stringContaining('password authentication failed')]);
  expect(cli(wrong.replace('postgres:', 'mysql:'))).toEqual([2, expect.stringContaining('Set FREIGHTLAKE_POSTGRES')]);
  expect(cli(url, '--load-sample')).toEqual([0, expect.stringContaining('520 new or changed rows')]);
});
