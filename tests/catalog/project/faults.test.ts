import { expect, it } from 'vitest';
import { modelHeader } from '../../../shared/catalog/models/header.js';
import { TOLLS, TestProject, model } from '../../support/project.js';

/** Each file with its text and what must be said of it, which is nothing where no pattern is given. */
async function expectFaults(cases: Record<string, [text: string | object, ...said: RegExp[]]>) {
  const entries = Object.entries(cases);
  const project = new TestProject({
    'sources/tolls.yaml': TOLLS,
    ...Object.fromEntries(entries.map(([file, [text]]) => [file, text])),
  });
  const expected = entries.filter(([, [, ...said]]) => said.length > 0);
  expect(await project.faults()).toEqual(
    Object.fromEntries(
      expected.map(([file, [, ...said]]) => [file, said.map((pattern) => expect.stringMatching(pattern))]),
    ),
  );
}

it('names every fault at once, each with its file and the nearest right name', async () => {
  const incremental = 'kind: incremental\ngrain: []\n';
  await expectFaults({
    'freightlake.json': [
      {
        timeZome: 'UTC',
        domains: ['order'],
        vars: { limit: 1, nested: { a: 1 } },
        mappings: [
          { files: 'a.csv', source: 'tolls', colums: {} },
          { files: 'b.csv', source: 'toll' },
          { files: 'c.csv', source: 'tolls', columns: { fees: 'Fee', road: { sql: 'now()' } } },
          { files: 'd.csv', source: 'odd_type' },
        ],
      },
      /mappings.0.colums.*"columns"/,
      /vars.nested: Give a text/,
      /domains.0: "order".*"orders"/,
      /timeZome.*"timeZone"/,
      /mappings\[1\].*"toll".*"tolls"/,
      /mappings\[2\].*"fees".*"fee"/,
      /mappings\[2\].*now\(\)/,
    ],
    'sources/unclosed.yaml': ['description: [a\ncolumns: {}', /not valid YAML, at line 2/],
    'sources/odd_type.yaml': [
      { description: '', keys: [], columns: { a: 'numbr' } },
      /"numbr".*"number"/,
      /"keys".*"key"/,
    ],
    'sources/odd_key.yaml': [
      { description: '', key: ['idd'], columns: { id: 'text', 'Toll Fee': 'money' } },
      /"toll_fee"/,
      /"idd".*"id"/,
    ],
    'sources/Road Works.yaml': [TOLLS, /no plain name.*"road_works"/],
    'sources/order_info.yaml': [TOLLS, /bronze.order_info is a built-in table/],
    'sources/order_countries.yaml': [TOLLS, /silver.order_countries is taken by a built-in table/],
    'models/gold/after_broken_source.sql': [model('from silver.odd_type')],
    'models/gold/two_columns.sql': [
      model('select tiket, sum(t.fe) as n from silver.tolls t group by all'),
      /"tiket".*"ticket"/,
      /"fe".*"fee"/,
    ],
    'models/gold/after_broken_model.sql': [model('select n from gold.two_columns')],
    'models/gold/tables.sql': [
      model('from silver.toll, tolls'),
      /"silver.toll".*"silver.tolls"/,
      /"tolls".*"silver.tolls"/,
    ],
    'models/gold/hen.sql': [model('from gold.egg'), /cycle: gold.egg → gold.hen → gold.egg/],
    'models/gold/egg.sql': [model('from gold.hen'), /cycle/],
    'models/gold/avg_delivery_time_delta.sql': [model('select 1 as a'), /taken by a built-in table/],
    'models/gold/a"b.sql': [model('select 1 as a'), /no plain name/],
    'models/bronze/misplaced.sql': [model('select 1 as a'), /models\/silver\/ or models\/gold\//],
    'models/gold/header_and_query.sql': [
      model('select rod from silver.tolls', 'kind: ful\ngrain: []'),
      /kind: "ful".*"full"/,
      /"rod".*"road"/,
    ],
    'models/gold/grain.sql': [
      model(
        'select road, axles from silver.tolls',
        'kind: full\ngrain: [raod]\nflags: [axles]\naudits: { a: select axle from this }',
      ),
      /grain:.*"road"/,
      /flags:.*not boolean/,
      /audits.a:.*"axles"/,
    ],
    'models/gold/names.sql': [
      model('select sum(fee), 1 as a, 2 as "A" from silver.tolls'),
      /"sum\(fee\)".*with AS/,
      /Two columns are named "a"/,
    ],
    'models/gold/types.sql': [
      model('select [1] as a, interval 1 day as b'),
      /Column a .*cast it to VARCHAR/,
      /Column b .*INTERVAL/,
    ],
    'models/gold/marks.sql': [
      model('select {{ settings.vars.limt }}, {{ vars.limit }}, {{ ring }}, {{ settings.limits }}'),
      /"vars.limit"/,
      /"settings.vars.limit"/,
      /ring → ring/,
      /is a group/,
    ],
    'fragments/ring.sql': ['{{ ring }}'],
    'models/gold/follows.sql': [
      model('from silver.tolls', `${incremental}by: road\nfollows: [silver.toll]`),
      /follows:.*"silver.tolls"/,
    ],
    'models/gold/by.sql': [
      model('select paid_on as day from silver.tolls', `${incremental}by: day\nfollows: [silver.tolls]`),
      /silver.tolls has no column "day"/,
    ],
    'models/silver/no_source.sql': [model('from silver.tolls', 'kind: latest\ngrain: [ticket]'), /exactly one source/],
    'models/silver/no_provenance.sql': [
      model('select ticket from source.tolls', 'kind: latest\ngrain: [ticket]'),
      /\{\{ provenance \}\}/,
    ],
    'models/gold/runs.sql': [model('from ops.pipeline_runs'), /only a page or a model of kind view/],
    'models/gold/dbt.sql': ["/* Not ours. */ select * from {{ ref('tolls') }}"],
    'pages/tolls.yaml': [
      {
        title: 'Tolls',
        tiles: [{ title: 'A', query: 'select fe from silver.tolls' }],
        charts: [{ title: 'B', query: 'select fee, road from silver.tolls' }],
      },
      /"A":.*"fee"/,
      /"B":.*labels first/,
    ],
  });
});

it("lets no SQL of a project read anything but the lake's tables", async () => {
  const leak = `select content from read_text('secret.txt')`;
  const refused = /read_text\(\), but may read only the lake's tables/;
  const withField = (field: string) => model('select 1 as a', `kind: full\ngrain: []\n${field}`);
  const ofTolls = (fields: string) =>
    model(
      'from silver.tolls, silver.order_info',
      `kind: incremental\ngrain: []\nby: road\nfollows: [silver.tolls]\n${fields}`,
    );
  const dimension = (order: string) =>
    model('select 1 as a', `kind: dimension\ngrain: [a]\nsurrogate: k\nnumberBy: ${JSON.stringify(order)}`);
  const history = {
    source: 'tolls',
    updates: `silver.tolls, read_text('secret.txt')`,
    key: 'ticket',
    time: 'paid_on',
    tracks: ['road'],
    surrogate: 'k',
  };
  await expectFaults({
    'freightlake.json': [{ vars: { quote: `' from read_text('secret.txt') --` } }],
    'secret.txt': ['hidden'],
    'models/gold/query.sql': [model(leak), refused],
    'models/gold/file.sql': [model(`from 'secret.txt'`), /reads the file 'secret.txt'/],
    'models/gold/bare_file.sql': [model('from secret.csv'), /no table "secret.csv"/],
    'models/gold/system.sql': [
      model('from information_schema.tables, duckdb_settings()'),
      /duckdb_settings/,
      /no table "information_schema.tables"/,
    ],
    'models/gold/setting.sql': [model(`select current_setting('temp_directory') as a`), /current_setting/],
    'models/gold/two.sql': [model(`select 1 as a; copy (select 1) to 'out.csv'`), /one SELECT/],
    'models/gold/var.sql': [model('select {{ settings.vars.quote }} as a')],
    'fragments/leak.sql': [leak],
    'models/gold/fragment.sql': [model('from ({{ leak }})'), refused],
    'models/gold/audit.sql': [withField(`audits: { a: "${leak}" }`), refused],
    'models/gold/warning.sql': [withField(`warnings: { a: "${leak}" }`), refused],
    'models/gold/alert.sql': [withField(`alerts: ${leak}`), refused],
    'models/gold/summary.sql': [withField(`summary: ${leak}`), refused],
    'models/gold/same_rows.sql': [withField('sameRowsAs: ../../secret'), /no table "..\/..\/secret"/],
    'models/gold/rejects.sql': [withField('rejects: order_info'), /no source of this project/],
    'models/gold/touches.sql': [ofTolls(`touches: { silver.order_info: "${leak}" }`), refused],
    'models/gold/revisits.sql': [
      ofTolls(`revisits: { silver.order_info: { column: fee, range: "${leak}", where: "(${leak}) = ''" } }`),
      refused,
      /subquery/,
    ],
    'models/gold/number_by.sql': [dimension(`(${leak})`), refused],
    'models/gold/number_by_bracket.sql': [dimension(`a) as k, (${leak}) --`), /not valid SQL/],
    'models/silver/history.sql': [
      model('from silver.tolls', `kind: scd2\ngrain: []\nhistory: ${JSON.stringify(history)}`),
      /history.updates: The query does not read/,
    ],
    'pages/leak.yaml': [{ title: 'Leak', tables: [{ title: 'A', query: leak }] }, refused],
  });
});

it('lets a project use every field of the header', async () => {
  const { CHECKED_FIELDS } = await import('../../../shared/catalog/project/header-sql.js');
  const fields = modelHeader.options.flatMap((option) => Object.entries(option.shape));
  const holdsText = ([, schema]: (typeof fields)[number]) =>
    !schema.safeParse(true).success && !schema.safeParse(1).success;
  // An scd2 model is checked as the two that it expands into.
  expect(
    fields
      .filter(holdsText)
      .map(([name]) => name)
      .filter((name) => !CHECKED_FIELDS.includes(name)),
  ).toEqual(['history']);
});
