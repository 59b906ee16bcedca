import { expect, it } from 'vitest';
import { bronzeColumns } from '../../shared/catalog/sources/bronze.js';
import { emptyRelationSql } from '../../shared/lake/sql/text.js';
import { typedRowsSql } from '../../shared/reading/typed-rows.js';
import { testLake } from '../support/lake.js';

it('gives a source that is known to have no rows the columns that typing would', async () => {
  const { catalog, lake } = (await testLake()).engine;
  await lake.database.withSession(async (session) => {
    for (const source of catalog.sources) {
      const bronze = emptyRelationSql(bronzeColumns(source));
      const described = async (known?) => session.describe(await typedRowsSql(session, source, bronze, known));
      expect(await described({ files: [], count: 0 }), source.name).toEqual(await described());
    }
  });
});
