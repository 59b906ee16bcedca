import { UsageError } from '../../base/errors.js';
import { suggestion } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { tableBehind } from '../../catalog/models/model.js';
import { briefly } from '../../run/project/bind-query.js';
import { declaredColumns } from '../../steps/relations.js';
import type { ModelTest } from './test-files.js';
import { differenceOf, rowProblems, type Difference } from './test-rows.js';
import { TestTables } from './test-tables.js';

export interface TestResult {
  name: string;
  file: string;
  passed: boolean;
  /** Why it could not be run. */
  problems: string[];
  difference?: Difference;
}

/** By a test's own name, or by that of its model. */
export function chooseTests(tests: readonly ModelTest[], wanted: readonly string[]): ModelTest[] {
  const namesOf = ({ name, declared }: ModelTest): string[] =>
    declared ? [name, declared.model, declared.model.replace(/^\w+\./, '')] : [name];
  const known = [...new Set(tests.flatMap(namesOf))];
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new UsageError(`There is no test "${unknown}".${suggestion(unknown, known)}`);
  return tests.filter((test) => wanted.length === 0 || namesOf(test).some((name) => wanted.includes(name)));
}

/** What is wrong with a test as it is written: its tables, columns and values. */
export async function testProblems(engine: Engine, { declared, problems }: ModelTest): Promise<string[]> {
  if (!declared) return problems;
  const { catalog, lake } = engine;
  try {
    const { name, model } = catalog.table(declared.model);
    if (!model) return [`model: ${name} is not built by a model.`];
    const upstream = catalog.tables.filter((table) => catalog.downstreamOf([table.name]).includes(name));
    const feeding = upstream.flatMap(({ name: each }) => {
      const isSource = catalog.allSources.some((source) => each === `bronze.${source.name}`);
      return isSource ? ['bronze', 'source', 'received'].map((layer) => each.replace('bronze', layer)) : [each];
    });
    return await lake.database.withSession(async (session) => {
      const found: string[] = [];
      for (const [relation, rows] of Object.entries(declared.given)) {
        if (!feeding.includes(relation)) {
          const direct = model.reads.filter((each) => model.inputs.includes(tableBehind(each)));
          found.push(`given: ${name} does not read "${relation}".${suggestion(relation, direct)}`);
          continue;
        }
        const columns = await new TestTables(engine, session, {}).columnsOf(relation);
        found.push(...(await rowProblems(session, columns, rows)).map((problem) => `given.${relation}: ${problem}`));
      }
      const ofExpected = await rowProblems(session, await declaredColumns(engine, name), declared.expect);
      return [...found, ...ofExpected.map((problem) => `expect: ${problem}`)];
    });
  } catch (error) {
    return [`model: ${briefly(error)}`];
  }
}

/** Runs one test in memory. It reads nothing from the lake. */
export async function runTest(engine: Engine, test: ModelTest): Promise<TestResult> {
  const { name, file, declared } = test;
  const problems = await testProblems(engine, test);
  const model = problems.length === 0 && declared && engine.catalog.table(declared.model).model;
  if (!model) return { name, file, passed: false, problems };
  return engine.lake.database.withSession(async (session) => {
    try {
      await new TestTables(engine, session, declared.given).build(model);
      const difference = await differenceOf(
        session,
        model.name,
        await session.describe(`from ${model.name}`),
        declared.expect,
      );
      return {
        name,
        file,
        problems,
        difference,
        passed: difference.missing.length + difference.unexpected.length === 0,
      };
    } catch (error) {
      return { name, file, passed: false, problems: [`${model.name} failed: ${briefly(error)}`] };
    }
  });
}
