import type { ReadingSettings } from '../../catalog/settings/reading.js';
import type { WrittenMapping } from '../../catalog/sources/mapping.js';
import type { Source } from '../../catalog/sources/source.js';
import type { Vocabulary } from '../../catalog/sources/vocabulary.js';
import { quoteAll } from '../headers.js';
import { provenOrder, runningOrder } from '../values/looks.js';
import { assign, type Choices } from './assign.js';
import { draftColumn } from './columns.js';
import { combineOf, repeatShare } from './combine.js';
import type { Field } from './field.js';
import { fieldsOf } from './fields.js';
import { guessOf, type Guess } from './guess.js';
import { dataRowsOf, type DataRows } from './odd-rows.js';
import { placeOf } from './place.js';
import { replacementsOf } from './replacements.js';
import type { SampleTable } from './table.js';
import { targetsOf, type Targets } from './targets.js';
import { dateOrderOf, datesIn, timeZoneOf } from './times.js';
import { wordsOf } from './words.js';

export interface DraftRequest {
  fileName: string;
  tables: readonly SampleTable[];
  /** Those to choose from. */
  sources: readonly Source[];
  vocabularies: Record<string, Vocabulary>;
  settings: ReadingSettings;
  /** The source that a run takes the file for as it is. */
  recognised?: string;
}

export interface DraftedMapping {
  mapping: WrittenMapping;
  guesses: Guess[];
  table: SampleTable;
}

/** One table, read as one source. */
interface Attempt {
  table: SampleTable;
  data: DataRows;
  fields: Field[];
  targets: Targets;
  choices: Choices;
  score: number;
}

/** A rival with this share of the best score is worth a mention. */
const CLOSE = 0.8;

function scoreOf(
  { table, fields, targets, choices }: Omit<Attempt, 'score'>,
  { fileName, recognised }: DraftRequest,
): number {
  const { source, all, hasVocabulary } = targets;
  const file = { name: fileName, fields, above: table.above, choices };
  const missing = all.filter(
    (target) =>
      target.column.required && !choices.has(target.name) && draftColumn(target, file)?.guess.strength === 'open',
  );
  const points = [...choices.values()].map(
    ({ doubts, target }) => (doubts.length > 0 ? 1 : 2) * (target.column.required ? 1.5 : 1),
  );
  // With nothing to go by, the widest source is the likeliest.
  if (points.length === 0) return all.length / 1e4;
  const names = wordsOf(`${fileName} ${table.place.sheet ?? ''}`);
  const isAlike = wordsOf(source.name).some((word) => names.includes(word));
  // Where a source's key repeats, its rows are about something else, unless it knows how to combine them.
  const canCombine = hasVocabulary && all.some(({ words }) => words.combine);
  const fit = (1 - repeatShare(choices) * (canCombine ? 0.3 : 0.9)) * 0.5 ** missing.length;
  const size = Math.min(table.rows.length, 100) / 1000;
  return (
    points.reduce((sum, each) => sum + each, size + (isAlike ? 0.5 : 0)) * fit * (source.name === recognised ? 1.3 : 1)
  );
}

function attemptsOf(request: DraftRequest): Attempt[] {
  const { tables, sources, vocabularies, settings } = request;
  const allTargets = sources.map((source) => targetsOf(source, vocabularies[source.name]));
  return tables
    .flatMap((table) => {
      const data = dataRowsOf(table);
      const fields = fieldsOf({ ...table, rows: data.rows }, data.labels);
      const dates = datesIn(fields);
      const order = provenOrder(dates) ?? settings.dateOrder ?? runningOrder(dates, 1) ?? 'DMY';
      return allTargets.map((targets) => {
        const attempt = { table, data, fields, targets, choices: assign(targets, fields, order, sources.length === 1) };
        return { ...attempt, score: scoreOf(attempt, request) };
      });
    })
    .sort((a, b) => b.score - a.score);
}

function sourceGuess(best: Attempt, attempts: readonly Attempt[], columns: readonly Guess[]): Guess {
  const { source } = best.targets;
  const rival = attempts.find(({ targets }) => targets.source !== source);
  if (!rival) return guessOf('source', 'It was named.');
  const cure = 'For another, inspect again with --source.';
  if (best.choices.size === 0) return guessOf('source', 'Nothing in the file points to a source.', [cure]);
  const isThin =
    columns.some(({ strength }) => strength === 'open') || columns.every(({ strength }) => strength !== 'sure');
  const doubts = [
    ...(isThin ? ['It fits poorly.'] : []),
    ...(rival.score >= CLOSE * best.score ? [`${rival.targets.source.name} fits nearly as well.`] : []),
  ];
  return guessOf(
    'source',
    `The file has most in common with ${source.name}.`,
    doubts.length > 0 ? [...doubts, cure] : [],
  );
}

function unusedGuesses({ fields, choices, targets }: Attempt, drafted: ReadonlySet<string>): Guess[] {
  const used = [...choices.values()].map(({ field }) => field);
  return (targets.source.typical ?? []).flatMap((name) => {
    if (drafted.has(name)) return [];
    const spare = fields.filter((field) => !used.includes(field) && !field.how.isAbove).map(({ label }) => label);
    const reason = `No column looks like it${spare.length > 0 ? `. Unused are ${quoteAll(spare, 4)}` : ''}.`;
    return { path: `columns.${name}`, strength: 'open', reason };
  });
}

/** The best reading of any of a file's tables as any of the sources. Undefined for a file with no table. */
export function draftMapping(request: DraftRequest): DraftedMapping | undefined {
  const attempts = attemptsOf(request);
  const [best] = attempts;
  if (!best) return undefined;
  const { table, data, fields, targets, choices } = best;
  const file = { name: request.fileName, fields, above: table.above, choices };
  const columns = targets.all.flatMap((target) => {
    const column = target.words.type ? undefined : draftColumn(target, file);
    return column ? [{ name: target.name, ...column }] : [];
  });
  const replacements = [...choices].map(([name, choice]) => ({ name, ...replacementsOf(choice) }));
  const values = replacements.filter((each) => Object.keys(each.values).length > 0);
  const siblings = attempts.filter((each) => each.targets === targets && each.score >= CLOSE * best.score);
  const parts = [
    combineOf(choices),
    dateOrderOf(choices, fields, request.settings),
    timeZoneOf(choices, table, request.settings),
  ];
  const { guesses: placeGuesses, ...place } = placeOf(
    request.fileName,
    siblings.map((each) => each.table),
    choices,
  );
  const mapping: WrittenMapping = {
    ...place,
    source: targets.source.name,
    where: data.where?.sql,
    columns: Object.fromEntries(columns.flatMap(({ name, form }) => (form === undefined ? [] : [[name, form]]))),
    values: values.length > 0 ? Object.fromEntries(values.map((each) => [each.name, each.values])) : undefined,
    ...Object.fromEntries(parts.flatMap((part) => Object.entries(part).filter(([key]) => key !== 'guesses'))),
  };
  const columnGuesses = columns.map(({ guess }) => guess);
  const guesses = [
    sourceGuess(best, attempts, columnGuesses),
    ...placeGuesses,
    ...(data.where ? [data.where.guess] : []),
    ...columnGuesses,
    ...unusedGuesses(best, new Set(columns.map(({ name }) => name))),
    ...[...replacements, ...parts].flatMap((part) => part.guesses),
  ];
  return {
    mapping: JSON.parse(
      JSON.stringify({ files: place.files, source: mapping.source, ...(mapping as object) }),
    ) as WrittenMapping,
    guesses,
    table,
  };
}
