import type { Engine } from '../../catalog/engine.js';
import { dimensionColumns, keyedMembersSql } from '../../catalog/models/dimension.js';
import type { LatestHeader } from '../../catalog/models/header.js';
import { sourceOf } from '../../catalog/models/keying.js';
import { tableBehind, type Model } from '../../catalog/models/model.js';
import type { Session } from '../../lake/sql/session.js';
import { emptyRelationSql, identifier, identifiers, type Column } from '../../lake/sql/text.js';
import { bindEmpty, declaredColumns, fileSetOf, typedSourceSql } from '../../steps/relations.js';
import type { WrittenRow } from './test-files.js';
import { givenSql } from './test-rows.js';

/** The tables of one test, in memory: the given ones, those that follow from them, and the others empty. */
export class TestTables {
  private readonly defined = new Set<string>();
  private readonly computed: string[];

  constructor(
    private readonly engine: Engine,
    private readonly session: Session,
    private readonly given: Record<string, WrittenRow[]>,
  ) {
    this.computed = Object.keys(given).flatMap((name) => engine.catalog.downstreamOf([tableBehind(name)]));
  }

  async columnsOf(relation: string): Promise<Column[]> {
    const { engine } = this;
    const empty = await fileSetOf(engine, tableBehind(relation), undefined);
    return engine.lake.database.withSession(async (session) => {
      await bindEmpty(engine, session, relation, empty);
      return session.describe(`from ${relation}`);
    });
  }

  /** Defines the model's table by its query. */
  async build(model: Model): Promise<void> {
    for (const relation of model.reads) await this.define(relation);
    await this.session.defineTable(model.name, await this.modelSql(model));
  }

  private async define(relation: string): Promise<void> {
    if (this.defined.has(relation)) return;
    this.defined.add(relation);
    const { engine, session, given } = this;
    const table = tableBehind(relation);
    const { model } = engine.catalog.table(table);
    const source = table.slice('bronze.'.length);
    const typedRows = table === relation ? undefined : (given[`source.${source}`] ?? given[`received.${source}`]);
    const rows = given[relation] ?? typedRows;
    if (rows) return session.defineTable(relation, givenSql(await this.columnsOf(relation), rows));
    if (model && this.computed.includes(table)) return this.build(model);
    if (!given[table]) return session.defineTable(relation, givenSql(await this.columnsOf(relation), []));
    await this.define(table);
    const typed = await typedSourceSql(engine, session, source, `from ${table}`);
    return session.defineTable(
      relation,
      `from (${typed})${relation.startsWith('source.') ? ' where _reject_reason is null' : ''}`,
    );
  }

  private async modelSql(model: Model): Promise<string> {
    const { engine, session } = this;
    const { header, sql } = model;
    if (model.function) return (await model.function.compute(session, engine.settings)).sql;
    if (header.kind === 'latest' || header.kind === 'append') return this.acceptedSql({ ...model, header });
    if (header.kind !== 'dimension') return sql;
    await session.defineTable('members', sql);
    const queried = await session.describe('from members');
    const columns = dimensionColumns(header, queried);
    await session.defineTable('previous', emptyRelationSql(columns));
    return keyedMembersSql(header, queried, columns);
  }

  /** The rows that the model does not reject, and of those with one key the winner, unless it is a deletion. */
  private async acceptedSql(model: Model<LatestHeader>): Promise<string> {
    const { kind, grain, order, keep } = model.header;
    const relation = `source.${sourceOf(model)}`;
    const has = async (sql: string, name: string): Promise<boolean> =>
      (await this.session.describe(sql)).some((column) => column.name === name);
    const added: Record<string, string> = { _rank: '_source_row', _deleted_at: 'null::timestamptz' };
    const stored = (await declaredColumns(this.engine, model.name))
      .map(({ name }) => `${added[name] ?? identifier(name)} as ${identifier(name)}`)
      .join(', ');
    const accepted = `from (${model.sql})${(await has(model.sql, '_reject_reason')) ? ' where _reject_reason is null' : ''}`;
    if (kind === 'append') return `select ${stored} from (${accepted})`;
    const stated = async (name: string): Promise<string> => ((await has(`from ${relation}`, name)) ? name : 'null');
    const arrival = keep === 'last' ? 'desc' : 'asc';
    const ranking = [
      ...order.map((name) => `${identifier(name)} desc nulls last`),
      '" updated" desc nulls last',
      '" dated" desc nulls last',
      `_arrival ${arrival}`,
      `_source_row ${arrival}`,
    ];
    return `
      select ${stored} from (${accepted})
      join (select _arrival, _source_row, ${await stated('updated_at')} as " updated", _file_date as " dated", ${await stated('is_deleted')} as " deleted" from ${relation})
        using (_arrival, _source_row)
      qualify row_number() over (partition by ${identifiers(grain)} order by ${ranking.join(', ')}) = 1 and " deleted" is not true`;
  }
}
