import { RefusedFileError } from '../base/errors.js';
import type { Mode } from '../catalog/settings/reading.js';
import type { Source } from '../catalog/sources/source.js';
import type { Session } from '../lake/sql/session.js';
import { UnrecognisedFileError, type RecognitionContext } from './choose-source.js';
import type { Form, HeaderLine, OpenedFile } from './formats/format.js';
import { quoteAll } from './headers.js';
import { byTable, type Numbered } from './mapping/applicable.js';
import { statedValues, type StatedValues } from './mapping/stated-values.js';
import { SourceMapping, missingColumns } from './source-mapping.js';

/** One table of a file, or several sheets that are read alike. */
export interface TableReading {
  form: Form;
  /** As `mappingsAt` numbers them. */
  mappings?: number[];
  stated?: StatedValues;
  /** Where its records lie in the lake, if the file's original was deleted in an erasure. */
  remnant?: string;
}

export interface ChosenTable extends TableReading {
  header: string[];
  mode?: Mode;
  /** Equal for sheets that can be read as one. */
  likeness: string;
}

export interface ChosenTables {
  tables: ChosenTable[];
  /** Sheets that were looked at, and do not fit. */
  skippedSheets: string[];
  /** Why a mapping found no table at all. */
  absences: string[];
}

interface Fit {
  line: HeaderLine;
  /** Headers that fill a column or that an expression names. */
  found: number;
  missing: string[];
  missingInputs: string[];
  lacking: string[];
}

const isComplete = (fit: Fit): boolean => fit.missing.length + fit.missingInputs.length === 0;

function merit(fit: Fit): number[] {
  const words = fit.line.header.filter((name) => /\p{L}/u.test(name)).length;
  return isComplete(fit) ? [1, -fit.lacking.length, fit.found, 0] : [0, 0, fit.found, words];
}

function isBetter(fit: Fit, than: Fit): boolean {
  const other = merit(than);
  return (
    (merit(fit)
      .map((score, i) => score - (other[i] ?? 0))
      .find((lead) => lead !== 0) ?? 0) > 0
  );
}

/** Finds a file's header, and so its rows, by what a mapping names. */
class HeaderSearch {
  constructor(
    private readonly mapping: SourceMapping,
    private readonly mode: Mode | undefined,
  ) {}

  fitOf(line: HeaderLine): Fit {
    const { source, matcher, inputs } = this.mapping;
    const matches = matcher.match(line.header);
    const has = (column: string): boolean => matches.has(column) || this.mapping.gives(column);
    const missingInputs = inputs.flatMap(({ pattern }) =>
      pattern.findIn(line.header).length > 0 ? [] : [pattern.written],
    );
    return {
      line,
      found: matches.size + inputs.length - missingInputs.length,
      missing: missingColumns(source, has, this.mode, true),
      missingInputs,
      lacking: this.mapping.lacking(has),
    };
  }

  /** The first line with all that the mapping names. One word alone may be a title, so then a fuller line wins. */
  best(lines: Iterable<HeaderLine>): Fit | undefined {
    let best: Fit | undefined;
    for (const line of lines) {
      const fit = this.fitOf(line);
      if (isComplete(fit) && fit.lacking.length === 0 && fit.found > 1) return fit;
      if (!best || isBetter(fit, best)) best = fit;
    }
    return best;
  }

  refusal({ line, missing, missingInputs }: Fit): UnrecognisedFileError {
    const { source, matcher } = this.mapping;
    const lacks = [
      ...missing.map((column) => matcher.describe(column)),
      ...missingInputs.map((header) => `the header ${quoteAll([header])}, which an expression names`),
    ];
    const found = line.header.length > 0 ? `It has ${quoteAll(line.header)}.` : 'It has no readable record.';
    const list = missing.map((column) => this.mapping.listAdvice(column)).find(Boolean) ?? '';
    return new UnrecognisedFileError(
      `The file is meant for ${source.name} (by its mapping), but lacks ${lacks.join(', ')}. ${found}${list} ` +
        '"freightlake inspect FILE" shows how it is read, and drafts a mapping.',
      { header: line.header, form: line.form() },
      source,
    );
  }
}

/** The tables that the mappings of one source read in a file. Throws where there is one, but none fits. */
export async function chooseTables(
  session: Session,
  opened: OpenedFile,
  source: Source,
  applying: readonly Numbered[],
  { fileName, settings, hints }: RecognitionContext & { fileName: string },
): Promise<ChosenTables> {
  const chosen = new Map<string, ChosenTable>();
  const skipped = new Set<string>();
  const absences: string[] = [];
  for (const group of byTable(applying, opened.tablesBy)) {
    const mappings = group.map(({ number }) => number);
    const mapping = await SourceMapping.of(session, source, settings, mappings);
    const { rules, matcher, namesPaths } = mapping;
    const mode = hints.mode ?? rules.mode;
    const search = new HeaderSearch(mapping, mode);
    const tables = await opened.tables({ ...rules, namesPaths, names: (header) => mapping.names(header) }, (line) => {
      const fit = search.fitOf(line);
      return isComplete(fit) && (fit.lacking.length === 0 || !namesPaths || rules.records !== undefined);
    });
    if (typeof tables === 'string') {
      absences.push(tables);
      continue;
    }

    const misses: Fit[] = [];
    for (const { name, lines } of tables) {
      const fit = search.best(lines);
      if (!fit) throw new RefusedFileError("The file has no header where the mapping's headerRow says.");
      const stated = isComplete(fit) ? statedValues(rules, fileName, fit.line.preamble) : undefined;
      const isFound = (column: string): boolean =>
        !mapping.isStatedAbove(column) || stated?.values?.[column] !== undefined;
      if (isComplete(fit))
        fit.missing = missingColumns(source, (column) => column !== 'is_deleted' && isFound(column), mode, true);
      if (!isComplete(fit)) {
        misses.push(fit);
        skipped.add(name);
        continue;
      }
      const { header } = fit.line;
      const matches = matcher.match(header);
      const measured = source.columns.map(
        (column) => column.unit && header[matches.get(column.name)?.[0]?.position ?? -1],
      );
      const likeness = JSON.stringify([mappings, stated, measured]);
      chosen.set(name, {
        form: fit.line.form(),
        header,
        mappings,
        stated,
        mode: mode === 'merge' ? undefined : mode,
        likeness,
      });
    }
    const [first, ...others] = misses;
    if (first && misses.length === tables.length)
      throw search.refusal(others.reduce((best, fit) => (isBetter(fit, best) ? fit : best), first));
  }
  return { tables: [...chosen.values()], skippedSheets: [...skipped].filter((name) => !chosen.has(name)), absences };
}
