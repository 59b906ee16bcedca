import { fingerprint } from '../../base/hash.js';
import { suggestion } from '../../base/words.js';
import type { Session } from '../../lake/sql/session.js';
import type { Header } from '../models/header.js';
import { sqlModel, tableBehind, type Model } from '../models/model.js';
import type { Source } from '../sources/source.js';
import { checkHeaderSql } from './header-sql.js';
import { takesIn, type Draft } from './model-drafts.js';
import type { ProjectSources } from './project-sources.js';
import { isTyped, unknownTables, type ProjectQuery } from './project-sql.js';
import { PROJECT, type Note, type ProjectModel } from './project.js';

export interface KnownTable {
  name: string;
  storedAs: 'delta' | 'view' | 'records';
  model?: Model;
}

export interface ModelContext {
  session: Session;
  builtIn: readonly KnownTable[];
  builtInSources: readonly Source[];
  sources: ProjectSources;
  note: Note;
}

/** What everyday SQL yields, such as the sum of integers or a date_trunc, and what a Delta table holds instead. */
const STORED_TYPES = {
  hugeint: 'bigint',
  ubigint: 'decimal(20, 0)',
  uinteger: 'bigint',
  timestamp: 'timestamptz',
};

function storable(sql: string): string {
  const columns = Object.entries(STORED_TYPES).reduce(
    (inner, [from, to]) => `replace_type(${inner}, null::${from}, null::${to})`,
    'columns(*)',
  );
  return `select ${columns} from (\n${sql})\n`;
}

interface Sound extends Draft {
  header: Header;
  query: ProjectQuery;
  checksRead: string[];
}

function kindProblems({ header, query }: Required<Pick<Draft, 'header' | 'query'>>, own: readonly string[]): string[] {
  const sourcesRead = query.tables.filter((name) => name.startsWith('source.'));
  const listed = header.rejects ?? header.outliers;
  return [
    takesIn({ header }) &&
      sourcesRead.length !== 1 &&
      `A model of kind ${header.kind} reads exactly one source.<name>. Over other tables, use kind: full.`,
    (header.kind === 'latest' || header.kind === 'dimension') &&
      header.grain.length === 0 &&
      `grain: A model of kind ${header.kind} needs the columns of its key.`,
    listed !== undefined &&
      !own.includes(listed) &&
      `"${listed}" is no source of this project, so its rows cannot be rejected here.${suggestion(listed, own)}`,
  ].filter((problem) => typeof problem === 'string');
}

/** Drops each draft whose name is taken, and says so. */
function distinctDrafts(drafts: readonly Draft[], { builtIn, note }: ModelContext): Draft[] {
  const holders = new Map(builtIn.map(({ name }) => [name, 'a built-in table']));
  // The lists of rows set aside are named without the layer.
  const listName = (name: string): string => name.replace(/^\w+\./, 'set_aside_');
  for (const { name, model } of builtIn) if (model && takesIn(model)) holders.set(listName(name), name);
  return drafts.filter((draft) => {
    const names = [draft.name, ...(takesIn(draft) ? [listName(draft.name)] : [])];
    const holder = names.map((name) => holders.get(name)).find(Boolean);
    if (holder) note(draft.file, `The name of ${draft.name} is taken by ${holder}. Give the file another name.`);
    else for (const name of names) holders.set(name, draft.file);
    return !holder;
  });
}

