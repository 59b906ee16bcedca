import { addCounts, sum } from '../base/batches.js';
import type { LatestHeader } from '../catalog/models/header.js';
import type { Model } from '../catalog/models/model.js';
import type { DataFile } from '../lake/delta/types.js';
import type { Column } from '../lake/sql/text.js';
import { fileBatches, withoutFiles } from '../steps/file-batches.js';
import type { Freshness } from '../steps/freshness.js';
import { baseFor, checkSameLogic, publish, published, type Written } from '../steps/publish.js';
import type { Fates } from '../steps/run-record.js';
import { UNCHANGED, type Round, type StepContext } from '../steps/step.js';
import { callUp, type CallUp } from './contest/call-up.js';
import { settle, type Contest, type Settlement } from './contest/contest.js';
import { warningsOf, type Remark } from './contest/findings.js';
import { relist } from './contest/listing.js';
import { commitSetAside } from './contest/set-aside.js';
import { Subject } from './contest/subject.js';
import { isInWave, type Wave } from './contest/waves.js';
import { layoutOf, partitionsOf, sharesOf, type Layout } from './latest-layout.js';
import { planLatest, type LatestPlan } from './latest-plan.js';
import { writeRows, type Writing } from './latest-writing.js';
import type { TableBuilder } from './table-builder.js';

type Tally = Omit<Written, 'columns' | 'files'>;

/** Its `files` and `setAside` are those that the table and its list would have if published now. */
interface State extends LatestPlan {
  columns: Column[];
  /** Set while the contests of a wave are held. */
  current?: Omit<CallUp, 'contests' | 'columns'> & { wave: Wave; layout: Layout; members?: string };
  tallies: Tally[];
  fates: Fates[];
  remarks: Remark[];
}

type Unit = { logic: number } & ({ contest: Contest } | { writing: Writing });
type Output = Settlement | Written;

const NO_FATES: Fates = { new: 0, repeated: 0, replaced: 0, ignored: 0 };

const distinct = (files: DataFile[]): DataFile[] => [...new Map(files.map((file) => [file.path, file])).values()];

/**
 * Takes a source's rows into a table: one row for each key (`latest`), or every valid row (`append`). Each wave has
 * two rounds: contests settle the keys that have several rows, and then the table's files are written.
 */
export class LatestBuilder implements TableBuilder<State, Unit, Output> {
  private readonly subject: Subject;

  constructor(context: StepContext, model: Model<LatestHeader>) {
    this.subject = new Subject(context, model);
  }

  async plan(freshness: Freshness): Promise<Round<State, Unit>> {
    const plan = await planLatest(this.subject, freshness);
    return this.nextWave({ ...plan, columns: freshness.base?.columns ?? [], tallies: [], fates: [], remarks: [] });
  }

  work(unit: Unit): Promise<Output> {
    const { subject } = this;
    checkSameLogic(subject.model, unit.logic);
    return subject.engine.lake.database.withSession<Output>((session) =>
      'contest' in unit ? settle(session, subject, unit.contest) : writeRows(session, subject, unit.writing),
    );
  }

  next({ current, ...state }: State, outputs: Output[]): Promise<Round<State, Unit>> {
    if (current) return this.write(state, current, outputs as Settlement[]);
    const written = outputs as Written[];
    return this.nextWave({
      ...state,
      files: [...state.files, ...written.flatMap((output) => output.files)],
      tallies: [
        ...state.tallies,
        ...written.map(({ rows, warnings, ruleFailures }) => ({ rows, warnings, ruleFailures })),
      ],
      fates: [...state.fates, { ...NO_FATES, new: sum(written.map(({ rows }) => rows)) }],
    });
  }

  private async nextWave(state: State): Promise<Round<State, Unit>> {
    const { subject } = this;
    const [wave, ...waves] = state.waves;
    if (!wave) return this.finish(state);
    return subject.engine.lake.database.withSession(async (session) => {
      const { contests, columns, ...called } = await callUp(session, subject, state.setting, wave, state);
      const layout = await layoutOf(session, subject, subject.table(columns, state.files));
      return {
        state: { ...state, waves, columns, current: { ...called, wave, layout, members: contests[0]?.members } },
        units: contests.map((contest) => ({ logic: subject.model.logic, contest })),
      };
    });
  }

  private async write(
    state: State,
    current: NonNullable<State['current']>,
    settlements: Settlement[],
  ): Promise<Round<State, Unit>> {
    const { subject } = this;
    const { wave, layout, members } = current;
    const { columns, setting } = state;
    const all = [current, ...settlements];
    const departures = { arrivals: wave.forget, staged: settlements.flatMap(({ leaving }) => leaving ?? []) };
    const entering = settlements.flatMap((settlement) => settlement.entering ?? []);
    const stale = distinct(all.flatMap((each) => each.relist));
    const relisted = await relist(subject, subject.list(columns, stale), departures);

    const rewrite = distinct([...all.flatMap((each) => each.rewrite), ...layout.crowded]);
    const incoming = new Set(wave.files);
    const batches = fileBatches([...wave.files, ...rewrite], subject.engine.settings.engine.unitRows);
    if (batches.length === 0 && entering.length > 0) batches.push([]);
    const offered = batches.map((files) => files.filter((file) => incoming.has(file)));
    const shares = sharesOf(offered);
    const writings = batches.map((files, i): Writing => ({
      inputs: setting.inputs,
      offered: { ...setting.bronze, files: offered[i] ?? [], where: isInWave(wave) },
      setAside: current.listed,
      members,
      entering,
      share: shares[i] ?? 'false',
      rewrite: subject.table(columns, withoutFiles(files, wave.files)),
      departures,
      partitions: partitionsOf(layout, offered[i] ?? []),
      hasFullDays: layout.hasFullDays,
    }));
    return {
      units: writings.map((writing) => ({ logic: subject.model.logic, writing })),
      state: {
        ...state,
        files: withoutFiles(state.files, rewrite),
        setAside: [...withoutFiles(state.setAside, stale), ...relisted, ...all.flatMap((each) => each.listed)],
        tallies: [
          ...state.tallies,
          ...all.map(({ rejections }) => ({ rows: 0, warnings: [], ruleFailures: rejections })),
        ],
        // Of the rows about to be written, only those that met no contest count as new by that alone.
        fates: [...state.fates, ...settlements.map(({ fates, entered }) => ({ ...fates, new: fates.new - entered }))],
        remarks: [...state.remarks, ...settlements.flatMap(({ remarks }) => remarks)],
      },
    };
  }

  private async finish(state: State): Promise<Round<State, Unit>> {
    const { subject } = this;
    const { engine, model } = subject;
    const { target, columns, files, tallies } = state;
    const base = await baseFor(engine, model.name, target);
    if (base !== 'done') {
      const listed = await commitSetAside(engine.lake, model.name, subject.list(columns, state.setAside));
      const before = base?.files ?? [];
      const change = { columns, add: withoutFiles(files, before), remove: withoutFiles(before, files) };
      await publish(engine, model, { ...target, progress: { ...target.progress, ...listed } }, change);
    }
    if (tallies.length === 0) return { result: UNCHANGED };
    const result = published([...tallies, { ...UNCHANGED, warnings: warningsOf(subject, state.remarks) }]);
    const fates = { ...NO_FATES, ...addCounts(state.fates) };
    return { result: state.setting.isRestating ? result : { ...result, fates } };
  }
}
