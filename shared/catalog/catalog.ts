import { PermanentError, UsageError } from '../base/errors.js';
import { suggestion } from '../base/words.js';
import type { Column } from '../lake/sql/text.js';
import type { Domain } from './models/domain.js';
import { loadModels } from './models/model-files.js';
import { tableBehind, type Model } from './models/model.js';
import { RECORD_SYSTEM_TABLES, STORED_SYSTEM_TABLES } from './models/system-tables.js';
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

function bronzeTable(domain: Domain, source: Source): CatalogTable {
  return {
    name: `bronze.${source.name}`,
    domain: domain.name,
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

/** Everything that the domains declare, under one lake's settings. */
export class Catalog {
  readonly sources: Source[];
  /** Each after everything that it reads. */
  readonly tables: CatalogTable[] = [];
  /** The models that are stored, in the same order. */
  readonly models: Model[];
  private readonly byName = new Map<string, CatalogTable>();

  constructor(
    readonly domains: readonly Domain[],
    settings: Settings,
  ) {
    this.sources = domains.flatMap((domain) => domain.sources);
    const declared: CatalogTable[] = [
      ...domains.flatMap((domain) => domain.sources.map((source) => bronzeTable(domain, source))),
      ...domains.flatMap((domain) => loadModels(domain, settings).map(modelTable)),
      ...STORED_SYSTEM_TABLES.map((table) => ({ ...table, storedAs: 'delta' as const, inputs: [] })),
      ...RECORD_SYSTEM_TABLES.map((table) => ({ ...table, storedAs: 'records' as const, inputs: [] })),
    ];
    for (const table of declared) {
      if (this.byName.has(table.name)) throw new PermanentError(`${table.name} is declared twice.`);
      this.byName.set(table.name, table);
    }
    for (const table of declared) this.place(table, []);
    this.models = this.tables.flatMap((table) => (table.model && table.storedAs === 'delta' ? [table.model] : []));
  }

  private place(table: CatalogTable, readers: string[]): void {
    if (this.tables.includes(table)) return;
    const path = [...readers, table.name];
    if (readers.includes(table.name)) throw new PermanentError(`Models read each other: ${path.join(' → ')}.`);
    for (const name of table.model?.reads.map(tableBehind) ?? []) {
      const input = this.byName.get(name);
      if (!input) throw new PermanentError(`${table.name} reads ${name}, which is not declared.${this.suggest(name)}`);
      if (input.storedAs !== 'delta' && table.storedAs === 'delta') {
        throw new PermanentError(`${table.name} reads the view ${name}. Read the table behind it instead.`);
      }
      this.place(input, path);
    }
    this.tables.push(table);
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
    const source = this.sources.find((each) => each.name === name);
    if (source) return source;
    throw new UsageError(
      `There is no source "${name}".${suggestion(
        name,
        this.sources.map((each) => each.name),
      )}`,
    );
  }

  /** Every table that these feed, directly or not. */
  downstreamOf(names: readonly string[]): string[] {
    const reached = new Set(names);
    for (const table of this.tables) if (table.inputs.some((input) => reached.has(input))) reached.add(table.name);
    return [...reached].filter((name) => !names.includes(name));
  }
}