/** The models that have no fault and read none that has, each after those that it reads; and every table's name. */
export async function compileModels(
  drafts: readonly Draft[],
  context: ModelContext,
): Promise<{ models: ProjectModel[]; tables: Set<string> }> {
  const { session, builtIn, builtInSources, sources, note } = context;
  const ownSources = [...sources.sound.map(({ source }) => source.name), ...sources.broken];
  const allSources = [...builtInSources, ...sources.sound.map(({ source }) => source)];
  const distinct = distinctDrafts(drafts, context);
  const tables = new Set([
    ...[...builtIn, ...distinct].map(({ name }) => name),
    ...ownSources.flatMap((name) => [`bronze.${name}`, `silver.${name}`]),
  ]);
  const sourceNames = [...builtInSources.map(({ name }) => name), ...ownSources];
  const relations = new Set([...tables, ...sourceNames.flatMap((name) => [`source.${name}`, `received.${name}`])]);

  const sound = new Map<string, Sound>();
  for (const draft of drafts) {
    const { header, query } = draft;
    if (!query) continue;
    const known = header?.kind === 'view' ? tables : relations;
    const problems = [...query.faults, ...unknownTables(query.tables, known)];
    const checked =
      header && (await checkHeaderSql(session, header, query.faults.length > 0 ? [...known] : query.tables, known));
    problems.push(...(checked?.problems ?? []));
    if (header && query.faults.length === 0) problems.push(...kindProblems({ header, query }, ownSources));
    for (const problem of problems) note(draft.file, problem);
    if (checked && problems.length === 0 && distinct.includes(draft))
      sound.set(draft.name, { ...draft, query, header: checked.header, checksRead: checked.reads });
  }

  const placed = new Map<string, KnownTable | undefined>(builtIn.map((table) => [table.name, table]));
  for (const { source } of sources.sound) placed.set(`bronze.${source.name}`, { name: source.name, storedAs: 'delta' });
  const models: ProjectModel[] = [];

  /** A view is stored nowhere, so its stored reader reads what it reads, and defines it on top. */
  const throughViews = (names: readonly string[]): string[] => [
    ...new Set(
      names.flatMap((name) => {
        const table = placed.get(name);
        return [...(table?.storedAs === 'view' ? throughViews(table.model?.reads ?? []) : []), name];
      }),
    ),
  ];

  function build({ file, name, header, query, checksRead, written = '' }: Sound): KnownTable | undefined {
    const isView = header.kind === 'view';
    const inputs = isView ? query.tables : throughViews(query.tables);
    const reads = isView ? inputs : throughViews([...inputs, ...checksRead]);
    const storedAs = (relation: string): string | undefined => placed.get(relation)?.storedAs;
    const followed =
      header.kind === 'incremental'
        ? [...header.follows, ...Object.keys({ ...header.lookups, ...header.touches, ...header.revisits })]
        : [];
    const problems = [
      ...reads
        .filter((relation) => !isView && storedAs(relation) === 'records')
        .map((relation) => `${relation} changes with every run, so only a page or a model of kind view can read it.`),
      ...[...followed, header.sameRowsAs ?? '']
        .filter((relation) => !isTyped(relation) && (storedAs(relation) ?? 'delta') !== 'delta')
        .map((relation) => `The header names the view ${relation}. Name the table behind it.`),
    ];
    for (const problem of problems) note(file, problem);
    if (problems.length > 0) return undefined;
    const views = inputs.map((input) => storedAs(input) === 'view' && placed.get(input)?.model?.logic);
    const parsed = { relations: inputs, shape: String(fingerprint([query.shape, views.filter(Boolean)])) };
    const sql = isView ? query.sql : storable(query.sql);
    const model = { ...sqlModel({ name: PROJECT, sources: allSources }, name, header, sql, parsed), reads };
    models.push({ file, model, written });
    return { name, storedAs: isView ? 'view' : 'delta', model };
  }

  function place(name: string, readers: string[]): KnownTable | undefined {
    const draft = sound.get(name);
    if (placed.has(name) || !draft) return placed.get(name);
    if (readers.includes(name)) {
      const ring = readers.slice(readers.indexOf(name));
      const problem = `Models read each other in a cycle: ${[...ring, name].join(' → ')}.`;
      for (const member of ring)
        note(
          sound.get(member)?.file ?? '',
          problem + (ring.length === 1 ? ' In an audit, the table itself is "this".' : ''),
        );
      return undefined;
    }
    const inputs = [...draft.query.tables, ...draft.checksRead].map((each) =>
      place(tableBehind(each), [...readers, name]),
    );
    placed.set(name, inputs.every(Boolean) ? build(draft) : undefined);
    return placed.get(name);
  }

  for (const name of sound.keys()) place(name, []);
  return { models, tables };
}
