import { DRILL_PREFIX } from '../layout/protocol.js';

/** The URL is the app's whole state. */
export interface Place {
  page: string;
  filters: URLSearchParams;
  /** The panel whose drill-through is open, and the query that the server needs for it. */
  drill?: { panel: string; query: URLSearchParams };
}

export function currentPlace(): Place {
  const query = new URLSearchParams(location.search);
  const panel = query.get('drill');
  query.delete('drill');
  return {
    page: location.pathname.slice(1) || 'overview',
    filters: new URLSearchParams([...query].filter(([key]) => !key.startsWith(DRILL_PREFIX))),
    drill: panel ? { panel, query } : undefined,
  };
}

export function withQuery(path: string, query: URLSearchParams): string {
  return query.size > 0 ? `${path}?${query}` : path;
}

export function go(url: string): void {
  if (url === location.pathname + location.search) return;
  history.pushState(null, '', url);
  dispatchEvent(new PopStateEvent('popstate'));
}

/** Sets values in the URL, where an empty one removes its filter. Any open drill-through closes. */
export function setFilters(changes: Record<string, string>): void {
  const { filters } = currentPlace();
  for (const [key, value] of Object.entries(changes)) {
    if (value) filters.set(key, value);
    else filters.delete(key);
  }
  go(withQuery(location.pathname, filters));
}

export function openDrill(panel: string, keys: [key: string, value: string][]): void {
  const marked = keys.map(([key, value]) => [DRILL_PREFIX + key, value]);
  go(withQuery(location.pathname, new URLSearchParams([...currentPlace().filters, ['drill', panel], ...marked])));
}
