import { shortHash, type FileRules, type ReadingSettings } from '../catalog/settings/reading.js';
import type { TableReading } from './choose-table.js';
import { readingOf, settle, type Settlement } from './conventions.js';
import type { Finding } from './evidence.js';
import { csvPieces } from './formats/csv.js';
import type { Piece, ReadContext } from './formats/format.js';
import { jsonPieces } from './formats/json.js';
import { parquetPieces } from './formats/parquet.js';
import { remnantPieces } from './formats/remnant.js';
import { plainName } from './headers.js';
import { readInputsOf, type ReadInput } from './input-evidence.js';
import { checkLimit } from './input/limits.js';
import type { InputFile } from './input/types.js';
import { Layout } from './layout.js';
import { givesNumber, type Readers } from './mapping/expression.js';
import type { Recognition } from './recognise.js';
import type { SourceMapping } from './source-mapping.js';

export interface ArrivedFile {
  file: InputFile;
  recognition: Recognition;
  /** Differs for each file of a call. */
  arrival: number;
  /** When it first came, if it is read again. Its dates are judged as of then. */
  arrivedAt?: string;
  /** Of the reading that bronze holds, if it is read again. */
  earlierSignature?: string | null;
}

/** One table of a file, and what an earlier attempt at it has taught. */
export interface TableJob {
  arrived: ArrivedFile;
  table: TableReading;
  mapping: SourceMapping;
  /** In the file's earlier tables. */
  rowsBefore: number;
  readers?: Readers;
  attempts: number;
}

/** What is known of one table of a file while it is read. */
export class FileLoad {
  readonly arrived: ArrivedFile;
  readonly mapping: SourceMapping;
  readonly rules: FileRules;
  readonly layout: Layout;
  readonly readInputs: ReadInput[];
  readonly readers: Readers;
  readonly findings: Finding[] = [];
  /** The unknown columns that bronze got. One with neither a name nor a value is left out. */
  readonly keptUnknown = new Set<string>();
  /** The number of the last row read, and of the last one written. */
  rows: number;
  written: number;
  refusal: string | undefined;
  /** The `_reading` that rows are written with, until the evidence says otherwise. */
  reading: string | null;

  /** `settled` is a first reading, whose last pieces overturned the conventions of its first. */
  constructor(
    readonly job: TableJob,
    readonly settings: ReadingSettings,
    private readonly settled?: FileLoad,
  ) {
    const { arrived, table, mapping } = job;
    [this.arrived, this.mapping, this.rows, this.written] = [arrived, mapping, job.rowsBefore, job.rowsBefore];
    this.rules = { ...mapping.rules, timeZone: table.stated?.timeZone ?? mapping.rules.timeZone };
    this.layout = new Layout(mapping, table.stated, settings.limits, table.form.format === 'json');
    this.readInputs = readInputsOf(mapping);
    // Dates in cells either show their order or get the file refused, so for them a first guess does no harm.
    const guess = mapping.allExpressions.some(({ buildsDates }) => buildsDates) ? undefined : 'DMY';
    this.readers = job.readers ?? {
      dateOrder: this.rules.dateOrder ?? guess,
      usesComma: this.rules.decimalMark === ',',
    };
    this.reading = settled?.reading ?? null;
  }

  async *pieces({ session, size }: Pick<ReadContext, 'session' | 'size'>): AsyncGenerator<Piece> {
    const {
      mapping,
      rules,
      arrived: { file },
    } = this;
    const { form, remnant } = this.job.table;
    const { limits } = this.settings;
    const names = (header: string): boolean => mapping.names(header);
    const context = {
      session,
      size,
      file,
      limits,
      names,
      timeZone: rules.timeZone,
      isFiltered: mapping.where !== undefined,
    };
    checkLimit(limits, 'maxFileBytes', file.size);
    // A header counts even where no row follows it.
    for (const { header } of form.format === 'csv' ? [form] : form.format === 'xlsx' ? form.sheets : [])
      this.layout.planFor(header);
    if (!this.settled) this.reading = readingOf(this.settle().conventions);
    if (remnant) yield* remnantPieces(await session.storage.openStream(remnant), () => this.rows++);
    else if (form.format === 'csv') yield* csvPieces(context, form);
    else if (form.format === 'json') yield* jsonPieces(context, form);
    else if (form.format === 'parquet') yield* parquetPieces(context);
    else yield* (await import('./formats/workbook.js')).workbookPieces(context, form);
  }

  private has(column: string): boolean {
    return this.layout.matched.has(column) || column in this.layout.constants || this.mapping.expressions.has(column);
  }

