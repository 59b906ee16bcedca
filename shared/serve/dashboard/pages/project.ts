import type { Engine } from '../../../catalog/engine.js';
import type { ProjectPanel } from '../../../catalog/project/project.js';
import type { Session } from '../../../lake/sql/session.js';
import type { Column } from '../../../lake/sql/text.js';
import { bindEmpty, fileSetOf } from '../../../steps/relations.js';
import type { Page, Panel } from '../layout/page.js';
import type { Field, Format, View } from '../layout/protocol.js';

function formatOf({ name, type }: Column): Format {
  if (type === 'DATE') return /(^|_)month(_start)?$/.test(name) ? 'month' : 'date';
  if (type.startsWith('TIMESTAMP')) return 'instant';
  if (/INT(EGER)?$/.test(type)) return /(^|_)(year|id|sk)$/.test(name) ? 'text' : 'count';
  if (!/^(DOUBLE|FLOAT|DECIMAL\(.*\))$/.test(type)) return 'text';
  return name.endsWith('_pct') ? 'percent' : type.endsWith(',2)') ? 'money' : 'number';
}

function fieldOf(column: Column, formats: ProjectPanel['formats']): Field {
  const { name, type } = column;
  const format = Object.hasOwn(formats, name) ? (formats[name] ?? 'text') : formatOf(column);
  const words = name.replace(/_pct$/, '').replaceAll('_', ' ').trim();
  const digits = format === 'number' ? Number(/,(\d+)\)$/.exec(type)?.[1] ?? 2) : undefined;
  return { key: name, label: words.charAt(0).toUpperCase() + words.slice(1), format, digits };
}

function layoutOf({ kind }: ProjectPanel, fields: Field[]): Pick<Panel, 'view' | 'extra' | 'width'> {
  const [first, second, ...extra] = fields;
  if (kind === 'tiles') return { view: { kind, fields } };
  if (kind === 'table' || !first || !second) return { view: { kind: 'table', fields }, width: 'full' };
  if (kind === 'ranking') return { view: { kind, name: first, value: second }, extra };
  const view: View = { kind: 'trend', x: first, series: fields.slice(1).map((field) => ({ ...field, mark: kind })) };
  return { view };
}

async function columnsOf(engine: Engine, session: Session, { sql, tables }: ProjectPanel): Promise<Column[]> {
  for (const name of tables) await bindEmpty(engine, session, name, await fileSetOf(engine, name, undefined));
  return session.describe(sql);
}

/** The project's pages. Each panel takes its labels and formats from the columns of its query. */
export async function projectPages(engine: Engine): Promise<Page[]> {
  const pages: Page[] = [];
  for (const { name, title, description, panels: declared } of engine.project?.pages ?? []) {
    const panels: Panel[] = [];
    await engine.lake.database.withSession(async (session) => {
      for (const [i, panel] of declared.entries()) {
        // A query that no longer binds shows its error in its own panel.
        const columns = await columnsOf(engine, session, panel).catch(() => []);
        const layout = layoutOf(
          panel,
          columns.map((column) => fieldOf(column, panel.formats)),
        );
        const { title: heading, subtitle, sql } = panel;
        panels.push({ id: `panel-${i + 1}`, title: heading, subtitle, from: { sql: 'select 1' }, sql, ...layout });
      }
    });
    pages.push({ id: `project-${name}`, title, description, filters: [], panels });
  }
  return pages;
}
