import { groupBy, sum } from '../../base/batches.js';
import { counted } from '../../base/words.js';
import type { Engine } from '../../catalog/engine.js';
import { DAY_MS } from '../../lake/delta/checkpoint.js';
import type { DataFile, FileSet, TableChange } from '../../lake/delta/types.js';
import { tableRoot } from '../../lake/lake.js';
import type { BronzeRows } from '../../reading/input/types.js';
import { ErasedKeys } from '../../steps/erased-keys.js';
import { withoutFiles } from '../../steps/file-batches.js';
import { STAGING, stagingFolder } from '../../steps/staging.js';
import type { Run } from '../../steps/step.js';
import { rowsByFeed } from '../erasure/erased-rows.js';
import { findErasedRows, type FoundRow } from '../erasure/find-rows.js';
import { Sieve, type Feed, type Sifted } from '../erasure/sift.js';
import { holdsKey } from '../erasure/stray-files.js';
import type { Identified } from '../landing/arrival.js';
import { originalPath } from '../landing/originals.js';
import type { Decisions, Load, LoadJob } from './decisions.js';
import { REFUSED_AND_ERASED, erasedEntry, isChanged, needsReading, withoutErased } from './erasing.js';
import { FORCE_HINT, entriesByChecksum, remnantsOf, type LogEntry } from './file-log.js';
import { inputOf, settingsFor } from './identify.js';
import type { Cleanup, Intent } from './intent.js';
import { blankChange } from './withdrawal.js';

/** Checkpoints forget the files that left a table longer ago, so older ones cannot be told from strays. */
const STRAY_DAYS = 6;

function changeOf(engine: Engine, source: string, loads: readonly Load[]): TableChange & FileSet {
  const blank = blankChange(engine, source, undefined);
  const own = loads.filter((load) => load.source === source).map(({ rows }) => rows);
  const columns = [
    ...new Map([...blank.columns, ...own.flatMap((rows) => rows.columns)].map((each) => [each.name, each])).values(),
  ];
  const files = own.flatMap((rows) => rows.files);
  return { ...blank, root: tableRoot(`bronze.${source}`), columns, add: files, files };
}

function feedsOf(engine: Engine, { source, jobs, rows }: Load): { checksum: string; feed: Feed }[] {
  return jobs.flatMap(({ file, recognition }, i) => {
    const outcome = rows.outcomes[i];
    if (outcome?.status !== 'loaded') return [];
    const read = { recognition, settings: settingsFor(engine, file), rowCount: outcome.rows };
    return {
      checksum: file.checksum,
      feed: { source, arrival: file.arrival, ...read, input: (session) => inputOf(session, file) },
    };
  });
}

/** Keeps erased keys out of one intake: their rows never reach a commit, and the files that hold them are not kept. */
export class Screening {
  private readonly sifted: Sifted[] = [];
  private readonly checksums = new Set<string>();
  private readonly spent: string[] = [];

  private constructor(
    private readonly engine: Engine,
    private readonly run: Run,
    private readonly erased: ErasedKeys,
  ) {}

  /** Undefined in a lake where nothing was ever erased. */
  static async of(engine: Engine, run: Run): Promise<Screening | undefined> {
    const erased = await ErasedKeys.read(engine);
    return erased.keys.length > 0 ? new Screening(engine, run, erased) : undefined;
  }

  /** The loads without their erased rows. */
  async screen(loads: readonly Load[], read: (jobs: LoadJob[]) => Promise<BronzeRows>): Promise<Load[]> {
    const { engine, erased, sifted } = this;
    const bronzeOf = (source: string): Promise<FileSet> => Promise.resolve(changeOf(engine, source, loads));
    let found: FoundRow[] = [];
    for (const source of new Set(loads.map((load) => load.source)))
      found = found.concat(await findErasedRows(engine, erased, source, await bronzeOf(source)));
    this.spent.push(...found.flatMap(({ bodyPath }) => bodyPath ?? []));

    const sieve = new Sieve(engine, erased.search(), true);
    const all = found.length > 0 ? loads.flatMap((load) => feedsOf(engine, load)) : [];
    for (const [checksum, alike] of groupBy(all, (each) => each.checksum)) {
      const own = await rowsByFeed(
        engine,
        alike.map(({ feed }) => feed),
        found,
        bronzeOf,
      );
      if (!own.some(isChanged)) continue;
      await sieve.sift(own);
      sifted.push(...own);
      this.checksums.add(checksum);
    }
    const screened: Load[] = [];
    for (const load of loads) screened.push({ ...load, rows: { ...load.rows, files: await this.filesOf(load, read) } });
    return screened;
  }

