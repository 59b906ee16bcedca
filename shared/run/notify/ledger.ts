import { createHash, randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import type { RecordStore } from '../../lake/storage/record-store.js';
import type { Incident, IncidentId } from './incident.js';

const KEY_PREFIX = 'incident-';
/** Longer than any delivery. After it, the alerts of a process that died go to the next run. */
const CLAIM_MS = 10 * 60_000;
/** How long an undelivered alert is tried after its condition has gone. */
const RETRY_MS = 7 * 86_400_000;
const PARALLEL_WRITES = 16;

export interface Entry extends Incident {
  recordKey: string;
  openedAt: string;
  /** The names of the channels that have it. */
  deliveredTo: string[];
  claim: { holder: string; until: string } | null;
}

function recordKeyOf({ kind, key }: IncidentId): string {
  // Keys quote file names, which neither a file system nor Table Storage would always take.
  return KEY_PREFIX + createHash('sha256').update(`${kind}/${key}`).digest('hex').slice(0, 32);
}

/** One run's view of the open incidents, and of who has been told. */
export class Ledger {
  private readonly holder = randomUUID();
  private readonly limit = pLimit(PARALLEL_WRITES);

  constructor(
    private readonly records: RecordStore,
    private readonly channels: string[],
    private readonly now: Date,
  ) {}

  /**
   * Opens the incidents that are new, closes those that have gone, and returns the ones that this process must
   * deliver. `staysOpen` spares an incident that is absent from `holding`.
   */
  async claimUndelivered(holding: Incident[], staysOpen: (entry: Entry) => boolean): Promise<Entry[]> {
    const stored = await this.records.list<Partial<Entry>>('alerts');
    const entries = stored.filter((record): record is Entry => record.recordKey?.startsWith(KEY_PREFIX) === true);
    const current = new Map(holding.map((incident) => [recordKeyOf(incident), incident]));
    const open = new Map<string, Entry>();
    const closed: Entry[] = [];

    for (const entry of entries) {
      const owed = this.isOwed(entry) && this.now.getTime() - Date.parse(entry.openedAt) < RETRY_MS;
      if (current.has(entry.recordKey) || owed || staysOpen(entry)) open.set(entry.recordKey, entry);
      else closed.push(entry);
    }
    for (const [recordKey, incident] of current) {
      if (open.has(recordKey)) continue;
      open.set(recordKey, { ...incident, recordKey, openedAt: this.now.toISOString(), deliveredTo: [], claim: null });
    }

    await this.limit.map(closed, ({ recordKey }) => this.records.delete('alerts', recordKey));
    const wanted = [...open.values()].filter((entry) => this.isClaimable(entry));
    const claim = { holder: this.holder, until: new Date(this.now.getTime() + CLAIM_MS).toISOString() };
    const after = await this.change(wanted, (entry) => (this.isClaimable(entry) ? { ...entry, claim } : entry));
    return after.filter((entry) => entry.claim?.holder === this.holder);
  }

  /** Records which channels took the claimed entries, and lets a later run try the others. */
  async settle(claimed: Entry[], reached: string[]): Promise<void> {
    await this.change(claimed, (entry) => ({
      ...entry,
      deliveredTo: [...new Set([...entry.deliveredTo, ...reached])],
      claim: null,
    }));
  }

  private change(entries: Entry[], edit: (entry: Entry) => Entry): Promise<Entry[]> {
    return this.limit.map(entries, (entry) =>
      this.records.update<Entry>('alerts', entry.recordKey, (latest) => edit(latest ?? entry)),
    );
  }

  private isOwed(entry: Entry): boolean {
    return this.channels.some((channel) => !entry.deliveredTo.includes(channel));
  }

  private isClaimable(entry: Entry): boolean {
    return this.isOwed(entry) && (entry.claim === null || Date.parse(entry.claim.until) <= this.now.getTime());
  }
}
