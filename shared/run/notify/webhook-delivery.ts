import { setTimeout as sleep } from 'node:timers/promises';
import type { RecordStore } from '../../lake/storage/record-store.js';
import { post, withoutSecrets } from './channel.js';

const PAUSE_KEY = 'webhook-pause';
const ATTEMPTS = 3;
/** A run waits this long for a busy webhook. A longer wait is left to a later run. */
const LONGEST_WAIT_MS = 10_000;
/** So that one odd answer cannot silence the alerts for good. */
const LONGEST_PAUSE_MS = 3_600_000;

interface Pause {
  host: string;
  until: string;
}

/** `Retry-After` is a number of seconds or a date. */
function waitOf(header: string | null): number | undefined {
  const wait = /^\d+$/.test(header ?? '') ? Number(header) * 1000 : Date.parse(header ?? '') - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** Throws unless the webhook took the message. */
export async function deliverToWebhook(url: URL, message: object, records: RecordStore, now: Date): Promise<void> {
  const pause = await records.get<Pause>('alerts', PAUSE_KEY);
  if (pause?.host === url.host && Date.parse(pause.until) > now.getTime()) {
    throw new Error(`${url.host} asked not to be called before ${pause.until}.`);
  }
  for (let attempt = 1; ; attempt++) {
    const { status, headers, body } = await post(
      'FREIGHTLAKE_WEBHOOK',
      url,
      'application/json',
      JSON.stringify(message),
    );
    // A Teams connector answers 200 even when it fails, and says so only in the body.
    if (status < 300 && !/returned HTTP error \d+/.test(body)) return;
    const wait = waitOf(headers.get('retry-after'));
    if (wait !== undefined && wait <= LONGEST_WAIT_MS && attempt < ATTEMPTS) {
      await sleep(wait);
      continue;
    }
    if (wait) {
      const until = new Date(now.getTime() + Math.min(wait, LONGEST_PAUSE_MS)).toISOString();
      await records.update<Pause>('alerts', PAUSE_KEY, () => ({ host: url.host, until }));
    }
    // The address is the secret, and an error page may quote it.
    const parts = [...`${url.pathname}${url.search}`.split(/[/?&=]/), ...url.searchParams.values()];
    const said = withoutSecrets(
      body,
      parts.filter((part) => part.length >= 8),
    );
    throw new Error(`${url.host} answered ${status}.${said && ` It said: ${said}`}`);
  }
}
