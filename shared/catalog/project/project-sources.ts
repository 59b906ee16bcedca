import { noting } from '../../base/faults.js';
import { suggestion } from '../../base/words.js';
import { PROVENANCE_COLUMNS } from '../sources/bronze.js';
import { parseSource } from '../sources/source-files.js';
import type { Source, SourceColumn } from '../sources/source.js';
import { filesIn, stemOf } from './project-files.js';
import { nameProblem, type Note, type ProjectFiles } from './project.js';

export interface ProjectSources {
  sound: { file: string; source: Source }[];
  /** Names that are declared, but with a fault. What uses one is not blamed for it. */
  broken: string[];
}

function columnProblems({ columns, key = [] }: Source): string[] {
  const names = columns.filter((column) => !column.implicit).map((column) => column.name);
  const isOurs = (name: string): boolean => PROVENANCE_COLUMNS.some((column) => column.name === name);
  return [
    ...(names.length === 0 ? ['columns: Give at least one.'] : []),
    ...names.flatMap((name) => {
      const problem = nameProblem(name) ?? (isOurs(name) && `Every bronze table has "${name}" already.`);
      return problem ? [`columns: ${problem} The file's own header can be one of its aliases.`] : [];
    }),
    ...key
      .filter((name) => !names.includes(name))
      .map((name) => `key: There is no column "${name}".${suggestion(name, names)}`),
  ];
}

/** Rows without a key would all count as one thing, and replace each other. */
function requiringKey(source: Source): Source {
  const isKey = ({ name }: SourceColumn): boolean => source.key?.includes(name) ?? false;
  if (source.columns.some((column) => isKey(column) && column.required === 'value')) return source;
  return {
    ...source,
    columns: source.columns.map((column) => (isKey(column) ? { ...column, required: 'value' } : column)),
  };
}

/** `taken` are the names of the built-in bronze tables, without their layer. */
export function compileSources(files: ProjectFiles, taken: readonly string[], note: Note): ProjectSources {
  const found: ProjectSources = { sound: [], broken: [] };
  const seen = new Map<string, string>();
  for (const [file, text] of filesIn(files, 'sources')) {
    const name = stemOf(file);
    const problems = [
      nameProblem(name),
      taken.includes(name) && `bronze.${name} is a built-in table. Give the file another name.`,
      seen.has(name) && `${seen.get(name)} declares this source too.`,
    ].filter((problem) => typeof problem === 'string');
    const source = noting(
      (problem) => problems.push(problem),
      () => parseSource(name, text),
    );
    problems.push(...(source ? columnProblems(source) : []));
    for (const problem of problems) note(file, problem);
    if (source && problems.length === 0) found.sound.push({ file, source: requiringKey(source) });
    else if (!taken.includes(name) && !seen.has(name)) found.broken.push(name);
    seen.set(name, file);
  }
  return found;
}
