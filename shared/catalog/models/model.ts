import { DeclarationError, readYaml, validated } from '../../base/faults.js';
import { fingerprint } from '../../base/hash.js';
import { settingAt, type Settings, type SettingsOwner } from '../settings/settings.js';
import type { Domain, FunctionModel } from './domain.js';
import { modelHeader, type Header } from './header.js';

export interface Model<H extends Header = Header> {
  /** With its layer: `gold.fact_shipments`. */
  name: string;
  domain: string;
  header: H;
  /** With settings and fragments filled in. Empty for a function. */
  sql: string;
  function?: FunctionModel;
  /** Every relation that the query or its audits read, `source.x` and `received.x` included. */
  reads: string[];
  /** The lake tables that its rows come from. */
  inputs: string[];
  /** Changes exactly when the table must be restated. */
  logic: number;
}

const RELATION = /\b(?:source|received|bronze|silver|gold|ops)\.[a-z_][a-z0-9_]*/g;
const COMMENT_OR_STRING = /'(?:[^']|'')*'|--[^\n]*|\/\*[\s\S]*?\*\//g;

export function relationsIn(sql: string): string[] {
  return [...new Set(sql.replace(COMMENT_OR_STRING, ' ').match(RELATION) ?? [])];
}

/** `source.x` (the valid rows) and `received.x` (all rows) are typed views of `bronze.x`. */
export function tableBehind(relation: string): string {
  return relation.replace(/^(source|received)\./, 'bronze.');
}

export function checkHeader(name: string, header: unknown): Header {
  return validated(`The header of ${name}`, modelHeader, header);
}

/** The header fields that only describe or check a table, and so never restate it. */
const NOT_LOGIC = new Set([
  'description',
  'columns',
  'cluster',
  'audits',
  'warnings',
  'flags',
  'alerts',
  'summary',
  'sameRowsAs',
]);

/** Raise it when the rules by which rows are taken in change, or the form of the set-aside list. */
const RULES_REVISION = 2;

function checksRead(header: Header): string[] {
  return relationsIn([...Object.values(header.audits), ...Object.values(header.warnings)].join('\n'));
}

/** What a query reads, and a form of it that is blind to spacing and comments. */
export interface QueryOutline {
  relations: string[];
  shape: string;
}

/** Our own SQL keeps to a style that its text can be searched in, which spares every start a parse. */
function outlineOf(sql: string): QueryOutline {
  const bareSql = sql.replace(COMMENT_OR_STRING, (match) => (match.startsWith("'") ? match : ' ')).replace(/\s+/g, ' ');
  return { relations: relationsIn(sql), shape: bareSql.trim() };
}

export function sqlModel(
  domain: SettingsOwner,
  name: string,
  header: Header,
  sql: string,
  outline = outlineOf(sql),
): Model {
  const { relations, shape } = outline;
  const inputs = [...new Set(relations.map(tableBehind))];
  const contracts = domain.sources
    .filter((source) => inputs.includes(`bronze.${source.name}`))
    .map((source) => source.columns.map((column) => [column.name, column.type, column.required]));
  const rules = header.kind === 'latest' || header.kind === 'append' ? [RULES_REVISION] : [];
  const logic = fingerprint([
    shape,
    Object.entries(header).filter(([key]) => !NOT_LOGIC.has(key)),
    contracts,
    ...rules,
  ]);
  const reads = [...new Set([...relations, ...checksRead(header)])];
  return { name, domain: domain.name, header, sql, reads, inputs, logic };
}

/** A model file is a YAML header in a leading block comment, then one query. */
export function splitModelFile(name: string, text: string): { yaml: string; sql: string } {
  const [, yaml, sql] = /^\s*\/\*([\s\S]*?)\*\/([\s\S]*)$/.exec(text) ?? [];
  if (yaml === undefined || sql === undefined) throw new DeclarationError(name, ['It must start with a /* header */.']);
  return { yaml, sql };
}

export function parseModel(domain: Domain, name: string, text: string): Model {
  const { yaml, sql } = splitModelFile(name, text);
  const header = readYaml(`The header of ${name}`, yaml);
  // The line break ends a trailing comment, so that the query can be nested.
  return sqlModel(domain, name, checkHeader(name, header), `${sql.trim().replace(/;$/, '')}\n`);
}

export function functionModel(domain: Domain, declared: FunctionModel, settings: Settings): Model {
  const { name, inputs, columns, revision } = declared;
  const header = checkHeader(name, declared.header);
  const logic = fingerprint([revision, columns, declared.settings.map((path) => settingAt(settings, path))]);
  const reads = [...new Set([...inputs, ...checksRead(header)])];
  return { name, domain: domain.name, header, sql: '', function: declared, reads, inputs, logic };
}
