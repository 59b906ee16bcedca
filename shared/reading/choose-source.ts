import { RefusedFileError, UsageError } from '../base/errors.js';
import type { Mode, ReadingSettings } from '../catalog/settings/reading.js';
import type { Source } from '../catalog/sources/source.js';
import type { Candidate } from './formats/format.js';
import { HeaderMatcher, plainName, quoteAll } from './headers.js';
import type { SourceHints } from './input/types.js';
import { missingColumns } from './source-mapping.js';

export type ChosenBy = 'flag' | 'mapping' | 'folder' | 'header' | 'name';

export interface RecognitionContext {
  sources: readonly Source[];
  settings: ReadingSettings;
  hints: SourceHints;
}

interface Fit {
  matcher: HeaderMatcher;
  matched: number;
  missing: string[];
  /** The header has none of the source's typical columns. */
  isAtypical: boolean;
}

export interface Choice extends Candidate {
  source: string;
  chosenBy: ChosenBy;
  mode?: Mode;
}

/** A refusal for want of a source. It carries what a suggested mapping needs. */
export class UnrecognisedFileError extends RefusedFileError {
  constructor(
    message: string,
    readonly candidate: Candidate,
    readonly nearest: Source,
  ) {
    super(message);
  }
}

/** Complete fits first, then those that name more of the header. */
function fitsOf(header: readonly string[], matchers: readonly HeaderMatcher[], mode?: Mode, isNamed = false): Fit[] {
  const plain = header.map(plainName);
  return matchers
    .map((matcher) => {
      const matches = matcher.match(header, plain);
      const { columns, typical } = matcher.source;
      const missing = missingColumns(matcher.source, (name) => matches.has(name), mode, isNamed);
      const matched = columns.filter(({ name, implicit }) => !implicit && matches.has(name)).length;
      const isAtypical = typical?.every((name) => !matches.has(name)) ?? false;
      return { matcher, matched, missing, isAtypical };
    })
    .sort((a, b) => merit(b) - merit(a) || a.missing.length - b.missing.length);
}

/** An atypical fit gives way to any source that the header fits and that requires more columns. */
function withoutAtypical(complete: readonly Fit[]): Fit[] {
  const demands = ({ matcher }: Fit): number => matcher.source.columns.filter(({ required }) => required).length;
  return complete.filter((fit) => !fit.isAtypical || complete.every((other) => demands(other) <= demands(fit)));
}

function isComplete(fit: Fit): boolean {
  return fit.missing.length === 0 && fit.matched > 0;
}

function merit(fit: Fit): number {
  return fit.matched + (isComplete(fit) ? 1e6 : 0);
}

function leaders<T>(items: readonly T[], score: (item: T) => number): T[] {
  const best = Math.max(...items.map(score));
  return items.filter((item) => score(item) === best);
}

