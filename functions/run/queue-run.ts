import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DurableClient } from 'durable-functions';
import { messageOf } from '../../shared/base/errors.js';
import { readJson } from '../../shared/lake/storage/read-json.js';
import type { Storage } from '../../shared/lake/storage/storage.js';

export const RUN_ORCHESTRATION = 'pipelineRun';

/** Names the one run that is queued and has not yet looked for input. */
const TICKET = 'control/functions/next-run.json';
/** How long whoever wrote the ticket may take to start its orchestration. */
const START_GRACE_MS = 15_000;
const POLL_MS = 250;

export type RunClient = Pick<DurableClient, 'startNew' | 'getStatus'>;

export interface RunRequest {
  runId: string;
  /** What asked first: `blob`, `timer`, `http` and so on. */
  trigger: string;
}

export interface QueuedRun {
  runId: string;
  /** The request joined a run that was queued already. */
  coalesced: boolean;
}

/**
 * Makes sure that a run will look for input after this call. Requests share the queued run until it tears up its
 * ticket, which it does on getting the lake's lock. So one run works, at most one waits, and no request is missed.
 * A fixed instance id would not do: a request could join a run that has already looked.
 */
export async function queueRun(storage: Storage, client: RunClient, trigger: string): Promise<QueuedRun> {
  for (;;) {
    const request: RunRequest = { runId: randomUUID(), trigger };
    if (await storage.writeIfAbsent(TICKET, JSON.stringify({ runId: request.runId, writtenAt: Date.now() }))) {
      await client
        .startNew(RUN_ORCHESTRATION, { instanceId: request.runId, input: request })
        .catch(async (error: unknown) => {
          await tearUpTicket(storage, request.runId);
          throw error;
        });
      return { runId: request.runId, coalesced: false };
    }

    const ticket = await readTicket(storage);
    if (!ticket) continue;
    const state = await orchestrationState(client, ticket.runId);
    if (state === 'live') return { runId: ticket.runId, coalesced: true };
    if (state === 'unknown' && Date.now() - ticket.writtenAt < START_GRACE_MS) await sleep(POLL_MS);
    else await tearUpTicket(storage, ticket.runId);
  }
}

/** From here on, a request queues another run. Another run's ticket is left alone. */
export async function tearUpTicket(storage: Storage, runId: string): Promise<void> {
  const file = await storage.stat(TICKET);
  if (file && (await readTicket(storage))?.runId === runId) await storage.delete(TICKET, file.etag);
}

function readTicket(storage: Storage): Promise<{ runId: string; writtenAt: number } | undefined> {
  return readJson(storage, TICKET);
}

export async function orchestrationState(client: RunClient, runId: string): Promise<'live' | 'ended' | 'unknown'> {
  try {
    const { runtimeStatus } = await client.getStatus(runId);
    return ['Pending', 'Running', 'ContinuedAsNew'].includes(runtimeStatus) ? 'live' : 'ended';
  } catch (error) {
    if (messageOf(error).includes('HTTP 404')) return 'unknown';
    throw error;
  }
}
