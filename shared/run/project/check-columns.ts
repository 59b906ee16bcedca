import type { Fault } from '../../base/faults.js';
import { counted } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { dimensionColumns, keyedMembersSql } from '../../catalog/models/dimension.js';
import { tableBehind, type Model } from '../../catalog/models/model.js';
import { placeOf, type ProjectModel, type ProjectPanel } from '../../catalog/project/project.js';
import { checkQuery } from '../../lake/sql/check-sql.js';
import type { Session } from '../../lake/sql/session.js';
import { emptyRelationSql, type Column } from '../../lake/sql/text.js';
import { bindEmpty, declaredColumns, fileSetOf } from '../../steps/relations.js';
import { bindQuery, briefly, type Bound } from './bind-query.js';
import { headerProblems, lacking, nameProblems, repeatedNames, typeProblems } from './header-columns.js';

const NUMERIC = /^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|DOUBLE|FLOAT|DECIMAL\(\d+,\d+\))$/;

/** The relations that a query's place gives it, such as `this`. */
type Local = Record<string, Column[]>;

/** Binds a project's queries to empty tables, in one session. */
class ColumnCheck {
  /** Tables whose columns cannot be known. Their readers are passed over, since the fault is not theirs. */
  private readonly unknown = new Set<string>();
  private readonly bound = new Map<string, Column[]>();

  constructor(
    private readonly engine: Engine,
    private readonly session: Session,
  ) {}

  private isSound(relation: string): boolean {
    const name = tableBehind(relation);
    return !this.unknown.has(name) && this.engine.catalog.tables.some((table) => table.name === name);
  }

  private async query(sql: string, local: Local = {}): Promise<Bound> {
    const { engine, session, bound } = this;
    const relations = (await checkQuery(session, sql)).tables.filter((name) => !Object.hasOwn(local, name));
    if (!relations.every((relation) => this.isSound(relation))) return { problems: [] };
    for (const relation of relations.filter((each) => !bound.has(each))) {
      await bindEmpty(engine, session, relation, await fileSetOf(engine, tableBehind(relation), undefined));
      bound.set(relation, await session.describe(`from ${relation}`));
    }
    for (const [name, columns] of Object.entries(local)) await session.defineView(name, emptyRelationSql(columns));
    const known = [...relations.flatMap((relation) => bound.get(relation) ?? []), ...Object.values(local).flat()];
    return bindQuery(
      session,
      sql,
      known.map(({ name }) => name),
    );
  }

  async model({ model, written }: ProjectModel): Promise<string[]> {
    const { name, header } = model;
    this.unknown.add(name);
    // The wrapped query would hide two columns of one name, and a message on it would speak of SQL that nobody wrote.
    const asWritten = await this.query(written);
    const { columns: queried, problems } = asWritten.columns ? await this.query(model.sql) : asWritten;
    if (!queried) return problems;
    const columns = header.kind === 'dimension' ? dimensionColumns(header, queried) : queried;
    problems.push(
      ...nameProblems(asWritten.columns ?? []),
      ...(header.kind === 'view' ? [] : typeProblems(name, columns)),
      ...headerProblems(header, columns, this.bound),
    );
    if (!model.reads.every((relation) => this.isSound(relation))) return problems;
    this.unknown.delete(name);
    return [...problems, ...(await this.headerQueries(model, problems.length === 0 ? queried : undefined))];
  }

  private async headerQueries({ name, header }: Model, queried: Column[] | undefined): Promise<string[]> {
    const problems: string[] = [];
    const check = async (field: string, sql: string, local: Local, width?: number): Promise<void> => {
      const found = await this.query(sql, local);
      if (width && found.columns && found.columns.length !== width)
        found.problems.push(`It must give ${counted(width, 'column')}.`);
      problems.push(...found.problems.map((problem) => `${field}: ${problem}`));
    };
    const own = await declaredColumns(this.engine, name);
    for (const field of ['audits', 'warnings'] as const)
      for (const [key, sql] of Object.entries(header[field])) await check(`${field}.${key}`, sql, { this: own });
    if (header.kind === 'dimension' && queried)
      await check('numberBy', keyedMembersSql(header, queried, own), { members: queried, previous: own });
    if (header.kind !== 'incremental') return problems;
    const changed = async (input: string): Promise<Local> => ({
      changed: await declaredColumns(this.engine, tableBehind(input)),
    });
    for (const [input, sql] of Object.entries(header.touches))
      await check(`touches.${input}`, sql, await changed(input), 1);
    for (const [input, { range, where }] of Object.entries(header.revisits ?? {})) {
      await check(`revisits.${input}`, range, await changed(input), 2);
      await check(`revisits.${input}`, `from this where (${where}\n)`, { this: own });
    }
    return problems;
  }

  /** These queries may read any table, so they come after all the models. */
  async published({ model: { header } }: ProjectModel): Promise<string[]> {
    const found: string[] = [];
    for (const [field, needed] of [
      ['alerts', ['key', 'title', 'detail']],
      ['summary', ['text']],
    ] as const) {
      const sql = header[field];
      if (sql === undefined) continue;
      const { columns, problems } = await this.query(sql);
      found.push(...(columns ? lacking(field, needed, columns) : problems.map((problem) => `${field}: ${problem}`)));
    }
    return found;
  }

  async panel({ kind, sql, formats }: ProjectPanel): Promise<string[]> {
    const { columns, problems } = await this.query(sql);
    if (!columns) return problems;
    const values = columns.slice(1);
    const isChart = kind !== 'tiles' && kind !== 'table';
    const cannotBeDrawn = isChart && (values.length === 0 || values.some(({ type }) => !NUMERIC.test(type)));
    return [
      ...lacking('formats', Object.keys(formats), columns),
      ...repeatedNames(columns),
      ...(cannotBeDrawn ? ["A chart's query gives its labels first, and then one or more columns of numbers."] : []),
    ];
  }
}

/** The faults that show only once a query meets its tables: unknown columns, wrong types. It reads no data. */
export async function columnFaults(engine: Engine): Promise<Fault[]> {
  const { project, lake } = engine;
  if (!project) return [];
  return lake.database.withSession(async (session) => {
    const check = new ColumnCheck(engine, session);
    const faults: Fault[] = [];
    const note = async (file: string, found: Promise<string[]>, prefix = ''): Promise<void> => {
      const problems = await found.catch((error: unknown) => [briefly(error)]);
      faults.push(...problems.map((problem) => ({ file: placeOf(project, file), problem: prefix + problem })));
    };
    for (const each of project.models) await note(each.file, check.model(each));
    for (const each of project.models) await note(each.file, check.published(each));
    for (const { file, panels } of project.pages)
      for (const panel of panels) await note(file, check.panel(panel), `"${panel.title}": `);
    return faults;
  });
}
