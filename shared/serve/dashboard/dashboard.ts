import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { UsageError } from '../../base/errors.js';
import type { Engine } from '../../catalog/engine.js';
import { csvLines } from '../../query/csv.js';
import { plainRows } from '../../query/query.js';
import { inCurrency } from './currency.js';
import type { DomainPages, Drill, Filter, Panel } from './layout/page.js';
import { fieldsOf, type DataRow, type DetailData, type FilterData, type PageData } from './layout/protocol.js';
import type { PanelData, Site } from './layout/protocol.js';
import { needsOf, supplyOf } from './missing-sources.js';
import { projectPages } from './pages/project.js';
import { Reader } from './reader.js';
import { NotFoundError, byId, drillConditions, filterConditions, type Condition } from './request.js';
import { sitePages, type SitePage } from './site.js';
import { panelStatement, parametersOf, type Statement } from './statement.js';

const ROW_LIMITS = { table: 200, chart: 5000 };
const OPTION_LIMIT = 1000;

/** What a URL asks of some panels. */
interface Scope {
  conditions: Condition[];
  parameters: Record<string, string>;
  isDetail?: boolean;
  /** The domain of panels that name none. */
  domain?: string;
}

function filterData(filter: Filter, rows: DataRow[] | Error | undefined, asked: string | null): FilterData {
  const { key, label, placeholder, isParameter = false } = filter;
  // A list too long to offer, or one that cannot be read, leaves the value to be typed.
  const options = Array.isArray(rows) && rows.length <= OPTION_LIMIT ? (rows as FilterData['options']) : undefined;
  if (isParameter && asked && !options?.some(({ value }) => value === asked)) {
    throw new UsageError(`"${key}" must be one of: ${options?.map(({ value }) => value).join(', ')}.`);
  }
  const value = asked || (isParameter ? (options?.[0]?.value ?? '') : null);
  return { key, label, placeholder, options, value, isRequired: isParameter };
}

/** Answers for the declared pages. No SQL ever comes from a request. */
export class Dashboard {
  pages: SitePage[];
  private pagesAreFor?: Engine;
  private readonly reader: Reader;
  private readonly optionalSources: string[];

  constructor(
    engine: Engine,
    readonly declared: readonly DomainPages[],
  ) {
    this.pages = sitePages(engine.catalog, declared);
    this.reader = new Reader(engine);
    this.optionalSources = declared.flatMap((each) => each.optionalSources ?? []);
  }

  /** A run may have stored another project, or other domains to use. */
  private async refresh(): Promise<void> {
    await this.reader.followSettings();
    const { engine } = this.reader;
    if (this.pagesAreFor === engine) return;
    this.pages = sitePages(engine.catalog, this.declared, await projectPages(engine));
    this.pagesAreFor = engine;
  }

  async site(): Promise<Site> {
    // The menu must still show. Each page reports the fault.
    await this.refresh().catch(() => undefined);
    const { engine } = this.reader;
    const supply = await supplyOf(engine).catch(() => []);
    const hasData = supply.some(({ isFilled }) => isFilled);
    const pages = this.pages.map((page) => {
      const { id, title, group } = page;
      return { id, title, group, isEmpty: hasData && needsOf(page, supply, []).isEmpty };
    });
    return { lake: engine.lake.storage.location, pages, lastRun: await this.lastRun().catch(() => '') };
  }

  lastRun(): Promise<string> {
    return this.reader.lastRun();
  }

  async page(id: string, query: URLSearchParams): Promise<PageData> {
    const { page, scope, filters, dates } = await this.open(id, query);
    const { title, description } = page;
    const supply = await supplyOf(this.reader.engine);
    const { missingSources, isEmpty } = needsOf(page, supply, this.optionalSources);
    if (isEmpty) return { title, description, filters: [], panels: [], missingSources };
    const shown = page.panels.filter(
      ({ domain, shownWith }) =>
        (!domain || supply.some(({ name, isFilled }) => name === domain && isFilled)) &&
        (!shownWith || query.get(shownWith)),
    );
    return { title, description, dates, filters, panels: await this.panels(shown, scope), missingSources };
  }

  async detail(pageId: string, panelId: string, query: URLSearchParams): Promise<DetailData> {
    const { page, scope } = await this.open(pageId, query);
    const { drill, inner } = this.drillInto(byId(page.panels, panelId, 'panel'), scope, query);
    return { title: drill.title, panels: await this.panels(drill.panels, inner) };
  }

