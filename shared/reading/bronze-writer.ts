import { rm } from 'node:fs/promises';
import { PermanentError, RefusedFileError } from '../base/errors.js';
import { BRONZE_PARTITION, PROVENANCE_COLUMNS } from '../catalog/sources/bronze.js';
import type { Source } from '../catalog/sources/source.js';
import { partitionFolder } from '../lake/delta/partitions.js';
import type { DataFile } from '../lake/delta/types.js';
import { storeDataFiles, writeLocalDataFiles, type LocalDataFile } from '../lake/delta/write-files.js';
import type { Session } from '../lake/sql/session.js';
import { identifier, literal, readParquet, type Column } from '../lake/sql/text.js';
import { readingOf } from './conventions.js';
import { gatherEvidence } from './evidence.js';
import type { FileLoad } from './file-load.js';
import { fileDate } from './file-names.js';
import type { Piece } from './formats/format.js';
import type { RowBuffer } from './row-buffer.js';

export interface BronzeTarget {
  source: Source;
  root: string;
  ingestedAt: string;
}

/** SQL for a value that depends on the row's file. */
function perFile(loads: readonly FileLoad[], valueOf: (load: FileLoad) => string | null | undefined): string {
  const values = loads.map((load) => valueOf(load) ?? null);
  if (values.every((value) => value === values[0])) return `${literal(values[0])}::varchar`;
  const arrivals = loads.map(({ arrived }) => arrived.arrival);
  return `[${values.map(literal).join(', ')}][list_position([${arrivals.join(', ')}]::bigint[], _arrival)]`;
}

const scan = ({ localPath }: LocalDataFile): string => `from ${readParquet([localPath])}`;

/**
 * Turns rows into stored bronze files. Rows go straight to Parquet under the conventions known so far, and the
 * evidence is gathered from there; only a file that proves them wrong is written twice.
 */
export class BronzeWriter {
  constructor(
    private readonly session: Session,
    private readonly target: BronzeTarget,
  ) {}

  private arrivalOf({ arrived }: FileLoad): string {
    return arrived.arrivedAt ?? this.target.ingestedAt;
  }

  /** Undefined where DuckDB cannot be trusted with the piece. */
  async writeBulk(load: FileLoad, piece: Piece): Promise<LocalDataFile[] | undefined> {
    const path = this.session.scratchPath('.txt');
    try {
      const query = await piece.bulk?.(path);
      const values = query && load.layout.selectList(query);
      if (!query || !values) return undefined;
      const rows = `select ${[...values].map(([name, value]) => `${value} as ${identifier(name)}`).join(', ')},
          ${load.rows} + row_number() over () as _source_row, ${load.arrived.arrival} as _arrival, null as _malformed, null as _raw,
          ${load.layout.statedSql(query)} as _stated
        from (${query.sql})`;
      const locals = await this.write([load], [...values.keys()], rows);
      if ((await query.wasReadWhole?.()) === false) {
        for (const { localPath } of locals) await rm(localPath);
        return undefined;
      }
      load.layout.noteFigures(query);
      for (const { file } of locals) {
        load.rows += file.rows;
        for (const name of load.layout.unknown.keys())
          if (values.has(name) && file.nulls[name] !== file.rows) load.keptUnknown.add(name);
      }
      return locals;
    } catch (error) {
      if (error instanceof PermanentError && !(error instanceof RefusedFileError)) return undefined;
      throw error;
    } finally {
      await rm(path, { force: true });
    }
  }

  async writeBuffer(loads: readonly FileLoad[], buffer: RowBuffer): Promise<LocalDataFile[]> {
    if (buffer.rows === 0) return [];
    const path = this.session.scratchPath('.csv');
    const locals = await this.write(loads, buffer.columns, await buffer.toSql(path));
    await rm(path);
    return locals;
  }

