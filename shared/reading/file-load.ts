import { rulesFor, shortHash, type FileRules, type ReadingSettings } from '../catalog/settings/reading.js';
import type { Source } from '../catalog/sources/source.js';
import { readingOf, settle, type Settlement } from './conventions.js';
import type { Finding } from './evidence.js';
import { csvPieces } from './formats/csv.js';
import type { Piece, ReadContext } from './formats/format.js';
import { jsonPieces } from './formats/json.js';
import { parquetPieces } from './formats/parquet.js';
import { HeaderMatcher } from './headers.js';
import { checkLimit } from './input/limits.js';
import type { InputFile, ReadOutcome } from './input/types.js';
import { Layout } from './layout.js';
import type { Recognition } from './recognise.js';

export interface ArrivedFile {
  file: InputFile;
  recognition: Recognition;
  /** Differs for each file of a call. */
  arrival: number;
  /** When it first came, if it is read again. Its dates are judged as of then. */
  arrivedAt?: string;
}

/** What is known of one file while it is read. */
export class FileLoad {
  readonly rules: FileRules;
  readonly layout: Layout;
  readonly findings: Finding[] = [];
  /** The unknown columns that bronze got. One with neither a name nor a value is left out. */
  readonly keptUnknown = new Set<string>();
  rows = 0;
  refusal: string | undefined;
  /** The `_reading` that rows are written with, until the evidence says otherwise. */
  reading: string | null;

  constructor(
    readonly arrived: ArrivedFile,
    private readonly source: Source,
    readonly settings: ReadingSettings,
  ) {
    this.rules = rulesFor(arrived.file.name, source.name, settings);
    const matcher = HeaderMatcher.of(source, this.rules.columns);
    this.layout = new Layout(matcher, settings.limits, arrived.recognition.form.format === 'json');
    this.reading = readingOf(this.settle().conventions);
  }

  async *pieces({ session, size }: Pick<ReadContext, 'session' | 'size'>): AsyncGenerator<Piece> {
    const {
      file,
      recognition: { form },
    } = this.arrived;
    const context = { session, size, file, limits: this.settings.limits };
    checkLimit(context.limits, 'maxFileBytes', file.size);
    if (form.format === 'csv') {
      // A header counts even where no row follows it.
      this.layout.planFor(form.header);
      yield* csvPieces(context, form);
    } else if (form.format === 'json') yield* jsonPieces(context, form);
    else if (form.format === 'parquet') yield* parquetPieces(context);
    else yield* (await import('./formats/workbook.js')).workbookPieces(context, form);
  }

  settle(): Settlement {
    const { source, rules, findings, layout } = this;
    const { form } = this.arrived.recognition;
    const semicolons = form.format === 'csv' && form.delimiter === ';';
    return settle({
      source,
      rules,
      findings,
      figureColumns: layout.figureColumns,
      semicolons,
      limits: this.settings.limits,
    });
  }

  /** The unknown columns by bronze name, with their headers as written. */
  unknownColumns(): [string, string][] {
    return [...this.layout.unknown].filter(([name, header]) => header.trim() !== '' || this.keptUnknown.has(name));
  }

  outcome(): ReadOutcome {
    if (this.refusal !== undefined) return { status: 'refused', reason: this.refusal };
    const matched = Object.fromEntries(
      [...this.layout.matched].map(([column, headers]) => [column, [...headers].sort()]),
    );
    return {
      status: 'loaded',
      rows: this.rows,
      signature: shortHash({
        source: this.source.name,
        rows: this.rows,
        matched,
        reading: this.reading,
        mode: this.arrived.recognition.mode,
      }),
      unknownColumns: this.unknownColumns().map(([name, header]) => (header.trim() === '' ? name : header)),
      unreadable: this.settle().unreadable,
    };
  }
}
