import { rm } from 'node:fs/promises';
import { PermanentError, RefusedFileError } from '../base/errors.js';
import { BRONZE_PARTITION, PROVENANCE_COLUMNS } from '../catalog/sources/bronze.js';
import type { Source } from '../catalog/sources/source.js';
import { partitionFolder } from '../lake/delta/partitions.js';
import type { DataFile, LocalDataFile } from '../lake/delta/types.js';
import { storeDataFiles, writeLocalDataFiles } from '../lake/delta/write-files.js';
import type { Session } from '../lake/sql/session.js';
import { emptyRelationSql, identifier, literal, pathList, readParquet, type Column } from '../lake/sql/text.js';
import { readingOf } from './conventions.js';
import type { FileLoad } from './file-load.js';
import { fileDate } from './file-names.js';
import { gatherFindings } from './findings.js';
import { mappedRows, type SplitRows } from './mapped-rows.js';
import { defineReaders } from './mapping/expression.js';
import type { Piece } from './formats/format.js';
import { ROW_COLUMNS, type RowBuffer } from './row-buffer.js';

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

const STORED_PROVENANCE = PROVENANCE_COLUMNS.filter(({ name }) => name !== BRONZE_PARTITION);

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
          ${load.rows} + row_number() over () as _source_row, ${load.arrived.arrival} as _arrival, ${query.short?.malformed ?? 'null::varchar'} as _malformed, ${query.short?.raw ?? 'null::varchar'} as _raw,
          ${load.layout.statedSql(query)} as _stated
        from (${query.sql})`;
      const locals = await this.write([load], { sql: rows, columns: [...values.keys(), ...ROW_COLUMNS], isBulk: true });
      if ((await query.wasReadWhole?.()) === false) {
        for (const { localPath } of locals) await rm(localPath);
        return undefined;
      }
      load.layout.noteFigures(query);
      for (const { file } of locals) {
        load.written = load.rows += file.rows;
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
    const locals = await this.write(loads, { sql: await buffer.toSql(path), columns: buffer.columns });
    for (const load of loads) load.written = load.rows;
    await rm(path);
    return locals;
  }

  /** The loads must share their mapping, and all that its expressions depend on. */
  private async write(loads: readonly FileLoad[], split: SplitRows): Promise<LocalDataFile[]> {
    const [first] = loads;
    if (!first) return [];
    const { mapping, readers, rules, settings } = first;
    if (mapping.allExpressions.length > 0)
      await defineReaders(this.session, {
        ...readers,
        timeZone: rules.timeZone,
        limits: settings.limits,
        arrivedAt: this.arrivalOf(first),
      });
    const rows = mappedRows(split, mapping, rules.timeZone);
    const unknown = loads.flatMap((load) => [...load.layout.unknown.keys()]);
    const isConstant = (name: string): boolean => loads.some(({ layout }) => name in layout.constants);
    // A column of nulls takes nearly as long to write as any other, and readers fill in one that is missing.
    const present = this.target.source.columns
      .map(({ name }) => name)
      .filter((name) => rows.columns.includes(name) || isConstant(name) || rules.values[name]);
    const names = [...new Set([...present, ...unknown])];
    const textOf = (name: string): string => {
      if (rows.columns.includes(name)) return identifier(name);
      return isConstant(name)
        ? `if(_malformed is null, ${perFile(loads, ({ layout }) => layout.constants[name] || null)}, null)`
        : 'null';
    };
    const firstRow = `${perFile(loads, ({ written }) => String(written + 1))}::bigint`;
    const provenance: Record<string, string> = {
      _source_file: perFile(loads, ({ arrived }) => arrived.file.name),
      _file_date: perFile(loads, (load) => fileDate(load.arrived.file.name, this.arrivalOf(load))),
      _ingested_at: perFile(loads, (load) => this.arrivalOf(load)),
      _reading: perFile(loads, ({ reading }) => reading),
      _mode: perFile(loads, ({ arrived }) => arrived.recognition.mode),
      _headers: `if(_source_row = ${firstRow}, ${perFile(loads, ({ layout }) => JSON.stringify(layout.headers()))}, null)`,
      _left_out: '_left_out',
    };
    const columns = [...names.map((name) => ({ name, type: 'VARCHAR' })), ...STORED_PROVENANCE];
    const values = columns.map(
      ({ name, type }) => `(${provenance[name] ?? textOf(name)})::${type} as ${identifier(name)}`,
    );
    return this.copy(`select ${values.join(', ')} from (${rows.sql})`, columns);
  }

  /** All rows have one partition, so DuckDB is spared sorting them into folders. */
  private async copy(sql: string, columns?: Column[]): Promise<LocalDataFile[]> {
    const { source, root, ingestedAt } = this.target;
    const partition = { [BRONZE_PARTITION]: new Date(ingestedAt).toISOString().slice(0, 10) };
    const { files, columns: written } = await writeLocalDataFiles(this.session, {
      root,
      sql,
      columns,
      partitionBy: [],
    });
    const folder = partitionFolder([BRONZE_PARTITION], partition);
    const absent = source.columns.filter(({ name }) => !written.some((column) => column.name === name));
    return files.map(({ localPath, file }) => {
      const nulls = { ...file.nulls, ...Object.fromEntries(absent.map(({ name }) => [name, file.rows])) };
      return { localPath, file: { ...file, nulls, partition, path: folder + file.path } };
    });
  }

  /**
   * Adds the rows' evidence to their files, and stores them under the conventions that follow from it. `judge` is asked
   * of each file then, and the rows of one that it does not keep are left out.
   */
  async store(
    loads: readonly FileLoad[],
    locals: readonly LocalDataFile[],
    judge: (load: FileLoad) => boolean,
  ): Promise<DataFile[]> {
    const firstArrival = loads.map((load) => this.arrivalOf(load)).sort()[0] ?? this.target.ingestedAt;
    for (const local of locals) await gatherFindings(this.session, loads, local, firstArrival);
    const kept = loads.filter(judge).map(({ arrived }) => arrived.arrival);
    let stale = kept.length < loads.length;
    for (const load of loads) {
      const reading = readingOf(load.settle().conventions);
      stale ||= load.reading !== reading;
      load.reading = reading;
    }
    if (!stale) return this.storeAsWritten(locals);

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

  /** The rows of files that this writer stored, with their own columns and all of the source's. */
  async scan(files: readonly DataFile[]): Promise<string> {
    const paths = await this.session.localFiles(files.map(({ path }) => `${this.target.root}/${path}`));
    const contract = emptyRelationSql(this.target.source.columns.map(({ name }) => ({ name, type: 'VARCHAR' })));
    return `from read_parquet(${pathList(paths)}, hive_partitioning = false, union_by_name = true) union all by name ${contract}`;
  }

  /** Stores the rows of a query in the place of a file. */
  async rewrite(file: DataFile, sql: string): Promise<DataFile[]> {
    const files = await this.storeAsWritten(await this.copy(sql));
    await this.discard([file]);
    return files;
  }

  /** Nothing refers to these files yet. */
  async discard(files: readonly DataFile[]): Promise<void> {
    for (const { path } of files) await this.session.storage.delete(`${this.target.root}/${path}`);
  }
}