  settle(): Settlement {
    const { mapping, rules, findings, layout, readInputs, settings } = this;
    const { source, expressions } = mapping;
    const { form } = this.job.table;
    const figures = readInputs.filter(({ input }) => layout.figureColumns.has(input.slot)).map(({ name }) => name);
    const numbers = [...expressions].flatMap(([column, expression]) => (givesNumber(expression) ? [column] : []));
    const given = Object.entries(rules.columns).flatMap(([column]) =>
      column in layout.constants && !mapping.isStatedAbove(column) ? [column] : [],
    );
    const namesCurrency = source.columns.some(({ name }) => name === 'currency')
      ? this.has('currency')
      : [...layout.unknown.values()].some((header) => plainName(header) === 'currency');
    return settle({
      source,
      inputs: readInputs,
      rules,
      findings,
      figureColumns: new Set([...layout.figureColumns, ...figures]),
      ownFigures: new Set([...numbers, ...given.filter((column) => !layout.constants[column]?.includes(','))]),
      computed: [...expressions.keys()],
      units: layout.units.foreign,
      semicolons: form.format === 'csv' && form.delimiter === ';',
      limits: settings.limits,
      currency: namesCurrency ? undefined : { reporting: settings.currency },
    });
  }

  /** The conventions that the evidence asks of expressions, if they ran under others. */
  betterReaders(): Readers | undefined {
    if (this.mapping.allExpressions.length === 0) return undefined;
    const { conventions, inputsUseComma = this.readers.usesComma } = this.settle();
    const readsDates = this.mapping.allExpressions.some((expression) => expression.readsDates);
    const dateOrder = (readsDates && conventions.dateOrder) || this.readers.dateOrder;
    const isSame = dateOrder === this.readers.dateOrder && inputsUseComma === this.readers.usesComma;
    return isSame ? undefined : { dateOrder, usesComma: inputsUseComma };
  }

  /** The columns for which the mapping names something that the file has not. */
  lacking(): string[] {
    const isKnown = this.job.table.form.format !== 'json' || this.rows > this.job.rowsBefore;
    return isKnown ? this.mapping.lacking((column) => this.has(column)) : [];
  }

  /** Why the table cannot be loaded, once all of it has been seen. */
  doubt(): string | undefined {
    const { earlierSignature } = this.arrived;
    const lackedBefore = earlierSignature?.split(',');
    const [lost] = this.lacking().filter((column) => lackedBefore && !lackedBefore.includes(column));
    if (lost === undefined) return this.settle().doubt;
    const orNull = this.mapping.isStatedAbove(lost) ? '' : ' If such files never had it, end the list with null.';
    return `It lacks ${this.mapping.matcher.describe(lost)}.${this.mapping.listAdvice(lost)}${orNull}`;
  }

  /** The unknown columns by bronze name, with their headers as written. */
  unknownColumns(): [string, string][] {
    return [...this.layout.unknown].filter(([name, header]) => header.trim() !== '' || this.keptUnknown.has(name));
  }

  warnings(): string[] {
    const { rules, mapping, layout, job, arrived } = this;
    const { name } = arrived.file;
    const lacks = this.lacking().map(
      (column) =>
        `${name} lacks ${mapping.matcher.describe(column)}, so that was not read.${mapping.listAdvice(column)}`,
    );
    const hasNoZone =
      rules.zonePattern && !job.table.stated?.timeZone && this.findings.some(({ kind }) => kind === 'zoneless');
    const zone = hasNoZone
      ? [`${name} states no time zone, so its times were read in ${rules.timeZone ?? 'UTC'}.`]
      : [];
    return [...layout.units.notices, ...lacks, ...zone];
  }

  /** All that decides its rows and their typed values. A part that is not in use is absent, as it was in the first release. */
  signature(): string {
    const { rules, mapping, layout, job, readers } = this;
    const { sheet, headerRow, records, delimiter, encoding, padRows } = rules;
    const hasExpressions = mapping.allExpressions.length > 0;
    const isPlaced = [sheet, headerRow, records, delimiter, encoding, padRows].some((each) => each !== undefined);
    return shortHash({
      source: mapping.source.name,
      rows: this.rows,
      matched: Object.fromEntries([...layout.matched].map(([column, headers]) => [column, [...headers].sort()])),
      reading: this.reading,
      mode: this.arrived.recognition.mode,
      form: isPlaced ? job.table.form : undefined,
      positions: mapping.positions(),
      constants: Object.keys(layout.constants).length > 0 ? layout.constants : undefined,
      expressions: hasExpressions
        ? [Object.fromEntries(mapping.expressions), mapping.where, readers, this.settings.limits]
        : undefined,
      zone: hasExpressions || job.table.form.format === 'parquet' ? rules.timeZone : undefined,
      combine: rules.combine,
    });
  }
}
