import { formatInstant } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import type { Decisions } from './decisions.js';
import { copiesOf, entriesByName, isNamesake, queryLog, type LogEntry } from './file-log.js';
import { withSiblings } from './withdrawal.js';

export const replacedMessage = (arrival: number | undefined): string => `Replaced by arrival ${arrival}.`;

/** The arrival that stands in for a withdrawn entry, if one does. */
export function replacerOf({ message }: LogEntry): number | undefined {
  const [, arrival] = /^Replaced by arrival (\d+)\.$/.exec(message ?? '') ?? [];
  return arrival === undefined ? undefined : Number(arrival);
}

/** Logs as withdrawn the earlier arrivals that files in `replace` mode stand in for, and returns them. */
export async function replaceNamesakes(engine: Engine, decisions: Decisions): Promise<LogEntry[]> {
  const { replacing, entries } = decisions;
  if (replacing.length === 0) return [];
  const isLoggedAnew = ({ arrival }: LogEntry): boolean => entries.some((entry) => entry.arrival === arrival);
  const logged = await entriesByName(
    engine,
    replacing.map(({ file }) => file),
  );
  const copies = await queryLog<LogEntry>(engine, 'from file_log where copy_of is not null');
  const candidates = [...[...logged, ...copies].filter((entry) => !isLoggedAnew(entry)), ...entries];
  const replaced: LogEntry[] = [];

  for (const { file, source, heldAs } of replacing.toSorted((a, b) => a.file.arrival - b.file.arrival)) {
    const isLoaded = (entry: LogEntry): boolean => entry.source === source && entry.status === 'LOADED';
    const isVoid = (arrival: number): boolean =>
      candidates.some((entry) => entry.arrival === arrival && entry.source === source && !isLoaded(entry));
    // A file that was refused, or has been replaced in its turn, replaces nothing.
    if (heldAs.every(isVoid)) continue;
    // Files of one name that one command gives lay in different places.
    const together = replacing
      .filter((other) => file.ticket && other.file.ticket === file.ticket)
      .flatMap((other) => other.heldAs);
    for (const entry of candidates.filter(
      (each) => isLoaded(each) && isNamesake(each, file) && each.arrival < file.arrival,
    )) {
      if ([...heldAs, ...together].includes(entry.arrival)) continue;
      for (const each of [entry, ...copiesOf([entry], candidates).filter(isLoaded)])
        replaced.push(Object.assign(each, { status: 'WITHDRAWN', message: replacedMessage(heldAs.at(-1)) }));
      decisions.warnings.push(
        `${file.name} replaces the file of that name from ${formatInstant(entry.processing_timestamp)}, ` +
          `which is now withdrawn (id ${entry.arrival}).`,
      );
    }
  }
  entries.push(
    ...(await withSiblings(
      engine,
      replaced.filter((entry) => !isLoggedAnew(entry)),
    )),
  );
  return replaced;
}
