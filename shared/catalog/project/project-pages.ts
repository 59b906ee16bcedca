import { z } from 'zod';
import { noting, readYaml, validated } from '../../base/faults.js';
import type { Session } from '../../lake/sql/session.js';
import { render, type Template } from '../models/template.js';
import { filesIn, stemOf } from './project-files.js';
import { namingTables, parseQuery, unknownTables } from './project-sql.js';
import { nameProblem, type Note, type ProjectFiles, type ProjectPage, type ProjectPanel } from './project.js';

const panel = z.strictObject({
  title: z.string(),
  subtitle: z.string().optional(),
  query: z.string(),
  formats: z
    .record(z.string(), z.enum(['text', 'count', 'number', 'money', 'percent', 'date', 'month', 'instant']))
    .default({}),
});

const declaration = z
  .strictObject({
    title: z.string(),
    description: z.string().default(''),
    tiles: z.array(panel).default([]),
    charts: z.array(panel.extend({ kind: z.enum(['bar', 'line', 'ranking']).default('bar') })).default([]),
    tables: z.array(panel).default([]),
  })
  .refine(
    ({ tiles, charts, tables }) => tiles.length + charts.length + tables.length > 0,
    'List some tiles, charts or tables.',
  );

export async function compilePages(
  session: Session,
  files: ProjectFiles,
  known: ReadonlySet<string>,
  template: Template,
  note: Note,
): Promise<ProjectPage[]> {
  const pages: ProjectPage[] = [];
  for (const [file, text] of filesIn(files, 'pages')) {
    const name = stemOf(file);
    const say = (problem: string): void => note(file, problem);
    const twin = pages.find((page) => page.name === name);
    const badName = nameProblem(name.replaceAll('-', '_')) ?? (twin && `${twin.file} has the same name.`);
    if (badName) say(badName);
    const page = noting(say, () => validated(file, declaration, readYaml(file, text)));
    if (!page) continue;

    const panels: ProjectPanel[] = [];
    for (const { query: written, ...layout } of [
      ...page.tiles.map((each) => ({ ...each, kind: 'tiles' as const })),
      ...page.charts,
      ...page.tables.map((each) => ({ ...each, kind: 'table' as const })),
    ]) {
      const sayOfPanel = (problem: string): void => say(`"${layout.title}": ${problem}`);
      const sql = noting(sayOfPanel, () => render(file, written, template));
      if (sql === undefined) continue;
      const query = await parseQuery(session, sql);
      const problems = [...query.faults, ...unknownTables(query.tables, known)];
      for (const problem of problems) sayOfPanel(problem);
      if (problems.length === 0) panels.push({ ...layout, sql: namingTables(query), tables: query.tables });
    }
    pages.push({ file, name, title: page.title, description: page.description, panels });
  }
  return pages;
}
