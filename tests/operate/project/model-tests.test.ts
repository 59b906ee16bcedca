import { expect, it } from 'vitest';
import { chooseTests, runTest } from '../../../shared/operate/project/run-tests.js';
import { readTests } from '../../../shared/operate/project/test-files.js';
import { TOLLS, TestProject, model } from '../../support/project.js';

const TWO = 'silver.tolls: [{ ticket: 007, road: A1, axles: 11, fee: 1 }, { ticket: 008, road: A1, fee: 2 }]';
const test = (name: string, given: string, expected: string) =>
  `model: ${name}\ngiven: { ${given} }\nexpect: ${expected}\n`;
const copy = (expected: string, given = TWO) => test('gold.copy', given, expected);

it('compares the named columns in any order, and shows the rows that differ', async () => {
  const project = new TestProject({
    'sources/tolls.yaml': TOLLS,
    'models/gold/copy.sql': model('select ticket, road, axles, fee / 3 as third, paid_on from silver.tolls'),
    'models/gold/roads.sql': model(
      'select distinct road from gold.copy',
      'kind: dimension\ngrain: [road]\nsurrogate: k',
    ),
    'tests/ok_any_order.yaml': copy('[{ ticket: "008", axles: null }, { ticket: 007, third: 0.33333333333 }]'),
    'tests/ok_loose_row_first.yaml': copy('[{ road: A1 }, { ticket: 007 }]'),
    'tests/ok_empty.yaml': copy('[]', ''),
    'tests/ok_upstream.yaml': test('roads', TWO, '[{ k: 1, road: A1 }]'),
    'tests/ok_latest.yaml': test(
      'silver.tolls',
      'source.tolls: [{ ticket: a, fee: 1 }, { ticket: a, fee: 2 }, { ticket: b }, { ticket: b, is_deleted: true }]',
      '[{ ticket: a, fee: 2.00 }]',
    ),
    'tests/ok_bronze.yaml': copy(
      '[{ paid_on: 2026-03-02 }]',
      'bronze.tolls: [{ ticket: a, paid_on: 2026-03-02 }, { ticket: b, paid_on: never }]',
    ),
    'tests/ok_built_in.yaml': test('silver.order_info', 'source.order_info: [{ order_id: O1 }]', '[{ order_id: O1 }]'),
    'tests/rounded.yaml': copy('[{ ticket: 007, axles: 10.5 }, { ticket: 008 }]'),
    'tests/one_of_two.yaml': copy('[{ road: A1 }]'),
    'tests/none_expected.yaml': copy('[]'),
    'tests/names.yaml': copy('[{ thrid: 1 }]', 'silver.toll: [], silver.tolls: [{ fee: cheap }]'),
    'tests/no_model.yaml': test('gold.cop', '', '[]'),
    'tests/no_expect.yaml': 'model: gold.copy',
  });
  const { engine } = await project.open();
  const tests = readTests(project.folder);
  const results = Object.fromEntries(
    await Promise.all(tests.map(async (each) => [each.name, await runTest(engine, each)])),
  );

  expect(
    tests.filter(({ name }) => results[name].passed !== name.startsWith('ok_')).map(({ name }) => results[name]),
  ).toEqual([]);
  expect(results.rounded.difference).toEqual({
    columns: ['ticket', 'axles'],
    missing: [{ ticket: '007', axles: '10.5' }],
    unexpected: [{ ticket: '007', axles: '11' }],
  });
  expect(results.one_of_two.difference.unexpected).toEqual([{ road: 'A1' }]);
  expect(results.names.problems.join('\n')).toMatch(/"silver.tolls"\?\n.*"cheap" is no DECIMAL.*\n.*"third"\?/);
  expect(results.no_model.problems.join()).toContain('"gold.copy"');
  expect(results.no_expect.problems).toEqual(['expect: It is missing.']);
  expect(chooseTests(tests, ['names', 'silver.tolls']).map(({ name }) => name)).toEqual(['names', 'ok_latest']);
  expect(() => chooseTests(tests, ['runded'])).toThrow(/"rounded"/);
});
