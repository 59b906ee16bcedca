import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Fault } from '../base/faults.js';
import type { Database } from '../lake/sql/database.js';
import { Catalog } from './catalog.js';
import type { Domain } from './models/domain.js';
import { STORED_SYSTEM_TABLES } from './models/system-tables.js';
import { readProjectFolder } from './project/project-files.js';
import { PROJECT, placeOf, type Project } from './project/project.js';
import { compileMappings, needsCompiling } from './settings/mapping-problems.js';
import { readSettingsFile, type StoredSettings, type WrittenSettings } from './settings/settings-file.js';
import { readSettings, type Settings } from './settings/settings.js';
import type { Source } from './sources/source.js';

/** What the caller brings: settings, and the project in their folder. */
export interface Given extends WrittenSettings {
  folder?: string;
  files?: Project['files'];
  warnings: string[];
}

export interface Declarations {
  catalog: Catalog;
  settings: Settings;
  /** The settings that the caller gave, which a run stores. Absent when the lake's stored copy is in use. */
  givenSettings?: unknown;
  project?: Project;
  /** For a run to pass on. */
  warnings: string[];
}

export async function readGiven(config: string | object | undefined): Promise<Given | undefined> {
  if (typeof config !== 'string') return config && { value: config, origin: 'the settings', warnings: [] };
  const folder = dirname(config);
  const settings = await readSettingsFile(config);
  const { files, skipped } = readProjectFolder(folder);
  const others = skipped.length > 3 ? ` and ${skipped.length - 3} more` : '';
  const named = skipped
    .slice(0, 3)
    .map((file) => join(folder, file))
    .join(', ');
  const warnings = skipped.length > 0 ? [`Skipped ${named}${others}: a model starts with a /* header */.`] : [];
  return { ...settings, folder, files, warnings };
}

/** The stored project needs its vars, also under settings from a folder that knows nothing of it. */
export function withStoredVars(value: unknown, stored: StoredSettings): unknown {
  const varsOf = (settings: unknown): object | undefined => Reflect.get(Object(settings), 'vars');
  if (!stored.project || !varsOf(stored.value)) return value;
  return { ...Object(value), vars: { ...varsOf(stored.value), ...varsOf(value) } };
}

/** Compiles what is given, and the lake's stored copy of what is not. Whatever has a fault is left out. */
export async function declare(
  domains: readonly Domain[],
  database: Database,
  given: Given | undefined,
  stored: StoredSettings,
): Promise<Declarations & { faults: Fault[] }> {
  const { origin, problem } = given ?? stored;
  const value = given?.files ? given.value : given ? withStoredVars(given.value, stored) : stored.value;
  const common = { givenSettings: given?.value, warnings: given?.warnings ?? [] };
  const faults: Fault[] = problem ? [{ file: origin, problem }] : [];
  const checkedSettings = async (sources: Source[] = [], broken: string[] = []): Promise<Settings> => {
    const { settings, problems } = readSettings(domains, value, sources);
    if (given && needsCompiling(settings))
      problems.push(...(await database.withSession((session) => compileMappings(session, settings))));
    const own = problems.filter((each) => !broken.some((name) => each.includes(`no source "${name}"`)));
    faults.push(...own.map((each) => ({ file: origin, problem: each })));
    return settings;
  };
  const files = given?.files ?? stored.project?.files;
  if (!files) {
    const settings = await checkedSettings();
    return { ...common, catalog: new Catalog(domains, settings), settings, faults };
  }

  const { compileProject, compileSources } = await import('./project/compile.js');
  const folder = given?.files && given.folder;
  const note = (file: string, each: string): void =>
    void faults.push({ file: placeOf({ folder }, file), problem: each });
  const taken = [
    ...domains.flatMap((domain) => domain.sources.map(({ name }) => name)),
    ...STORED_SYSTEM_TABLES.flatMap(({ name }) => /^bronze\.(.*)/.exec(name)?.[1] ?? []),
  ];
  const declared = compileSources(files, taken, note);
  const sources = declared.sound.map(({ source }) => source);
  const settings = await checkedSettings(sources, declared.broken);
  const catalog = new Catalog(domains, settings);
  const context = { builtIn: catalog.tables, builtInSources: catalog.allSources, sources: declared, note };
  const { models, pages } = await database.withSession((session) =>
    compileProject(files, domains, settings, { ...context, session }),
  );
  catalog.addProject(
    sources,
    models.map(({ model }) => model),
  );
  const isKept = (name: string): boolean =>
    catalog.tables.some((table) => table.name === name && table.storedAs === 'delta');
  const project = {
    ...{ folder, files, sources, models, pages },
    isStored: isDeepStrictEqual([files, value], [stored.project?.files, stored.value]),
    formerTables: stored.project?.tables.filter((name) => !isKept(name)) ?? [],
  };
  const readAsEmpty = models.flatMap(({ model }) =>
    model.header.kind === 'view'
      ? []
      : model.inputs
          .filter((input) => !catalog.isInUse(input))
          .map(
            (input) => `${model.name} reads ${input} as empty, as "domains" leaves out ${catalog.table(input).domain}.`,
          ),
  );
  return { ...common, catalog, settings, project, faults, warnings: [...common.warnings, ...readAsEmpty] };
}

export function storedProjectTables({ tables }: Catalog): string[] {
  return tables.filter(({ domain, storedAs }) => domain === PROJECT && storedAs === 'delta').map(({ name }) => name);
}