  private async filesOf(load: Load, read: (jobs: LoadJob[]) => Promise<BronzeRows>): Promise<DataFile[]> {
    const { source, jobs, rows } = load;
    const siftedOf = ({ file }: LoadJob): Sifted | undefined =>
      this.sifted.find(({ feed }) => feed.source === source && feed.arrival === file.arrival);
    const own = jobs.flatMap((job) => siftedOf(job) ?? []);
    if (!own.some(isChanged)) return rows.files;
    let change = changeOf(this.engine, source, [load]);
    if (own.some(needsReading)) {
      const fromRemnants = jobs.map((job): LoadJob => {
        const paths = siftedOf(job)?.remnants?.map(({ path }) => path) ?? [];
        const more = job.recognition.more?.map((table, i) => ({ ...table, remnant: paths[i + 1] ?? table.remnant }));
        return { ...job, recognition: { ...job.recognition, remnant: paths[0] ?? job.recognition.remnant, more } };
      });
      const again = await read(fromRemnants);
      if (again.outcomes.every(({ status }, i) => status === rows.outcomes[i]?.status))
        change = changeOf(this.engine, source, [{ ...load, rows: again }]);
    }
    const { add } = await withoutErased(this.engine, source, change, change.files, own);
    this.spent.push(...withoutFiles(rows.files, add).map(({ path }) => `${change.root}/${path}`));
    return add;
  }

  /** Marks the log's entries and tells of them. Returns what has to be deleted once the intake is committed. */
  async settle(
    files: readonly Identified[],
    decisions: Decisions,
    bronze: Intent['bronze'],
  ): Promise<Cleanup['delete']> {
    const { engine, checksums, sifted } = this;
    const logged = await entriesByChecksum(engine, files);
    const isErased = (entries: readonly LogEntry[] = []): boolean =>
      entries.some((entry) => entry.erased_count !== null);
    for (const [checksum, entries] of logged) if (checksum && isErased(entries)) checksums.add(checksum);
    await this.screenRefused(decisions);

    const replaced = decisions.entries.filter((entry) =>
      sifted.some(({ feed }) => feed.arrival === entry.arrival && feed.source === entry.source),
    );
    this.spent.push(...replaced.flatMap(remnantsOf).map(({ path }) => path));
    // The same bytes may have come before, under settings that showed no erased key in them.
    const earlier = [...checksums]
      .flatMap((checksum) => logged.get(checksum) ?? [])
      .filter(
        (entry) => entry.erased_count === null && !decisions.entries.some(({ arrival }) => arrival === entry.arrival),
      );
    decisions.entries = [...decisions.entries, ...earlier].map((entry) =>
      checksums.has(entry.checksum ?? '') ? erasedEntry(entry, sifted) : entry,
    );
    for (const { name, arrival } of files) {
      const rows = sum(sifted.filter(({ feed }) => feed.arrival === arrival).map((each) => each.rows.size));
      if (rows > 0)
        decisions.warnings.push(
          `${name}: ${counted(rows, 'row')} of an erased key left out. The lake keeps no copy of the file.`,
        );
    }
    const going = files.filter(({ checksum }) => checksums.has(checksum ?? ''));
    const paths = [...this.spent, ...[...checksums].map(originalPath), ...(await this.strays(bronze))];
    return [
      ...paths.map((path) => ({ path })),
      ...going.flatMap(({ raw }) => (raw ? { path: raw.path, etag: raw.etag } : [])),
    ];
  }

  private async screenRefused(decisions: Decisions): Promise<void> {
    for (const entry of decisions.entries.filter(({ status }) => status === 'REFUSED')) {
      const { checksum, source, message, file_name: name } = entry;
      const isRead = decisions.entries.some((other) => other.checksum === checksum && other.status === 'LOADED');
      if (!checksum || (isRead && !this.checksums.has(checksum))) continue;
      if (
        !this.checksums.has(checksum) &&
        !(await holdsKey(this.engine, this.erased.search(source), originalPath(checksum)))
      )
        continue;
      this.checksums.add(checksum);
      const advice = message?.endsWith(FORCE_HINT)
        ? 'If it is right, run the file again with --force.'
        : `"freightlake inspect ${name}" shows it.`;
      entry.message = message?.endsWith(FORCE_HINT)
        ? message.replace(FORCE_HINT, advice)
        : `${REFUSED_AND_ERASED} ${advice}`;
      for (const report of decisions.reports)
        if (report.name === name && report.message === message) report.message = entry.message;
    }
  }

  /** What an earlier attempt at these files left behind when it was killed. */
  private async strays(bronze: Intent['bronze']): Promise<string[]> {
    const { lake } = this.engine;
    if (this.sifted.length === 0) return [];
    const staged = (await lake.storage.list(STAGING)).filter(
      ({ path }) => !path.startsWith(`${stagingFolder(this.run)}/`),
    );
    const strays = staged.map(({ path }) => path);
    for (const source of new Set(this.sifted.map(({ feed }) => feed.source))) {
      const table = lake.table(`bronze.${source}`);
      const state = await table.state();
      const added = new Set(bronze[source]?.add.map(({ path }) => path));
      for (const { path, modifiedAt } of await lake.storage.list(table.root)) {
        const name = path.slice(table.root.length + 1);
        const isKnown =
          name.startsWith('_') || added.has(name) || state?.files.has(name) || state?.tombstones.has(name);
        if (!isKnown && modifiedAt > Date.now() - STRAY_DAYS * DAY_MS) strays.push(path);
      }
    }
    return strays;
  }
}
