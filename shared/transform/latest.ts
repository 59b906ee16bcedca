import type { LatestHeader } from '../catalog/models/header.js';
import type { Model } from '../catalog/models/model.js';
import { rowCount, scanSql } from '../lake/delta/scan.js';
import { filesHolding } from '../lake/delta/skipping.js';
import type { DataFile, FileChanges, FileSet } from '../lake/delta/types.js';
import { writeDataFiles } from '../lake/delta/write-files.js';
import { tableRoot } from '../lake/lake.js';
import { identifiers, type Column } from '../lake/sql/text.js';
import { audit } from '../steps/audits.js';
import { fileBatches, withoutFiles } from '../steps/file-batches.js';
import { bindingsOf, unseenChanges, type Freshness } from '../steps/freshness.js';
import { baseFor, checkSameLogic, publish, published, targetOf, type Target, type Written } from '../steps/publish.js';
import { REJECT_COLUMNS, type Bindings } from '../steps/relations.js';
import type { Round, StepContext } from '../steps/step.js';
import { ROW_ID, bindWave, judgeWave, partitionsOf, type Wave } from './contest.js';
import { hasFullDays } from './file-periods.js';
import { commitSetAside, readSetAside, setAsideFiles, sourceOf, withDisposition } from './set-aside.js';
import type { TableBuilder } from './table-builder.js';
import { bindingOf } from './touched.js';

/** A backlog is taken in waves, so that the keys of one always fit in memory. */
const UNITS_PER_WAVE = 6;

interface State {
  target: Target;
  inputs: Bindings;
  waves: Wave[];
  columns: Column[];
  /** The files that the table and its set-aside list would have if published now. */
  files: DataFile[];
  setAside: DataFile[];
  tallies: Omit<Written, 'columns' | 'files'>[];
}

interface Unit {
  logic: number;
  inputs: Bindings;
  wave: Wave;
  /** Stored files to write again, without the rows that lost. */
  rewrite: FileSet;
  setAside: DataFile[];
  /** At most how many partitions the new rows fall in. */
  partitions: number;
  hasFullDays: boolean;
}

/** Takes a source's new rows into a table: one row for each key (`latest`), or every valid row (`append`). */
export class LatestBuilder implements TableBuilder<State, Unit, Written> {
  private readonly bronze: string;

  constructor(
    private readonly context: StepContext,
    private readonly model: Model<LatestHeader>,
  ) {
    this.bronze = `bronze.${sourceOf(model)}`;
  }

  async plan(freshness: Freshness): Promise<Round<State, Unit>> {
    const { engine } = this.context;
    const { base } = freshness;
    const bindings = await bindingsOf(engine, freshness);
    const bronze = bindingOf(bindings, this.bronze);
    const changes = await unseenChanges(engine, freshness);
    const setAside =
      changes && this.onlyGrew(changes) ? await readSetAside(engine.lake, this.model.name, base) : undefined;
    const common = { inputs: { ...bindings, [this.bronze]: { ...bronze, files: [] } }, tallies: [] };

    if (!base || !changes || !setAside) {
      // Even without rows, one wave runs, to learn the columns.
      const waves = bronze.files.length > 0 ? this.wavesOf(bronze.files) : [{ files: [] }];
      return this.advance({
        ...common,
        target: targetOf(freshness, true),
        waves,
        columns: [],
        files: [],
        setAside: [],
      });
    }
    const parentsGrew = this.model.header.parents.some((parent) => changes.has(parent));
    const waiting = parentsGrew ? withDisposition(setAside, 'waiting') : [];
    return this.advance({
      ...common,
      target: targetOf(freshness, false),
      waves: [...(await this.retryWaves(bronze, waiting)), ...this.wavesOf(changes.get(this.bronze)?.added ?? [])],
      columns: base.columns,
      files: base.files,
      setAside: withoutFiles(setAside, waiting),
    });
  }

  /** Whether the rows already in the table are still right. */
  private onlyGrew(changes: Map<string, FileChanges>): boolean {
    return [...changes].every(([name, { removed }]) =>
      name === this.bronze ? removed.length === 0 : this.model.header.parents.includes(name),
    );
  }

  private wavesOf(files: DataFile[], only?: DataFile[]): Wave[] {
    const maxRows = this.context.engine.settings.engine.unitRows * UNITS_PER_WAVE;
    const inArrivalOrder = files.toSorted((a, b) => Number(a.min._arrival ?? 0) - Number(b.min._arrival ?? 0));
    return fileBatches(inArrivalOrder, maxRows).map((batch) => ({ files: batch, only }));
  }

