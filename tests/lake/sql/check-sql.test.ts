import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { checkExpression, checkQuery } from '../../../shared/lake/sql/check-sql.js';
import { Database } from '../../../shared/lake/sql/database.js';
import { ROW_FUNCTIONS, SET_FUNCTIONS } from '../../../shared/lake/sql/safe-functions.js';
import type { Session } from '../../../shared/lake/sql/session.js';
import type { Storage } from '../../../shared/lake/storage/storage.js';

let database: Database;
let session: Session;

beforeAll(async () => {
  database = await Database.open({} as Storage);
  session = await database.openSession();
});
afterAll(async () => {
  await session.close();
  await database.close();
});

describe('a query', () => {
  it.each([
    ['from Silver."Parcels" join "GOLD".rates using (zone) -- gold.other', ['silver.parcels', 'gold.rates']],
    [`select 'gold.text', (select max(n) from gold.a) from range(3), unnest([1]) order by all`, ['gold.a']],
    ['with a as (from gold.a), B as (from a) from b union all from a union all values (1e999)', ['gold.a']],
    ['with recursive a as (select 1 as n union all select n + 1 from a where n < 3) from a', []],
    ['pivot gold.a on zone in (1, 2) using sum(n)', ['gold.a']],
    ['select lag(n) over (), current_date, columns(*), n::decimal(9, 2) from gold.a;', ['gold.a']],
    // Each of these DuckDB would look for on disk.
    [`from 'rates.csv'`, [`'rates.csv'`]],
    [`from "gold.csv"`, [`'gold.csv'`]],
    ['from rates.csv', ['rates.csv']],
    ['with "a.csv" as (from "a.csv") from "a.csv"', [`'a.csv'`]],
    ['with a as (from b), b as (select 1) from a', ['b']],
    ['from (with a as (select 1) from a), a', ['a']],
    ['with recursive a as (from a union all select 1) from a', ['a']],
  ])('%s reads %j', async (sql, tables) => {
    expect(await checkQuery(session, sql)).toMatchObject({ tables, faults: [] });
  });

  it.each([
    [`from read_text('a.txt')`, /read_text\(\)/],
    [`select 1 order by (select 1 from gold.a, lateral "GLOB"('*'))`, /glob\(\)/],
    [`from range((from query('select 1')))`, /query\(\)/],
    [`select getenv('HOME')`, /getenv\(\)/],
    [`select ('threads').current_setting()`, /current_setting\(\)/],
    [`select json_serialize_plan('select 1')`, /json_serialize_plan\(\)/],
    ['select uper(a) from gold.a', /Did you mean "upper"/],
    ['from (describe gold.a)', /DESCRIBE/],
    ['select $a', /a parameter/],
    ['select 1; select 2', /one SELECT/],
    [`copy (select 1) to 'a.csv'`, /one SELECT/],
    ['install httpfs', /one SELECT/],
    ['', /one SELECT/],
    ['pivot gold.a on zone using sum(n)', /PIVOT must list/],
    ['select 1) as a, (select 2', /not valid SQL/],
    ['select 1\0', /NUL/],
  ])('%s is refused', async (sql, fault) => {
    expect((await checkQuery(session, sql)).faults.join()).toMatch(fault);
  });
});

describe('an expression', () => {
  it.each([
    [`make_date("Year"::int, "Month"::int, 1) -- the first`, ['Year', 'Month']],
    [
      `case when "Größe" in ('a', 'b') then as_number("current_date") else coalesce(x, 0) end`,
      ['Größe', 'current_date', 'x'],
    ],
    [`list_transform(split(Tags, ','), t -> upper(t))[1] || ("Body" -> 'a' ->> 'b')`, ['Tags', 'Body']],
    [`[n + 1 for n in Sizes if n > 0]`, ['Sizes']],
    [`"Gross Weight".trim() like 'a%'`, ['Gross Weight']],
    [`extract(year from date '2026-01-01' + interval 1 day) between 1 and 2`, []],
  ])('%s names %j', async (sql, columns) => {
    expect(await checkExpression(session, sql, ['as_number'])).toEqual({ columns, faults: [] });
  });

  it.each([
    ['(select 1)', /subquery/],
    [`a in (from 'a.csv')`, /subquery/],
    ['sum(a)', /sum\(\)/],
    ['row_number() over ()', /window/],
    ['unnest([1, 2])', /unnest\(\)/],
    [`'é' || current_date`, /current_date/],
    ['now()', /now\(\)/],
    ['age(a)', /age\(\)/],
    ['random()', /random\(\)/],
    [`current_setting('threads')`, /current_setting\(\)/],
    [`columns('a')`, /COLUMNS/],
    ['#1', /by number/],
    ['1, 2', /one expression/],
    ['1 from a', /one expression/],
    ['1) from a where (1', /one expression/],
    ['1 +', /not valid SQL/],
  ])('%s is refused', async (sql, fault) => {
    expect((await checkExpression(session, sql)).faults.join()).toMatch(fault);
  });
});

it('lists only functions that DuckDB has', async () => {
  const real = await session.values('select function_name from duckdb_functions()');
  const readByTheParser = ['date', 'unlist'];
  expect([...ROW_FUNCTIONS, ...SET_FUNCTIONS].filter((name) => !real.includes(name))).toEqual(readByTheParser);
});
