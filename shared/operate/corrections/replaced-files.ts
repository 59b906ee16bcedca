import { copiesOf, type LogEntry } from '../../ingest/intake/file-log.js';
import { replacedMessage, replacerOf } from '../../ingest/intake/replacement.js';

/* Had a file never come, it would have replaced nothing. So those that it replaced move the other way. */

const returnedMessage = (arrival: number): string => `Back, since arrival ${arrival} was withdrawn.`;

/** New entries for the `others` that these had replaced: they return, unless a later file has replaced these in turn. */
export function releasedBy(withdrawn: readonly LogEntry[], others: readonly LogEntry[]): LogEntry[] {
  const withdrawnReplacer = (entry: LogEntry): LogEntry | undefined =>
    withdrawn.find(({ arrival, source }) => arrival === replacerOf(entry) && source === entry.source);
  const release = (entry: LogEntry, replacer: LogEntry): LogEntry => {
    const [next, heir] = [withdrawnReplacer(replacer), replacerOf(replacer)];
    if (next) return release(entry, next);
    return heir === undefined || heir === entry.arrival
      ? { ...entry, status: 'LOADED', message: returnedMessage(replacer.arrival) }
      : { ...entry, status: 'WITHDRAWN', message: replacedMessage(heir) };
  };
  return others.flatMap((entry) => {
    const replacer = withdrawnReplacer(entry);
    return replacer ? [release(entry, replacer)] : [];
  });
}

/** New entries for the loaded `others` that these, once put back, replace again. */
export function replacedAgainBy(returning: readonly LogEntry[], others: readonly LogEntry[]): LogEntry[] {
  const replaced = new Map<LogEntry, number>();
  for (const replacer of returning) {
    const isEarlierNamesake = (entry: LogEntry): boolean =>
      entry.file_name === replacer.file_name &&
      entry.raw_folder === replacer.raw_folder &&
      Date.parse(entry.processing_timestamp) < Date.parse(replacer.processing_timestamp);
    const own = others.filter(
      (entry) =>
        entry.source === replacer.source &&
        (entry.message === returnedMessage(replacer.arrival) ||
          (replacer.mode === 'replace' && isEarlierNamesake(entry))),
    );
    for (const entry of [...own, ...copiesOf(own, others)]) replaced.set(entry, replacer.arrival);
  }
  return [...replaced].map(([entry, arrival]) => ({
    ...entry,
    status: 'WITHDRAWN',
    message: replacedMessage(arrival),
  }));
}
