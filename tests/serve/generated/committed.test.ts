// Reads the committed files, not the generator's objects, so that a fault in writing them shows too.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createGoldTables } from '../../../infra/hooks/gold-tables.js';
import { openStorage } from '../../../shared/lake/open-storage.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true }).flatMap((file) => (file.endsWith(ending) ? [read(folder, file)] : []));
const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));

const views = captures(read('infra/synapse/3-views.sql'), /VIEW dbo\.\[(\w+)\]([^;]*?)BULK '(\w+)\/'([^;]*);/g).map(
  ([name, list, folder, body]) => ({
    name,
    folder,
    twins: captures(list, / AS \[(.+)\]/g).flat(),
    columns: captures(body, /^ {2}\[(.+)\] (.+?),?$/gm),
  }),
);

const model = filesIn('powerbi/Freightlake.SemanticModel/definition/tables', '.tmdl').map((text) => ({
  name: /^table (\w+)/m.exec(text)[1],
  view: /mode: directQuery\n.*Item = "(\w+)"/.exec(text)[1],
  columns: captures(text, /sourceColumn: (.+)/g).flat(),
  levels: captures(text, /^\t\tlevel (.+)/gm).flat(),
  measures: captures(text, /^\tmeasure '?(.+?)'? = (.+)/gm),
}));

/** From Synapse's table of type mappings. */
const DELTA_TYPE_OF = {
  'varchar(256)': 'string',
  'varchar(1000)': 'string',
  'varchar(8000)': 'string',
  bit: 'boolean',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  real: 'float',
  float: 'double',
  'datetime2(6)': 'timestamp',
};

let lake;
beforeAll(async () => {
  lake = mkdtempSync(join(tmpdir(), 'freightlake-views-'));
  await createGoldTables(await openStorage(lake));
});
afterAll(() => rmSync(lake, { recursive: true, force: true }));

function firstCommit(folder) {
  const lines = read(lake, 'gold', folder, '_delta_log', '00000000000000000000.json').trim().split('\n');
  return Object.assign({}, ...lines.map((line) => JSON.parse(line)));
}

test("each table that the hook creates has a view with its columns' names, case and types", () => {
  const folders = readdirSync(join(lake, 'gold')).filter((name) => !name.startsWith('.'));
  expect(views.map(({ name, folder }) => [name, folder])).toEqual(folders.sort().map((name) => [`vw_${name}`, name]));
  for (const { folder, columns } of views) {
    const { fields } = JSON.parse(firstCommit(folder).metaData.schemaString);
    expect(
      columns.map(([name, type]) => [name, DELTA_TYPE_OF[type] ?? type]),
      folder,
    ).toEqual(fields.map(({ name, type }) => [name, type]));
  }
});

test('running the hook again writes nothing', async () => {
  const before = readdirSync(join(lake, 'gold'), { recursive: true });
  await createGoldTables(await openStorage(lake));
  expect(readdirSync(join(lake, 'gold'), { recursive: true })).toEqual(before);
});

test('the model has each view, with its columns', () => {
  const withoutTwins = ({ view, columns }) =>
    columns.filter((column) => !views.find(({ name }) => name === view).twins.includes(column));
  expect(Object.fromEntries(model.map((table) => [table.view, withoutTwins(table)]))).toEqual(
    Object.fromEntries(views.map(({ name, columns }) => [name, columns.map(([column]) => column)])),
  );
});

test('every field in a measure exists', () => {
  const measures = model.flatMap((table) => table.measures);
  const known = [
    ...model.flatMap(({ name, columns }) => columns.map((column) => `${name}[${column}]`)),
    ...measures.map(([name]) => `[${name}]`),
  ];
  expect(known).toEqual(expect.arrayContaining(measures.flatMap(([, dax]) => dax.match(/\w*\[.+?\]/g) ?? [])));
  expect(measures).not.toEqual([]);
});

test('every field in a visual or a page exists, in the table that it names', () => {
  const used = [];
  for (const text of filesIn('powerbi/Freightlake.Report/definition/pages', '.json')) {
    JSON.parse(text, (kind, value) => {
      if (kind === 'Column' || kind === 'Measure') used.push([kind, value.Expression.SourceRef.Entity, value.Property]);
      if (kind === 'HierarchyLevel')
        used.push([kind, value.Expression.Hierarchy.Expression.SourceRef.Entity, value.Level]);
      return value;
    });
  }
  const known = model.flatMap(({ name, columns, measures, levels }) => [
    ...columns.map((column) => `Column,${name},${column}`),
    ...measures.map(([measure]) => `Measure,${name},${measure}`),
    ...levels.map((level) => `HierarchyLevel,${name},${level}`),
  ]);
  expect(new Set(used.map(([kind]) => kind)).size).toBe(3);
  expect(used.map(String).filter((field) => !known.includes(field))).toEqual([]);
});

test('no relationship joins on text that Power BI would compare without case', () => {
  const ends = captures(
    read('powerbi/Freightlake.SemanticModel/definition/relationships.tmdl'),
    /Column: (\w+)\.(\w+)/g,
  );
  expect(ends).toContainEqual(['fleet_truck_performance', 'truck_id_hex']);
  for (const [table, column] of ends) {
    const { twins, columns } = views.find(({ folder }) => folder === table);
    if (!twins.includes(column)) expect(Object.fromEntries(columns)[column], column).not.toMatch(/varchar/);
  }
});

test("a partitioned table's view has its partition columns, and says to filter on them", () => {
  const { partitionColumns } = firstCommit('fact_shipments').metaData;
  const { columns } = views.find(({ folder }) => folder === 'fact_shipments');
  expect(Object.keys(Object.fromEntries(columns))).toEqual(expect.arrayContaining(partitionColumns));
  expect(read('infra/synapse/3-views.sql')).toMatch(/Filter on year and month.*\n.*vw_fact_shipments\]/);
});

test('cards are of the current kind, and each item has its platform file', () => {
  const visuals = filesIn('powerbi/Freightlake.Report/definition/pages', 'visual.json').map(
    (text) => JSON.parse(text).visual,
  );
  const cards = visuals.filter(({ visualType }) => /card/i.test(visualType));
  expect(new Set(cards.map(({ visualType, query }) => `${visualType} ${Object.keys(query.queryState)}`))).toEqual(
    new Set(['cardVisual Data']),
  );
  for (const type of ['Report', 'SemanticModel']) {
    expect(JSON.parse(read(`powerbi/Freightlake.${type}/.platform`)).metadata.type).toBe(type);
  }
});
