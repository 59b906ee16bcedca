import { randomUUID } from 'node:crypto';
import { messageOf } from '../../base/errors.js';
import type { RefreshSettings } from '../../catalog/settings/power-bi.js';
import type { RecordStore } from '../../lake/storage/record-store.js';
import { RefreshClient, type PowerBiService } from './power-bi-client.js';

const RECORD_KEY = 'power-bi-refresh';
const MINUTE_MS = 60_000;
const CLOCK_SKEW_MS = MINUTE_MS;
/** Power BI itself ends a refresh after five hours at most. */
const GIVE_UP_MS = 6 * 60 * MINUTE_MS;

interface RefreshState {
  /** Gold holds something that no refresh has been started for. */
  due: boolean;
  last: { id: string; requestedAt: string; running: boolean } | null;
  /** Why the last refresh failed, until one completes. */
  failure: string | null;
}

const NEVER_REFRESHED: RefreshState = { due: false, last: null, failure: null };

export interface RefreshOutcome {
  lines: string[];
  failure: string | null;
  /** The id of a refresh that this call saw complete. */
  completed: string | null;
}

export interface RefreshRequest {
  records: RecordStore;
  settings: RefreshSettings;
  goldChanged: boolean;
  now: Date;
  service?: PowerBiService;
}

/** A refresh takes minutes and no run waits for it: one run starts it, and a later one reads how it ended. */
export async function advanceRefresh(request: RefreshRequest): Promise<RefreshOutcome> {
  const { records, settings, now } = request;
  const client = new RefreshClient(settings, request.service);
  const lines: string[] = [];
  let completed: string | null = null;
  let state = (await records.get<RefreshState>('alerts', RECORD_KEY)) ?? NEVER_REFRESHED;

  const change = async (edit: (current: RefreshState) => Partial<RefreshState>): Promise<void> => {
    state = await records.update<RefreshState>('alerts', RECORD_KEY, (current = NEVER_REFRESHED) => ({
      ...current,
      ...edit(current),
    }));
  };
  const end = async (id: string, failure: string | null): Promise<void> => {
    lines.push(failure === null ? 'The Power BI refresh completed.' : `The Power BI refresh failed: ${failure}`);
    await change(({ due, last }) =>
      last?.id === id ? { due: due || failure !== null, last: { ...last, running: false }, failure } : {},
    );
  };
  const mayStart = ({ due, last }: RefreshState): boolean =>
    due && (!last || (!last.running && ageOf(last.requestedAt, now) >= settings.minMinutesBetween * MINUTE_MS));

  if (request.goldChanged && !state.due) await change(() => ({ due: true }));

  if (state.last?.running) {
    const { id, requestedAt } = state.last;
    const ending = await endingOf(client, requestedAt).catch((error: unknown) => {
      lines.push(`The Power BI refresh could not be checked: ${messageOf(error)}`);
    });
    if (ending) await end(id, ending.failure);
    else if (ageOf(requestedAt, now) > GIVE_UP_MS) await end(id, 'Power BI reported no outcome in six hours.');
    if (ending?.failure === null) completed = id;
  }

  if (mayStart(state)) {
    const mine = { id: randomUUID(), requestedAt: now.toISOString(), running: true };
    await change((current) => (mayStart(current) ? { due: false, last: mine } : {}));
    if (state.last?.id === mine.id) {
      await client.start().then(
        () => lines.push('A Power BI refresh has started.'),
        (error: unknown) => end(mine.id, messageOf(error)),
      );
    }
  } else if (request.goldChanged) {
    lines.push('A Power BI refresh is due, and a later run will start it: the last one is running or too recent.');
  }
  return { lines, failure: state.failure, completed };
}

function ageOf(instant: string, now: Date): number {
  return now.getTime() - Date.parse(instant);
}

async function endingOf(client: RefreshClient, requestedAt: string): Promise<{ failure: string | null } | undefined> {
  const latest = await client.latest();
  if (!latest || latest.status === 'Unknown') return undefined;
  if (Date.parse(latest.startTime) < Date.parse(requestedAt) - CLOCK_SKEW_MS) return undefined;
  return { failure: latest.status === 'Completed' ? null : (latest.serviceExceptionJson ?? latest.status) };
}
