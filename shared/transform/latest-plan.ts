import { snapshotsInForce, withdrawnArrivals } from '../catalog/sources/arrival-marks.js';
import type { DataFile } from '../lake/delta/types.js';
import { LAST_ERASURE } from '../steps/erased-keys.js';
import { bindingsOf, progressOf, unseenChanges, type Freshness } from '../steps/freshness.js';
import { markKey, markOf } from '../steps/marks.js';
import { targetOf, type Target } from '../steps/publish.js';
import type { Setting } from './contest/call-up.js';
import { knownParents } from './contest/kept-rows.js';
import { readSetAside, withDisposition } from './contest/set-aside.js';
import type { Subject } from './contest/subject.js';
import { EMPTY_WAVE, recheckWaves, wavesFollowing, wavesOf, type Wave } from './contest/waves.js';
import { bindingOf } from './touched.js';

export interface LatestPlan {
  target: Target;
  setting: Setting;
  waves: Wave[];
  /** What the table and its set-aside list start from. */
  files: DataFile[];
  setAside: DataFile[];
}

/** Adds to what the first wave does, or the last. */
function amended(waves: Wave[], index: 0 | -1, more: Partial<Wave>): Wave[] {
  return waves.length === 0
    ? [{ ...EMPTY_WAVE, ...more }]
    : waves.with(index, { ...EMPTY_WAVE, ...waves.at(index), ...more });
}

/** What has to be done to bring a table that takes in a source up to date. */
export async function planLatest(subject: Subject, freshness: Freshness): Promise<LatestPlan> {
  const { engine, model } = subject;
  const { base, movedMarks } = freshness;
  const name = `bronze.${subject.source.name}`;
  const bindings = { ...(await bindingsOf(engine, freshness)), ...(await knownParents(engine, model)) };
  const bronze = bindingOf(bindings, name);
  const snapshots = subject.keying.shape === 'lines' ? [] : snapshotsInForce(freshness.snapshots[name]);
  const changes = await unseenChanges(engine, freshness);
  const own = changes?.get(name) ?? { added: [], removed: [] };
  const changedOthers = [...(changes?.keys() ?? [])].filter((input) => input !== name);

  const withdrawn = markOf(withdrawnArrivals(freshness.snapshots[name]));
  const lostParents = subject.rejects && movedMarks.some(({ kind }) => kind === 'lost');
  const erasure = progressOf(freshness.snapshots[name], LAST_ERASURE);
  const hasLost =
    erasure !== progressOf(base, LAST_ERASURE) ||
    own.removed.length > 0 ||
    lostParents ||
    withdrawn !== (progressOf(base, 'withdrawn') ?? 0) ||
    !(changes ?? freshness.restate);
  const progress = {
    lost: (progressOf(base, 'lost') ?? 0) + Number(hasLost),
    withdrawn,
    ...(erasure !== undefined && { [LAST_ERASURE]: erasure }),
    lastSnapshot: snapshots.at(-1)?._arrival ?? 0,
  };
  const planOf = (isRestating: boolean, rest: Pick<LatestPlan, 'waves' | 'files' | 'setAside'>): LatestPlan => ({
    ...rest,
    target: targetOf({ ...freshness, progress: { ...freshness.progress, ...progress } }, isRestating),
    setting: {
      inputs: { ...bindings, [name]: { ...bronze, files: [] } },
      bronze,
      snapshots,
      isRestating: isRestating && base !== undefined,
    },
  });

  const canGoOn = base && changes && changedOthers.every((input) => model.header.parents.includes(input));
  const setAside = canGoOn ? await readSetAside(engine.lake, model.name, base) : undefined;
  let waves = setAside && (await wavesFollowing(subject, bronze, own));
  if (!base || !setAside || !waves) {
    // Even without rows, one wave runs, to learn the columns.
    return planOf(true, { waves: amended(wavesOf(subject, bronze, bronze.files), 0, {}), files: [], setAside: [] });
  }

  if (subject.rejects && changedOthers.length > 0 && withDisposition(setAside, 'waiting').length > 0)
    waves = amended(waves, 0, { retry: true });
  if (subject.keying.shape !== 'lines' && movedMarks.some(({ kind }) => kind === 'snapshots')) {
    const applied = snapshots.filter(({ _arrival }) => _arrival <= (progressOf(base, 'lastSnapshot') ?? 0));
    const onlyGrew = markOf(applied) === (progressOf(base, markKey(name, 'snapshots')) ?? 0);
    waves = amended(waves, -1, onlyGrew ? { reopenAll: true } : { reopenAll: true, isInOrder: false });
  }
  if (lostParents) waves = [...waves, ...recheckWaves(subject, bronze)];
  return planOf(false, { waves, files: base.files, setAside });
}
