import { PermanentError, UsageError } from '../base/errors.js';
import { suggestion } from '../base/words.js';
import type { Column } from '../lake/sql/text.js';
import type { Domain } from './models/domain.js';
import { keyingOf, sourceOf, takesInSource } from './models/keying.js';
import { loadModels } from './models/model-files.js';
import { tableBehind, type Model } from './models/model.js';
import { RECORD_SYSTEM_TABLES, STORED_SYSTEM_TABLES } from './models/system-tables.js';
import { PROJECT } from './project/project.js';
import type { Settings } from './settings/settings.js';
import { bronzeColumns } from './sources/bronze.js';
import type { Source } from './sources/source.js';

export interface CatalogTable {
  /** With its layer: `gold.fact_shipments`. */
  name: string;
  /** Absent for the engine's own tables. */
  domain?: string;
  description: string;
  grain: string[];
  /** `delta` tables have a folder in the lake. The others are computed when read. */
  storedAs: 'delta' | 'view' | 'records';
  inputs: string[];
  model?: Model;
  /** Absent for a SQL model, whose columns `describeTables` works out. */
  columns?: Column[];
}

function bronzeTable(domain: string, source: Source): CatalogTable {
  return {
    name: `bronze.${source.name}`,
    domain,
    description: source.description,
    grain: ['_arrival', '_source_row'],
    storedAs: 'delta',
    inputs: [],
    columns: bronzeColumns(source),
  };
}

function modelTable(model: Model): CatalogTable {
  const { name, domain, inputs, header } = model;
  const storedAs = header.kind === 'view' ? 'view' : 'delta';
  const { description, grain } = header;
  return { name, domain, description, grain, storedAs, inputs, model, columns: model.function?.columns };
}

/** Everything that the domains and the project declare, under one lake's settings. */
export class Catalog {
  /** The sources that files may feed: the project's, and those of the domains in use. */
  readonly sources: Source[];
  /** With those of the domains not in use. */
  readonly allSources: Source[];
  readonly domainsInUse: Domain[];
  /** Each after everything that it reads. Those of a domain not in use can still be queried. */
  readonly tables: CatalogTable[] = [];
  /** The models that a run builds, in the same order. */
  readonly models: Model[] = [];
  private readonly byName = new Map<string, CatalogTable>();

  constructor(
    readonly domains: readonly Domain[],
    settings: Settings,
  ) {
    const models = domains.flatMap((domain) => loadModels(domain, settings));
    const declared: CatalogTable[] = [
      ...domains.flatMap((domain) => domain.sources.map((source) => bronzeTable(domain.name, source))),
      ...models.map(modelTable),
      ...STORED_SYSTEM_TABLES.map((table) => ({ ...table, storedAs: 'delta' as const, inputs: [] })),
      ...RECORD_SYSTEM_TABLES.map((table) => ({ ...table, storedAs: 'records' as const, inputs: [] })),
    ];
    const isListed = (domain = ''): boolean => settings.domains?.includes(domain) ?? true;
    // A domain without sources only sums up others, and is in use with any of them.
    const readsListed = ({ name }: Domain): boolean =>
      models.some(
        ({ domain, inputs }) =>
          domain === name && declared.some((table) => inputs.includes(table.name) && isListed(table.domain)),
      );
    this.domainsInUse = domains.filter(
      (each) => isListed(each.name) || (each.sources.length === 0 && readsListed(each)),
    );
    this.sources = this.domainsInUse.flatMap((domain) => domain.sources);
    this.allSources = domains.flatMap((domain) => domain.sources);
    this.add(declared);
  }

  addProject(sources: readonly Source[], models: readonly Model[]): void {
    this.sources.push(...sources);
    this.allSources.push(...sources);
    this.add([...sources.map((source) => bronzeTable(PROJECT, source)), ...models.map(modelTable)]);
  }

  /** False for a table of a domain that the settings leave out. No run changes it, and models read it as empty. */
  isInUse(name: string): boolean {
    const domain = this.byName.get(name)?.domain;
    return domain === undefined || domain === PROJECT || this.domainsInUse.some((each) => each.name === domain);
  }

  private add(declared: readonly CatalogTable[]): void {
    for (const table of declared) {
      if (this.byName.has(table.name)) throw new PermanentError(`${table.name} is declared twice.`);
      this.byName.set(table.name, table);
    }
    for (const table of declared) this.place(table, []);
  }

  private place(table: CatalogTable, readers: string[]): void {
    if (this.tables.includes(table)) return;
    const path = [...readers, table.name];
    if (readers.includes(table.name)) throw new PermanentError(`Models read each other: ${path.join(' → ')}.`);
    const reads = table.model?.reads.map(tableBehind) ?? [];
    for (const name of reads) {
      const input = this.byName.get(name);
      if (!input) throw new PermanentError(`${table.name} reads ${name}, which is not declared.${this.suggest(name)}`);
      const isSeenThrough = input.storedAs === 'view' && input.inputs.every((behind) => reads.includes(behind));
      if (input.storedAs !== 'delta' && table.storedAs === 'delta' && !isSeenThrough) {
        throw new PermanentError(`${table.name} reads the view ${name}. Read the table behind it instead.`);
      }
      this.place(input, path);
    }
    this.tables.push(table);
    if (table.model && table.storedAs === 'delta' && this.isInUse(table.name)) this.models.push(table.model);
  }

  private suggest(name: string): string {
    return suggestion(name, [...this.byName.keys()]);
  }

  /** By its full name, or by its bare name where only one layer has it. */
  table(name: string): CatalogTable {
    const exact = this.byName.get(name.toLowerCase());
    const matches = exact ? [exact] : this.tables.filter((table) => table.name.endsWith(`.${name.toLowerCase()}`));
    const [only] = matches;
    if (!only) throw new UsageError(`There is no table "${name}".${this.suggest(name)}`);
    if (matches.length > 1) throw new UsageError(`Say which "${name}": ${matches.map((t) => t.name).join(' or ')}.`);
    return only;
  }

  source(name: string): Source {
    const source = this.allSources.find((each) => each.name === name);
    if (source) return source;
    throw new UsageError(
      `There is no source "${name}".${suggestion(
        name,
        this.sources.map((each) => each.name),
      )}`,
    );
  }

  /** A source that new rows may go into. */
  sourceInUse(name: string): Source {
    const source = this.source(name);
    if (this.sources.includes(source)) return source;
    const domain = this.byName.get(`bronze.${name}`)?.domain;
    throw new UsageError(`The source ${name} is not in use. Add "${domain}" to "domains" in the settings.`);
  }

  /** Every table that these feed, directly or not. */
  downstreamOf(names: readonly string[]): string[] {
    const reached = new Set(names);
    for (const table of this.tables) if (table.inputs.some((input) => reached.has(input))) reached.add(table.name);
    return [...reached].filter((name) => !names.includes(name));
  }

  /** Where a table takes in a source, runs look for single values of its key, and of what other models join it on. */
  indexedColumns(model: Model): string[] {
    if (!takesInSource(model)) return [];
    const { shape, key } = keyingOf(model.header, this.source(sourceOf(model)));
    const joined = this.models.flatMap(
      ({ header }) => (header.kind === 'incremental' && header.lookups[model.name]) || [],
    );
    return [...(shape === 'lines' ? [] : key), ...joined];
  }
}
