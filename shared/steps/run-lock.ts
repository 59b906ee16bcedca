import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { PermanentError } from '../base/errors.js';
import type { Storage } from '../lake/storage/storage.js';

/*
 * The lock only saves two runs from doing the same work. Conditional commits are what keep the tables right, so a
 * lock that lapses costs time, never rows.
 */

const LOCK = 'control/run.lock';
const LEASE_SECONDS = 60;
const RENEW_MILLIS = 15_000;
const POLL_MILLIS = 500;

export class LockLostError extends PermanentError {
  override name = 'LockLostError';

  constructor() {
    super('This run lost the lock on the lake to another run, which will finish the work.');
  }
}

/** Every machine derives the same lease id from the owner's name. */
function holderOf(owner: string): string {
  return createHash('sha256')
    .update(owner)
    .digest('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*$/, '$1-$2-$3-$4-$5');
}

export function tryLock(storage: Storage, owner: string): Promise<boolean> {
  return storage.acquireLease(LOCK, holderOf(owner), LEASE_SECONDS);
}

export function unlock(storage: Storage, owner: string): Promise<void> {
  return storage.releaseLease(LOCK, holderOf(owner));
}

/** Polls until the lock is free. `onWait` is called once, if it is not free at first. */
export async function waitForLock(storage: Storage, owner: string, onWait?: () => void): Promise<void> {
  if (await tryLock(storage, owner)) return;
  onWait?.();
  while (!(await tryLock(storage, owner))) await sleep(POLL_MILLIS);
}

/** One renewal loop, shared by all of an owner's work in this process. */
interface Heartbeat {
  users: number;
  /** False after a failed renewal, so that the next piece of work asks storage whether the lock is gone. */
  isSure: boolean;
  timer: NodeJS.Timeout;
  renewal?: Promise<unknown>;
}

const heartbeats = new WeakMap<Storage, Map<string, Heartbeat>>();

function startHeartbeat(storage: Storage, owner: string): Heartbeat {
  const renew = async (): Promise<void> => {
    heartbeat.isSure = await tryLock(storage, owner).catch(() => false);
  };
  const timer = setInterval(() => (heartbeat.renewal = renew()), RENEW_MILLIS).unref();
  const heartbeat: Heartbeat = { users: 0, isSure: false, timer };
  return heartbeat;
}

/** Keeps the owner's lock alive while `work` runs. Throws LockLostError if another has taken it. */
export async function whileLocked<T>(storage: Storage, owner: string, work: () => Promise<T>): Promise<T> {
  const owners = heartbeats.get(storage) ?? new Map<string, Heartbeat>();
  const heartbeat = owners.get(owner) ?? startHeartbeat(storage, owner);
  heartbeats.set(storage, owners.set(owner, heartbeat));
  heartbeat.users++;
  try {
    heartbeat.isSure ||= await tryLock(storage, owner);
    if (!heartbeat.isSure) throw new LockLostError();
    return await work();
  } finally {
    if (--heartbeat.users === 0) {
      clearInterval(heartbeat.timer);
      owners.delete(owner);
      await heartbeat.renewal;
    }
  }
}

/** Waits for the lock, runs `work`, and frees it. For commands that change tables outside a run. */
export async function withLock<T>(
  storage: Storage,
  owner: string,
  work: () => Promise<T>,
  onWait?: () => void,
): Promise<T> {
  await waitForLock(storage, owner, onWait);
  try {
    return await whileLocked(storage, owner, work);
  } finally {
    await unlock(storage, owner);
  }
}