  private async retryWaves(bronze: FileSet, waiting: DataFile[]): Promise<Wave[]> {
    if (waiting.length === 0) return [];
    return this.context.engine.lake.database.withSession(async (session) => {
      const arrivals = `select _arrival from (${await scanSql(session, setAsideFiles(this.model.name, waiting))})`;
      return this.wavesOf(await filesHolding(session, bronze, '_arrival', arrivals), waiting);
    });
  }

  private fileSet(columns: Column[], files: DataFile[]): FileSet {
    return { root: tableRoot(this.model.name), partitionBy: this.model.header.partition, columns, files };
  }

  private async advance(state: State): Promise<Round<State, Unit>> {
    const { engine } = this.context;
    const [wave, ...waves] = state.waves;
    if (!wave) return this.finish(state);

    const verdict = await engine.lake.database.withSession(async (session) => {
      await bindWave(engine, session, this.model, state.inputs, wave, [`received.${sourceOf(this.model)}`]);
      return judgeWave(engine, session, this.model, this.fileSet(state.columns, state.files));
    });
    const columns = verdict.queried.filter(({ name }) => !REJECT_COLUMNS.includes(name));
    const incoming = new Set(wave.files);
    const units = fileBatches([...wave.files, ...verdict.rewrite], engine.settings.engine.unitRows).map((files) => ({
      logic: this.model.logic,
      inputs: state.inputs,
      wave: { ...wave, files: files.filter((file) => incoming.has(file)) },
      rewrite: this.fileSet(
        columns,
        files.filter((file) => !incoming.has(file)),
      ),
      setAside: verdict.setAside,
      hasFullDays: verdict.hasFullDays,
      partitions: partitionsOf(
        verdict,
        files.filter((file) => incoming.has(file)),
      ),
    }));
    return {
      units,
      state: {
        ...state,
        waves,
        columns,
        files: withoutFiles(state.files, verdict.rewrite),
        setAside: [...state.setAside, ...verdict.setAside],
        // Orphans that still wait were counted when they came.
        tallies: [...state.tallies, { rows: 0, warnings: [], ruleFailures: wave.only ? {} : verdict.rejections }],
      },
    };
  }

  work({ logic, inputs, wave, rewrite, setAside, partitions, ...unit }: Unit): Promise<Written> {
    const { engine } = this.context;
    const { days } = this.model.header;
    checkSameLogic(this.model, logic);
    return engine.lake.database.withSession(async (session) => {
      await bindWave(engine, session, this.model, inputs, wave);
      await session.defineView('rewritten', await scanSql(session, rewrite));
      await session.defineTable(
        'set_aside',
        `select ${ROW_ID} from (${await scanSql(session, setAsideFiles(this.model.name, setAside))})`,
      );
      const names = identifiers(rewrite.columns.map(({ name }) => name));
      const { columns, files } = await writeDataFiles(session, {
        root: rewrite.root,
        partitionBy: rewrite.partitionBy,
        columns: rewrite.columns,
        splitBy: days && (unit.hasFullDays || hasFullDays(rewrite.files, days)) ? days : undefined,
        expectedPartitions: Math.max(partitions, rewrite.partitionBy.length > 0 ? rewrite.files.length : 0),
        sql: `select * from (select ${names} from (${this.model.sql}) union all from rewritten) anti join set_aside using (${ROW_ID})`,
      });
      const written = await scanSql(session, this.fileSet(columns, files));
      const isMixed = rewrite.files.length > 0;
      await session.defineView('this', isMixed ? `from (${written}) anti join rewritten using (${ROW_ID})` : written);
      const rows = isMixed ? await session.count('this') : rowCount(files);
      return { columns, files, rows, ...(await audit(session, this.model)) };
    });
  }

  next(state: State, outputs: Written[]): Promise<Round<State, Unit>> {
    return this.advance({
      ...state,
      files: [...state.files, ...outputs.flatMap((output) => output.files)],
      tallies: [
        ...state.tallies,
        ...outputs.map(({ rows, warnings, ruleFailures }) => ({ rows, warnings, ruleFailures })),
      ],
    });
  }

  private async finish({ target, columns, files, setAside, tallies }: State): Promise<Round<State, Unit>> {
    const { engine } = this.context;
    const base = await baseFor(engine, this.model.name, target);
    if (base !== 'done') {
      const progress = { ...target.progress, ...(await commitSetAside(engine.lake, this.model.name, setAside)) };
      const before = base?.files ?? [];
      const change = { columns, add: withoutFiles(files, before), remove: withoutFiles(before, files) };
      await publish(engine, this.model, { ...target, progress }, change);
    }
    return { result: tallies.length > 0 ? published(tallies) : { ...published([]), outcome: 'unchanged' } };
  }
}
