import { basename } from 'node:path';
import { groupBy } from '../../base/batches.js';
import { UsageError } from '../../base/errors.js';
import { formatInstant, suggestion } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { copiesOf, logProgress, type LogEntry } from '../../ingest/intake/file-log.js';
import { commitIntent, type Intent } from '../../ingest/intake/intent.js';
import { replacerOf } from '../../ingest/intake/replacement.js';
import { blankChange, markWithdrawn, withSiblings } from '../../ingest/intake/withdrawal.js';
import { checkLakeFormat, prepareLake } from '../../lake/lake-format.js';
import { UNCHANGED } from '../../steps/step.js';
import { betweenRuns } from '../maintenance/between-runs.js';
import { loggedFiles, type ArrivedFile } from './files.js';
import { releasedBy, replacedAgainBy } from './replaced-files.js';

export interface WithdrawOptions {
  /** Puts withdrawn files back, in their old places. */
  undo?: boolean;
  /** Called if a run has the lock, before waiting for it. */
  onWait?: () => void;
}

export interface Withdrawal {
  /** As they are now. Files that the wanted ones had replaced are among them, in the other state. */
  changed: ArrivedFile[];
  /** Those that were in the wanted state already. */
  unchanged: ArrivedFile[];
}

const hasRows = ({ state }: ArrivedFile): boolean => state === 'loaded' || state === 'withdrawn';

/** The one arrival that a name, a path or an id stands for. */
function arrivalOf(files: readonly ArrivedFile[], wanted: string | number): number {
  const text = String(wanted);
  const ways: ((file: ArrivedFile) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ id }) => String(id) === text,
    ({ name, folder }) => folder !== null && `/${text.replaceAll('\\', '/')}`.endsWith(`/${folder}/${name}`),
    ({ name }) => name === basename(text),
  ];
  const matches = ways.map((way) => files.filter(way)).find((found) => found.length > 0) ?? [];
  const arrivals = [...new Map(matches.filter(hasRows).map((file) => [file.id, file])).values()];
  const [only, last] = [arrivals[0], matches.at(-1)];
  if (!last) {
    const hint = /^\d+$/.test(text) ? '' : suggestion(text, [...new Set(files.map(({ name }) => name))]);
    throw new UsageError(`No file "${text}" has come to this lake.${hint} "freightlake files" lists them.`);
  }
  if (!only) throw new UsageError(`${last.name} has no rows in the lake (${last.state}). ${last.message ?? ''}`.trim());
  if (arrivals.length === 1) return only.id;
  const listed = arrivals.map(({ id, time, state }) => `${id} (${formatInstant(time)}, ${state})`);
  throw new UsageError(`${text} has come ${arrivals.length} times. Give one of these ids: ${listed.join(', ')}.`);
}

/** As an intake does, it stores one intent for all its commits. Once that is stored, any run finishes the job. */
async function commitWithdrawal(engine: Engine, owner: string, entries: LogEntry[], undo: boolean): Promise<void> {
  const bronze: Intent['bronze'] = {};
  for (const [source, own] of groupBy(entries, (entry) => entry.source ?? '')) {
    engine.catalog.sourceInUse(source);
    let change = blankChange(engine, source, await engine.lake.table(`bronze.${source}`).snapshot());
    for (const [status, alike] of groupBy(own, (entry) => entry.status)) {
      const arrivals = alike.map(({ arrival }) => arrival);
      change = await markWithdrawn(engine, source, change, arrivals, status === 'WITHDRAWN');
    }
    bronze[source] = { ...change, operation: undo ? 'UNDO WITHDRAW' : 'WITHDRAW' };
  }
  const { batch, lastArrival, settings } = await logProgress(engine);
  await prepareLake(engine.lake);
  await commitIntent(engine, {
    runId: owner,
    // A file that comes back may have missed a change of settings, so the next run is made to look.
    progress: {
      batch: batch + 1,
      lastArrival,
      settings: entries.some(({ status }) => status === 'LOADED') ? 0 : settings,
    },
    bronze,
    entries: await withSiblings(engine, entries),
    delete: [],
    result: UNCHANGED,
  });
}

/** Marks files as withdrawn in bronze and the file log, all or none. The other tables follow in the next run. */
export async function withdrawFiles(
  engine: Engine,
  wanted: readonly (string | number)[],
  { undo = false, onWait }: WithdrawOptions = {},
): Promise<Withdrawal> {
  if (!(await checkLakeFormat(engine.lake.storage))) throw new UsageError('No file has come to this lake.');
  const withdraw = async (owner: string): Promise<Withdrawal> => {
    const logged = await loggedFiles(engine);
    const all = logged.map(({ file }) => file);
    const arrivals = wanted.map((each) => arrivalOf(all, each));
    const named = logged.filter(({ file }) => arrivals.includes(file.id)).map(({ entry }) => entry);
    const copies = copiesOf(
      named,
      logged.map(({ entry }) => entry),
    );
    const chosen = logged.filter(
      ({ entry, file }) => hasRows(file) && (named.includes(entry) || copies.includes(entry)),
    );
    const state = undo ? 'loaded' : 'withdrawn';
    const message = undo ? null : `Withdrawn on ${formatInstant(new Date().toISOString())}.`;
    const entriesIn = (files: typeof logged, wanted: ArrivedFile['state']): LogEntry[] =>
      files.filter(({ file }) => file.state === wanted).map(({ entry }) => entry);
    // A replaced file that is withdrawn by name must not return with its replacer's withdrawal.
    const own = chosen
      .filter(({ entry, file }) => file.state !== state || (!undo && replacerOf(entry) !== undefined))
      .map(({ entry }) => entry);
    const others = logged.filter((each) => !chosen.includes(each));
    const entries = [
      ...own.map((entry): LogEntry => ({ ...entry, status: undo ? 'LOADED' : 'WITHDRAWN', message })),
      ...(undo ? replacedAgainBy(own, entriesIn(others, 'loaded')) : releasedBy(own, entriesIn(others, 'withdrawn'))),
    ];
    if (entries.length > 0) await commitWithdrawal(engine, owner, entries, undo);
    return {
      changed: entries.flatMap(({ arrival, source, status, message }): ArrivedFile[] => {
        const now = status === 'LOADED' ? 'loaded' : 'withdrawn';
        const file = all.find((each) => each.id === arrival && each.source === source);
        return file && file.state !== now ? [{ ...file, state: now, message }] : [];
      }),
      unchanged: chosen.map(({ file }) => file).filter((file) => file.state === state),
    };
  };
  return betweenRuns(engine, withdraw, onWait);
}