  /** Every row of a panel, or of a panel of its drill-through. `start` is called once the query is under way. */
  async download(path: readonly string[], query: URLSearchParams, start: () => Writable): Promise<void> {
    const [pageId = '', panelId, detailId] = path;
    const { page, scope } = await this.open(pageId, query);
    const outer = byId(page.panels, panelId, 'panel');
    const detail = detailId === undefined ? undefined : this.drillInto(outer, scope, query);
    const panel = detail ? byId(detail.drill.panels, detailId, 'panel') : outer;
    const statement = this.statement(panel, detail?.inner ?? scope);
    const keys = [...new Set(fieldsOf(panel).map(({ key }) => key))];
    await this.reader.engine.lake.database.withSession(async (session) => {
      await this.reader.prepare(session, statement);
      const result = await session.connection.stream(statement.sql, parametersOf(statement.sql, statement.parameters));
      await pipeline(async function* () {
        // The byte-order mark makes Excel read UTF-8.
        yield `\uFEFF${csvLines([keys])}`;
        for await (const rows of plainRows(result)) yield csvLines(rows.map((row) => keys.map((key) => row[key])));
      }, start());
    });
  }

  private async open(
    id: string,
    query: URLSearchParams,
  ): Promise<{ page: SitePage; scope: Scope } & Pick<PageData, 'filters' | 'dates'>> {
    await this.refresh();
    const page = byId(this.pages, id, 'page');
    const asked = filterConditions(page, query);
    const listed = page.filters.filter(({ options }) => options);
    const queries = listed.map(({ options }) => `select * from (${options}) limit ${OPTION_LIMIT + 1}`);
    if (page.dates) queries.push(page.dates.sql);
    const answers = await this.reader.read(queries.map((sql) => ({ sql, parameters: {} })));
    const filters = page.filters.map((each) => filterData(each, answers[listed.indexOf(each)], query.get(each.key)));
    const required = filters.filter(({ isRequired }) => isRequired);
    const parameters = Object.fromEntries(required.map(({ key, value }) => [key, value ?? '']));
    const range = answers[listed.length];
    const dates = page.dates && {
      label: page.dates.label,
      first: null,
      last: null,
      ...(Array.isArray(range) && range[0]),
    };
    const conditions = asked.filter(({ key }) => !(key in parameters));
    return { page, filters, dates, scope: { parameters, conditions, domain: page.domain } };
  }

  /** Only the filters that the panel applied carry over, so that the rows add up to what was clicked. */
  private drillInto(panel: Panel, scope: Scope, query: URLSearchParams): { drill: Drill; inner: Scope } {
    const { drill } = panel;
    if (!drill) throw new NotFoundError(`The panel "${panel.id}" has no drill-through.`);
    const conditions = [
      ...(drill.isWhole ? [] : this.statement(panel, scope).applied),
      ...drillConditions(drill, query),
    ];
    return { drill, inner: { ...scope, conditions, isDetail: true, domain: panel.domain ?? scope.domain } };
  }

  private statement(panel: Panel, { conditions, parameters }: Scope): Statement & { applied: Condition[] } {
    return panelStatement(this.reader.engine.catalog, panel, conditions, parameters);
  }

  private async panels(panels: readonly Panel[], scope: Scope): Promise<PanelData[]> {
    const plans = panels.map((panel) => ({
      panel,
      ...this.statement(panel, scope),
      limit: ROW_LIMITS[panel.view.kind === 'table' ? 'table' : 'chart'],
    }));
    const answers = await this.reader.read(
      plans.map(({ sql, parameters, shared, limit }) => ({ sql: `${sql} limit ${limit + 1}`, parameters, shared })),
    );
    const currencies = await this.currencies(panels.map(({ domain }) => domain ?? scope.domain));
    return plans.map(({ panel, applied, limit }, i) => {
      const { id, title, subtitle, width, section, empty, link, view, extra, rowLink, shownWith, drill } = panel;
      const answer = answers[i] ?? [];
      const rows = answer instanceof Error ? [] : answer;
      const ignored = scope.conditions.filter((condition) => !applied.includes(condition));
      return {
        ...{ id, title, subtitle, width, section, link, rowLink, shownWith },
        ...inCurrency({ view, extra }, currencies.get(panel.domain ?? scope.domain)),
        empty: applied.length > 0 && !scope.isDetail ? 'No rows match the filters.' : empty,
        rows: rows.slice(0, limit),
        isCut: rows.length > limit,
        ignores: [...new Set(ignored.map(({ label }) => label))],
        drillKeys: drill?.keys,
        error: answer instanceof Error ? answer.message : undefined,
      };
    });
  }

  private async currencies(
    domains: readonly (string | undefined)[],
  ): Promise<Map<string | undefined, string | undefined>> {
    const asked = this.declared.filter(({ domain, currency }) => currency && domains.includes(domain));
    const answers = await this.reader.read(asked.map(({ currency = '' }) => ({ sql: currency, parameters: {} })));
    const own = (domain?: string): unknown => {
      const answer = answers[asked.findIndex((each) => each.domain === domain)];
      return Array.isArray(answer) ? answer[0]?.currency : undefined;
    };
    return new Map(
      domains.map((domain) => [domain, (own(domain) ?? this.reader.engine.settings.currency) as string | undefined]),
    );
  }
}
