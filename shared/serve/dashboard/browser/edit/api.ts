import { EDIT_PREFIX, TOKEN_HEADER } from '../../layout/edit-protocol.js';
import type { ChangeEvent, Outcome, Progress } from '../../layout/edit-protocol.js';

export const LAKE_CHANGED = 'lakechanged';

const TOKEN_KEY = 'token';

/** The printed link has the token in its fragment, which no request carries. It leaves the address at once. */
export function keepToken(): void {
  const token = new URLSearchParams(location.hash.slice(1)).get(TOKEN_KEY);
  if (!token) return;
  localStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, '', location.pathname + location.search);
}

async function post(route: string, body: object, options: RequestInit = {}): Promise<Response> {
  const response = await fetch(EDIT_PREFIX + route, {
    ...options,
    method: 'POST',
    headers: { [TOKEN_HEADER]: localStorage.getItem(TOKEN_KEY) ?? '' },
    // Under the page's own policy, some browsers send no origin.
    referrerPolicy: 'same-origin',
    body: body instanceof File ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Error('The server does not answer. Is "freightlake serve --edit" still running?');
  });
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}

export async function ask<T>(route: string, body: object, options?: RequestInit): Promise<T> {
  return (await post(route, body, options)).json() as Promise<T>;
}

/** Makes a change, and follows it to its end. */
export async function change(route: string, body: object, onProgress: (progress: Progress) => void): Promise<Outcome> {
  const reader = (await post(route, body)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let [rest, end]: [string, ChangeEvent?] = [''];
  for (let text; (text = (await reader?.read().catch(() => undefined))?.value) !== undefined;) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() ?? '';
    for (const event of lines.map((line) => JSON.parse(line) as ChangeEvent)) {
      if ('progress' in event) onProgress(event.progress);
      else end = event;
    }
  }
  dispatchEvent(new Event(LAKE_CHANGED));
  if (end && 'outcome' in end) return end.outcome;
  throw new Error(
    end && 'error' in end ? end.error : 'The server stopped answering. The Files page shows what was done.',
  );
}
