import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UsageError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import { writeSample } from '../../catalog/samples.js';
import { identifier, identifiers, pathList } from '../../lake/sql/text.js';
import { withPostgres, type SourceDatabase } from './connection.js';
import { findTable } from './read-table.js';

const SEED = 42;

/** Creates the tables and fills them with the domain's sample, all or nothing. Returns the number of rows. */
export function loadSample(
  { env, lake, catalog }: Engine,
  { domain, tables, schema }: SourceDatabase,
): Promise<number> {
  return withPostgres(env, (client) =>
    lake.database.withSession(async (session) => {
      const taken = await findTable(client, Object.values(tables).flat());
      if (taken) throw new UsageError(`The database already has a table ${taken.name}. The sample needs an empty one.`);
      const out = session.scratchPath();
      await writeSample(lake.database, domain, { out, seed: SEED });

      await client.query('begin');
      await client.query(await readFile(schema, 'utf8'));
      let total = 0;
      for (const [name, [table = name]] of Object.entries(tables)) {
        const { exampleFile, columns } = catalog.source(name);
        const path = join(out, exampleFile);
        if (!existsSync(path)) continue;
        const written = await session.rows(`from read_csv(${pathList([path])}, header = true, all_varchar = true)`);
        // A file lists every update of a key, where a table holds only the last.
        const rows = [...new Map(written.map((row) => [row[columns[0]?.name ?? ''], row])).values()];
        const names = identifiers(Object.keys(rows[0] ?? {}));
        await client.query(
          `insert into ${identifier(table)} (${names}) select ${names} from json_populate_recordset(null::${identifier(table)}, $1)`,
          [JSON.stringify(rows)],
        );
        total += rows.length;
      }
      await client.query('commit');
      return total;
    }),
  );
}
