import { expect, test } from 'vitest';
import { powerBiProject } from '../../../shared/serve/power-bi/project.js';
import { viewSql } from '../../../shared/serve/synapse/views.js';

const tableOf = (name, columns) => ({
  name,
  description: name,
  columns: Object.entries(columns).map(([name, type]) => ({ name, type })),
});
const tables = [
  tableOf('sales', { shop_sk: 'long', cost: 'double' }),
  tableOf('shops', { shop_sk: 'long', city: 'string' }),
];
const measure = { name: 'Total', table: 'sales', format: 'amount', dax: 'SUM(sales[cost])' };
const page = {
  title: 'Sales',
  slicers: [],
  cards: ['[Total]'],
  visuals: [{ kind: 'bar', title: 'By city', axis: 'shops[city]', values: ['[Total]'] }],
};
const sound = {
  relationships: [{ from: 'sales[shop_sk]', to: 'shops[shop_sk]' }],
  hierarchies: [],
  measures: [measure],
  pages: [page],
};

test('a sound report becomes a project', () => {
  expect(powerBiProject([sound], tables)['Freightlake.SemanticModel/definition/tables/sales.tmdl']).toContain(
    'measure Total = SUM(sales[cost])',
  );
});

test.each([
  ['sales[Cost] does not exist', { measures: [{ ...measure, dax: 'SUM(sales[Cost])' }] }],
  ['[Orders] does not exist', { measures: [{ ...measure, dax: 'DIVIDE(1, [Orders])' }] }],
  ['table sale does not exist', { measures: [{ ...measure, dax: 'COUNTROWS(sale)' }] }],
  ['Measure "TOTAL": the name is taken', { measures: [measure, { ...measure, name: 'TOTAL' }] }],
  ['Measure "Cost": the name is taken', { measures: [measure, { ...measure, name: 'Cost' }] }],
  ['shops[town] does not exist', { pages: [{ ...page, slicers: ['shops[town]'] }] }],
  ['shops[land] does not exist', { hierarchies: [{ name: 'Place', table: 'shops', levels: ['land', 'city'] }] }],
  ['differ in type', { relationships: [{ from: 'sales[shop_sk]', to: 'shops[city]' }] }],
  ['would compare shops[city] without case', { relationships: [{ from: 'sales[shop_sk]', to: 'shops[city]' }] }],
  ['no relationship lets shops[city] filter [Total]', { relationships: [] }],
  ['Two pages are named sales', { pages: [page, page] }],
])('the generator refuses: %s', (fault, change) => {
  expect(() => powerBiProject([{ ...sound, ...change }], tables)).toThrow(fault);
});

test('a column that Synapse cannot type is named', () => {
  expect(() => viewSql(tableOf('files', { content: 'binary' }))).toThrow('gold.files.content is of type binary');
});

test('only codes and names are narrowed', () => {
  const sql = viewSql(tableOf('notes', { shop_id: 'string', city: 'string', complaint: 'string', paid: 'string' }));
  expect(sql.match(/\[\w+\] varchar\(\d+\)/g)).toEqual([
    '[shop_id] varchar(256)',
    '[city] varchar(1000)',
    '[complaint] varchar(8000)',
    '[paid] varchar(8000)',
  ]);
});
