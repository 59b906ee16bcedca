import { DRILL_PREFIX, fieldsOf, type DetailData, type PageData, type Site, type Tool } from '../layout/protocol.js';
import { dropCharts } from './charts/chart.js';
import { LAKE_CHANGED, keepToken } from './edit/api.js';
import { toolPage } from './edit/tool-page.js';
import { filterBar } from './filters.js';
import { currentPlace, go, setFilters, withQuery, type Place } from './location.js';
import { missingFiles } from './missing.js';
import { opener, panelGrid } from './panel.js';
import { button, element, fill, part, type Child } from './ui/dom.js';
import { formatValue, isNumeric } from './ui/format.js';
import { startTheme } from './ui/theme.js';
import { watchLake } from './watch.js';

const main = part('page');
const dialog = part<HTMLDialogElement>('detail');
let shown: { url: string; data: PageData; isStale?: boolean } | undefined;
let shownTool: string | undefined;
let site: Site | undefined;
let latestRequest = new AbortController();

async function fetchJson<T>(url: string, signal?: AbortSignal): Promise<T> {
  const response = await fetch(url, { signal }).catch(() => {
    throw new Error('The server does not answer. Is "freightlake serve" still running?');
  });
  const body = (await response.json()) as T & { error?: string };
  if (!response.ok) throw new Error(body.error);
  return body;
}

function replaceContent(container: HTMLElement, ...children: Child[]): void {
  const focused = document.activeElement?.id;
  dropCharts(container);
  fill(container, ...children);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

function showMenu({ lake, pages: all }: Site, { page }: Place): void {
  const pages = all.filter(({ id, isEmpty }) => !isEmpty || id === page);
  const items = pages.flatMap(({ id, title, group }, i) => [
    group && group !== pages[i - 1]?.group && element('span', {}, group),
    element('a', { href: `/${id}` }, title),
  ]);
  fill(part('menu'), ...items);
  fill(part('lake'), `Lake: ${lake}`);
}

function markMenu({ page }: Place): void {
  const menu = part('menu');
  for (const link of menu.querySelectorAll('a')) {
    link.ariaCurrent = link.pathname === `/${page}` ? 'page' : null;
    if (link.ariaCurrent) menu.scrollLeft = link.offsetLeft - (menu.clientWidth - link.clientWidth) / 2;
  }
}

function showPage({ page, filters }: Place, data: PageData): void {
  document.title = `${data.title} · Freightlake`;
  const hint = data.panels.some(({ drillKeys }) => drillKeys) ? ' Click a chart or a row for its details.' : '';
  replaceContent(
    main,
    element('h1', {}, data.title),
    element('p', { class: 'muted' }, data.description + hint),
    filterBar(data, filters),
    data.panels.length > 0 && panelGrid(data.panels, (panel) => withQuery(`/api/csv/${page}/${panel}`, filters)),
    missingFiles(data, site?.pages.find(({ tool }) => tool?.kind === 'import')?.id),
  );
}

/** Names the clicked row as the page showed it, rather than by its ids. */
function clickedName({ panel: id, query }: NonNullable<Place['drill']>): string {
  const panel = shown?.data.panels.find((each) => each.id === id);
  const keys = Object.entries(panel?.drillKeys ?? {}).map(([key, column]) => ({
    column,
    value: query.get(DRILL_PREFIX + key),
  }));
  const row = panel?.rows.find((each) => keys.every(({ column, value }) => String(each[column]) === value));
  if (!panel || !row) return keys.map(({ value }) => value).join(', ');
  const names = fieldsOf(panel).filter((field) => !isNumeric(field));
  return names
    .slice(0, keys.length)
    .map((field) => formatValue(row[field.key], field))
    .join(', ');
}

async function showDetail({ page, drill }: Place, signal: AbortSignal): Promise<void> {
  if (!drill) return dialog.close();
  const path = `${page}/${encodeURIComponent(drill.panel)}`;
  const { title, panels } = await fetchJson<DetailData>(withQuery(`/api/drill/${path}`, drill.query), signal);
  const name = element('h2', { id: 'detail-title' }, [title, clickedName(drill)].filter(Boolean).join(': '));
  replaceContent(
    dialog,
    element(
      'header',
      {},
      name,
      button('Close', () => dialog.close()),
    ),
    panelGrid(panels, (panel) => withQuery(`/api/csv/${path}/${panel}`, drill.query)),
  );
  if (!dialog.open) dialog.showModal();
}

/** A search that finds one row needs no further click. */
function openOnlyMatch({ panels }: PageData, isNew: (filter: string) => boolean): void {
  const found = panels.find(({ shownWith, rows }) => shownWith && isNew(shownWith) && rows.length === 1);
  if (found?.rows[0] && !currentPlace().drill) opener(found)?.(found.rows[0]);
}

/** A refresh leaves it as it is, since someone is at work on it. */
async function showTool(id: string, title: string, tool: Tool, signal: AbortSignal): Promise<void> {
  if (shownTool === id) return;
  const content = await toolPage(tool);
  if (signal.aborted) return;
  [shown, shownTool] = [undefined, id];
  document.title = `${title} · Freightlake`;
  replaceContent(main, element('h1', {}, title), content);
  scrollTo(0, 0);
}

function showError(error: Error): void {
  shown = shownTool = undefined;
  replaceContent(
    main,
    element('h1', {}, 'This page cannot be shown'),
    element('p', { class: 'notice bad', role: 'alert' }, error.message),
    location.search && element('a', { href: location.pathname }, 'Open it without filters'),
  );
}

async function render(): Promise<void> {
  latestRequest.abort();
  const { signal } = (latestRequest = new AbortController());
  const place = currentPlace();
  const url = withQuery(`/api/page/${place.page}`, place.filters);
  main.ariaBusy = 'true';
  try {
    if (!site) showMenu((site = await fetchJson<Site>('/api/site', signal)), place);
    markMenu(place);
    const { title = '', tool } = site?.pages.find(({ id }) => id === place.page) ?? {};
    if (tool) await showTool(place.page, title, tool, signal);
    // Opening or closing a drill-through leaves the page, and the keyboard's place on it, as they are.
    else if (shown?.url !== url || shown.isStale) {
      shownTool = undefined;
      const isOtherPage = shown?.url.split('?')[0] !== url.split('?')[0];
      const before = new URL(shown?.url ?? '/', location.href).searchParams;
      shown = { url, data: await fetchJson<PageData>(url, signal) };
      showPage(place, shown.data);
      if (isOtherPage) scrollTo(0, 0);
      else openOnlyMatch(shown.data, (key) => before.get(key) !== place.filters.get(key));
    }
    await showDetail(place, signal);
  } catch (error) {
    if (!signal.aborted) showError(error as Error);
  }
  if (!signal.aborted) main.ariaBusy = 'false';
}

function refresh(): void {
  shown &&= { ...shown, isStale: true };
  site = undefined;
  void render();
}

function followLink(event: MouseEvent): void {
  const link = (event.target as Element).closest('a');
  const isPage = link && /^\/[\w-]*$/.test(link.getAttribute('href') ?? '');
  if (!isPage || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.href === location.href) refresh();
  else go(link.pathname);
}

keepToken();
startTheme(refresh);
watchLake(() => site?.lastRun, refresh);
addEventListener('popstate', () => {
  keepToken();
  void render();
});
addEventListener(LAKE_CHANGED, refresh);
addEventListener('click', followLink);
dialog.addEventListener('close', () => currentPlace().drill && setFilters({}));
void render();