  private async write(loads: readonly FileLoad[], present: readonly string[], rows: string): Promise<LocalDataFile[]> {
    const { source } = this.target;
    const unknown = loads.flatMap((load) => [...load.layout.unknown.keys()]);
    const names = new Set([...source.columns.map(({ name }) => name), ...unknown]);
    const texts = [...names].map(
      (name) => `${present.includes(name) ? identifier(name) : 'null'}::varchar as ${identifier(name)}`,
    );
    return this.copy(
      `select ${texts.join(', ')},
        ${perFile(loads, ({ arrived }) => arrived.file.name)} as _source_file, _source_row::bigint as _source_row,
        _arrival::bigint as _arrival,
        ${perFile(loads, (load) => fileDate(load.arrived.file.name, this.arrivalOf(load)))}::date as _file_date,
        ${perFile(loads, (load) => this.arrivalOf(load))}::timestamptz as _ingested_at, ${perFile(loads, ({ reading }) => reading)} as _reading,
        _malformed::varchar as _malformed, _raw::varchar as _raw, _stated::varchar as _stated, null::varchar as _left_out,
        ${perFile(loads, ({ arrived }) => arrived.recognition.mode)} as _mode
      from (${rows})`,
      [
        ...[...names].map((name) => ({ name, type: 'VARCHAR' })),
        ...PROVENANCE_COLUMNS.filter(({ name }) => name !== BRONZE_PARTITION),
      ],
    );
  }

  /** All rows have one partition, so DuckDB is spared sorting them into folders. */
  private async copy(sql: string, columns?: Column[]): Promise<LocalDataFile[]> {
    const { root, ingestedAt } = this.target;
    const partition = { [BRONZE_PARTITION]: new Date(ingestedAt).toISOString().slice(0, 10) };
    const { files } = await writeLocalDataFiles(this.session, { root, sql, columns, partitionBy: [] });
    const folder = partitionFolder([BRONZE_PARTITION], partition);
    return files.map(({ localPath, file }) => ({ localPath, file: { ...file, partition, path: folder + file.path } }));
  }

  /**
   * Adds the rows' evidence to their files, and stores them under the conventions that follow from it. The files must
   * share their value mappings. Where they are `whole`, one that stays in doubt is refused and its rows left out.
   */
  async store(loads: readonly FileLoad[], locals: readonly LocalDataFile[], whole: boolean): Promise<DataFile[]> {
    const { source } = this.target;
    const byArrival = new Map(loads.map((load) => [load.arrived.arrival, load]));
    const wanted = {
      source,
      values: loads[0]?.rules.values ?? {},
      wantsZone: loads.some(({ rules }) => rules.timeZone),
      limits: loads[0]?.settings.limits ?? {},
      firstArrival: loads.map((load) => this.arrivalOf(load)).sort()[0] ?? this.target.ingestedAt,
    };
    for (const local of locals) {
      for (const finding of await gatherEvidence(this.session, scan(local), wanted))
        byArrival.get(finding.arrival)?.findings.push(finding);
    }

    let stale = false;
    for (const load of loads) {
      const { conventions, doubt } = load.settle();
      if (whole) load.refusal = doubt;
      stale ||= load.refusal !== undefined || load.reading !== readingOf(conventions);
      load.reading = readingOf(conventions);
    }
    if (!stale) return this.storeAsWritten(locals);

    const kept = loads.filter(({ refusal }) => refusal === undefined).map(({ arrived }) => arrived.arrival);
    const rewritten: LocalDataFile[] = [];
    for (const local of locals) {
      const sql = `select * replace (${perFile(loads, ({ reading }) => reading)} as _reading) ${scan(local)}
        where list_contains([${kept.join(', ')}]::bigint[], _arrival)`;
      rewritten.push(...(await this.copy(sql)));
      await rm(local.localPath);
    }
    return this.storeAsWritten(rewritten);
  }

  storeAsWritten(locals: readonly LocalDataFile[]): Promise<DataFile[]> {
    return storeDataFiles(this.session, this.target.root, locals);
  }

  /** Nothing refers to these files yet. */
  async discard(files: readonly DataFile[]): Promise<void> {
    for (const { path } of files) await this.session.storage.delete(`${this.target.root}/${path}`);
  }
}
