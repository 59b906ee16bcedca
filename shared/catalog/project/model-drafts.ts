import { noting, readYaml } from '../../base/faults.js';
import { suggestion } from '../../base/words.js';
import type { Session } from '../../lake/sql/session.js';
import { defaultModel } from '../models/default-model.js';
import type { Header } from '../models/header.js';
import { checkHeader, splitModelFile } from '../models/model.js';
import { expandScd2 } from '../models/scd2.js';
import { render, type Template } from '../models/template.js';
import { filesIn, stemOf } from './project-files.js';
import type { ProjectSources } from './project-sources.js';
import { parseQuery, type ProjectQuery } from './project-sql.js';
import { nameProblem, type Note, type ProjectFiles } from './project.js';

/** A model whose file has been read, but not yet held against the other tables. */
export interface Draft {
  file: string;
  name: string;
  /** Both are absent if the file could not be read that far. */
  header?: Header;
  query?: ProjectQuery;
  written?: string;
}

/** Lets the query of a model with a faulty header be checked all the same. */
const STAND_IN = { description: '', kind: 'full', grain: [] };

export const takesIn = ({ header }: Pick<Draft, 'header'>): boolean =>
  header?.kind === 'latest' || header?.kind === 'append';

async function draftsOf(
  session: Session,
  file: string,
  text: string,
  template: Template,
  note: Note,
): Promise<Draft[]> {
  const say = (problem: string): void => note(file, problem);
  const layer = /^models\/(silver|gold)\//.exec(file)?.[1];
  const name = `${layer ?? 'gold'}.${stemOf(file)}`;
  const badName = nameProblem(stemOf(file));
  if (!layer) say('A model lies in models/silver/ or models/gold/.');
  if (badName) say(badName);

  const parts = noting(say, () => splitModelFile(name, text));
  if (!parts) return [{ file, name }];
  const header = noting(say, () => checkHeader(name, readYaml(name, render(name, parts.yaml, template))));
  const sql = noting(say, () => render(name, parts.sql, template));
  if (sql === undefined) return [{ file, name }];
  const query = await parseQuery(session, sql);
  const draft = { file, name, query, written: query.sql };
  // These kinds add columns, so without their header nothing can be said of their readers.
  if (!header)
    return [{ ...draft, header: /\b(scd2|dimension)\b/.test(parts.yaml) ? undefined : checkHeader(name, STAND_IN) }];
  if (header.kind !== 'scd2') return [{ ...draft, header }];

  const { updates } = header.history;
  const isStray = typeof updates === 'string' && query.faults.length === 0 && !query.tables.includes(updates);
  if (isStray) say(`history.updates: The query does not read "${updates}".${suggestion(updates, query.tables)}`);
  const expanded =
    isStray || query.faults.length > 0 ? undefined : noting(say, () => expandScd2({ name, header, sql: query.sql }));
  if (!expanded) return [draft, { file, name: `${name}_late` }];
  const drafts: Draft[] = [];
  for (const part of expanded) drafts.push({ ...draft, ...part, query: await parseQuery(session, part.sql) });
  return drafts;
}

/** The project's model files, and a model for each source that none of them stands in for. */
export async function draftModels(
  session: Session,
  files: ProjectFiles,
  sources: ProjectSources,
  template: Template,
  note: Note,
): Promise<Draft[]> {
  const drafts: Draft[] = [];
  for (const [file, text] of filesIn(files, 'models'))
    drafts.push(...(await draftsOf(session, file, text, template, note)));

  for (const { file, source } of sources.sound) {
    const hasOwn = drafts.some(({ name }) => name === `silver.${source.name}`);
    const isTakenIn = drafts.some((draft) => takesIn(draft) && draft.query?.tables.includes(`source.${source.name}`));
    if (hasOwn && isTakenIn) continue;
    // Rejects, corrections and the count of rows all hang on a table that takes the source in.
    const name = `silver.${source.name}${hasOwn ? '_rows' : ''}`;
    const { header, sql } = defaultModel(source);
    drafts.push({ file, name, header: checkHeader(name, header), query: await parseQuery(session, sql), written: sql });
  }
  return drafts;
}