function words(name: string): string[] {
  const parts = name
    .replace(/\.\w+(\.gz)?$/i, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase();
  return (parts.match(/[a-z]{2,}/g) ?? []).map((word) => word.replace(/s$/, ''));
}

function sharedWords(names: readonly string[], others: readonly string[]): number {
  const known = new Set(others.flatMap(words));
  return new Set(names.flatMap(words).filter((word) => known.has(word))).size;
}

/** The source that a single event belongs to, by its own fields. Undefined where none fits, or several fit as well. */
export function sourceOfRecord(keys: readonly string[], sources: readonly Source[]): Source | undefined {
  const fits = fitsOf(
    keys,
    sources.map((source) => HeaderMatcher.of(source)),
  );
  const best = leaders(withoutAtypical(fits.filter(isComplete)), merit);
  return best.length === 1 ? best[0]?.matcher.source : undefined;
}

export function sourceOfFolder(folder: string | undefined, sources: readonly Source[]): string | undefined {
  return (folder ?? '')
    .toLowerCase()
    .split('/')
    .find((each) => sources.some(({ name }) => name === each));
}

/** Decides which sources a file without a mapping feeds, and which of its possible headers is the real one. */
export class SourceChooser {
  private readonly matchers: HeaderMatcher[];
  /** Set where something other than the header names the sources. */
  private readonly namedBy: ChosenBy | undefined;
  private readonly mode: Mode | undefined;

  constructor(
    private readonly fileName: string,
    { sources, hints }: RecognitionContext,
  ) {
    const name = hints.forcedSource ?? sourceOfFolder(hints.folder, sources);
    const named = sources.filter((source) => (name ?? source.name) === source.name);
    if (name !== undefined && named.length === 0) throw new UsageError(`There is no source "${name}".`);
    if (name !== undefined) this.namedBy = hints.forcedSource === undefined ? 'folder' : 'flag';
    this.mode = hints.mode === 'merge' ? undefined : hints.mode;
    this.matchers = named.map((source) => HeaderMatcher.of(source));
  }

  accepts(header: readonly string[]): boolean {
    const fits = fitsOf(header, this.matchers, this.mode, this.namedBy !== undefined);
    return this.namedBy ? fits.every(isComplete) : fits.some(isComplete);
  }

  /** Each table is a list of candidates. Only a workbook has several, and a sheet that fits no source is left out. */
  choose(tables: readonly Iterable<Candidate>[]): Choice[] {
    const headers = tables.map((candidates) => this.bestHeader(candidates));
    const choices = headers.flatMap(({ candidate, fits }) => this.choicesFor(candidate, fits.filter(isComplete)));
    const unfed = this.matchers.filter(({ source }) => !choices.some((choice) => choice.source === source.name));
    if (this.namedBy ? unfed.length === 0 : choices.length > 0) return choices;

    const misses = headers.flatMap(({ candidate, fits }) =>
      fits.filter(({ matcher }) => unfed.includes(matcher)).map((fit) => ({ candidate, fit })),
    );
    const [nearest] = leaders(
      misses,
      ({ candidate, fit }) =>
        4 * fit.matched +
        2 * this.nameLikeness(fit) +
        sharedWords(
          candidate.header,
          fit.matcher.source.columns.map(({ name }) => name),
        ),
    );
    if (!nearest) throw new RefusedFileError('The file has no header row.');
    throw this.unrecognised(nearest.candidate, nearest.fit);
  }

  /** The row that names the most columns of a source. Failing that, the first of the fullest rows. */
  private bestHeader(candidates: Iterable<Candidate>): { candidate: Candidate; fits: Fit[] } {
    let best: { candidate: Candidate; fits: Fit[]; score: number } | undefined;
    for (const candidate of candidates) {
      const fits = fitsOf(candidate.header, this.matchers, this.mode, this.namedBy !== undefined);
      const [top] = fits;
      if (top && isComplete(top) && top.matched > 1) return { candidate, fits };
      const filled = candidate.header.filter((name) => /\p{L}/u.test(name)).length;
      const score = (top ? merit(top) : 0) * 1e6 + filled;
      if (!best || score > best.score) best = { candidate, fits, score };
    }
    if (!best) throw new RefusedFileError('The file has no header row.');
    return best;
  }

  private choicesFor(candidate: Candidate, complete: Fit[]): Choice[] {
    const toChoice = (fit: Fit, chosenBy: ChosenBy): Choice => ({
      ...candidate,
      source: fit.matcher.source.name,
      chosenBy,
      mode: this.mode,
    });
    const { namedBy } = this;
    if (namedBy) return complete.map((fit) => toChoice(fit, namedBy));
    const byHeader = leaders(withoutAtypical(complete), merit);
    const byName = leaders(byHeader, (fit) => this.nameLikeness(fit));
    if (byName.length <= 1) return byName.map((fit) => toChoice(fit, byHeader.length > 1 ? 'name' : 'header'));
    throw new RefusedFileError(
      `The header fits ${byName.map(({ matcher }) => matcher.source.name).join(' and ')} equally well. ` +
        'Say which with --source, a folder raw/<source>/ or an entry in mappings.',
    );
  }

  private nameLikeness({ matcher: { source } }: Fit): number {
    return sharedWords([this.fileName], [source.name, source.exampleFile]);
  }

  private unrecognised(candidate: Candidate, { matcher, missing }: Fit): UnrecognisedFileError {
    const { source } = matcher;
    const lacks = missing.map((column) => matcher.describe(column)).join(', ') || 'all its columns';
    const problem = this.namedBy
      ? `The file is meant for ${source.name} (by its ${this.namedBy === 'flag' ? '--source' : this.namedBy}), but lacks ${lacks}.`
      : `The header fits no source. The nearest is ${source.name}, for which it lacks ${lacks}.`;
    const found = candidate.header.length > 0 ? `It has ${quoteAll(candidate.header)}.` : 'It has no readable record.';
    const cure = 'An entry in mappings can name your columns, and "freightlake inspect FILE" drafts one.';
    return new UnrecognisedFileError(`${problem} ${found} ${cure}`, candidate, source);
  }
}
