import type { TokenCredential } from '@azure/identity';
import { messageOf } from '../../base/errors.js';
import type { AlertSettings } from '../../catalog/settings/alerts.js';
import type { PowerBiSettings } from '../../catalog/settings/power-bi.js';
import type { RecordStore } from '../../lake/storage/record-store.js';
import type { Storage } from '../../lake/storage/storage.js';
import type { Channel } from './channel.js';
import { findIncidents, isUndecided, type Observations } from './conditions.js';
import { clip, digestOf } from './digest.js';
import type { Incident, IncidentKind } from './incident.js';
import { oversizedLake } from './lake-size.js';
import { Ledger, type Entry } from './ledger.js';
import { mailChannel } from './mail.js';
import type { PowerBiService } from './power-bi-client.js';
import { advanceRefresh } from './power-bi-refresh.js';
import { webhookChannel } from './webhook.js';

/** A cause can quote a whole query, and a record in Table Storage is small. */
const STORED_DETAIL_LENGTH = 4000;

export interface FinishedRun extends Observations {
  lake: { storage: Pick<Storage, 'location' | 'list'>; records: RecordStore };
  settings: { alerts: AlertSettings; powerBi: PowerBiSettings };
  env: Record<string, string | undefined>;
  /** Lines for "New report ready". Called only when that is due. */
  reportSummary?: () => Promise<string[]>;
  now?: Date;
  /** By default the public service, with the default Azure credential. */
  powerBiService?: PowerBiService;
  /** For mail with OAuth. By default, the default Azure credential. */
  mailCredential?: TokenCredential;
}

/** Refreshes Power BI and sends the alerts that are due. It never throws; it returns lines for the run's log. */
export async function afterRun(finished: FinishedRun): Promise<string[]> {
  const { lake, run, settings } = finished;
  const now = finished.now ?? new Date();
  const lines: string[] = [];
  const unknown = new Set<IncidentKind>();
  const attempt = (kind: IncidentKind, what: string, check: Promise<Incident[]>): Promise<Incident[]> =>
    check.catch((error: unknown) => {
      lines.push(`${what}: ${messageOf(error)}`);
      unknown.add(kind);
      return [];
    });

  try {
    const report = await attempt('refresh', 'Power BI was not refreshed', updateReport(finished, now, lines));
    const channels = channelsOf(finished, now);
    if (channels.length === 0) return lines;

    const limits = settings.alerts.thresholds;
    const size = await attempt('size', 'The lake was not measured', oversizedLake(lake, limits.lakeGigabytes, now));
    const holding = [...findIncidents(finished, limits, now), ...report, ...size].map((incident) => ({
      ...incident,
      detail: clip(incident.detail, STORED_DETAIL_LENGTH),
    }));
    const names = channels.map(({ name }) => name);
    const ledger = new Ledger(lake.records, names, now);
    // An incident that opened after this run began is another process's newer knowledge.
    const claimed = await ledger.claimUndelivered(
      holding,
      (entry) =>
        unknown.has(entry.kind) ||
        isUndecided(entry, run, limits) ||
        Date.parse(entry.openedAt) > Date.parse(run.startedAt),
    );
    await ledger.settle(claimed, await deliver(claimed, channels, lake.storage.location, lines));
  } catch (error) {
    lines.push(`Alerts could not be processed: ${messageOf(error)}`);
  }
  return lines;
}

/** Without a channel, nothing is asked of the observations but the run itself. */
export function hasChannel(finished: Pick<FinishedRun, 'settings' | 'env' | 'lake'>): boolean {
  return channelsOf(finished, new Date()).length > 0;
}

/** Half a mail set-up counts as a channel, so that the log says which half is missing. */
function channelsOf(
  { settings: { alerts }, env, lake, mailCredential }: Omit<FinishedRun, keyof Observations>,
  now: Date,
): Channel[] {
  return [
    ...(env.FREIGHTLAKE_SMTP || alerts.mailTo.length > 0
      ? [mailChannel(alerts, env.FREIGHTLAKE_SMTP, mailCredential)]
      : []),
    ...(env.FREIGHTLAKE_WEBHOOK ? [webhookChannel(alerts, env.FREIGHTLAKE_WEBHOOK, lake.records, now)] : []),
  ];
}

/** An imported report is ready when its refresh completes; any other, as soon as gold changes. */
async function updateReport(finished: FinishedRun, now: Date, lines: string[]): Promise<Incident[]> {
  const { lake, run, settings, powerBiService: service } = finished;
  const { reportReady, reportUrl } = settings.alerts;
  const ready = async (key: string, news: string): Promise<Incident[]> => {
    if (!reportReady) return [];
    const summary = await finished.reportSummary?.().catch((error: unknown) => {
      lines.push(`The report could not be summarised: ${messageOf(error)}`);
      return [];
    });
    const detail = [news, reportUrl, ...(summary ?? [])].filter(Boolean).join('\n');
    return [{ kind: 'ready', key, title: 'New report ready', detail }];
  };
  const changed = run.steps.filter(({ step, outcome }) => step.startsWith('gold.') && outcome === 'published').length;
  const goldChanged = changed > 0;

  const { refresh } = settings.powerBi;
  if (!refresh) {
    return goldChanged && run.status === 'succeeded' ? ready(run.runId, `Gold tables updated: ${changed}.`) : [];
  }
  const outcome = await advanceRefresh({ records: lake.records, settings: refresh, goldChanged, now, service });
  lines.push(...outcome.lines);
  const incidents = outcome.completed === null ? [] : await ready(outcome.completed, 'Power BI has the latest data.');
  if (outcome.failure === null) return incidents;
  return [...incidents, { kind: 'refresh', key: 'model', title: 'Power BI refresh failed', detail: outcome.failure }];
}

/** Returns the names of the channels that now have every entry. */
async function deliver(entries: Entry[], channels: Channel[], lake: string, lines: string[]): Promise<string[]> {
  const reached: string[] = [];
  for (const channel of channels) {
    const owed = entries.filter(({ deliveredTo }) => !deliveredTo.includes(channel.name));
    if (owed.length === 0) continue;
    try {
      lines.push(...(await channel.send(digestOf(owed, lake, channel.limits))));
      reached.push(channel.name);
    } catch (error) {
      const alerts = owed.length === 1 ? '1 alert' : `${owed.length} alerts`;
      lines.push(`Could not send ${alerts} by ${channel.name}; the next run tries again. ${messageOf(error)}`);
    }
  }
  return reached;
}
