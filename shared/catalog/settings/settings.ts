import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import { describeFaults, wordIssue } from '../../base/faults.js';
import { suggestion } from '../../base/words.js';
import type { Source } from '../sources/source.js';
import { alertSettings } from './alerts.js';
import { powerBiSettings } from './power-bi.js';
import { mappingProblems } from './mapping-problems.js';
import { readingSettings } from './reading.js';

/** What the settings need to know of a domain. */
export interface SettingsOwner {
  /** Also its key in the settings. */
  name: string;
  sources: Source[];
  /** A strict object in which every setting has a default or is optional. */
  settings?: z.ZodType;
}

const engineSettings = z.strictObject({
  unitRows: z.int().positive().default(500_000).describe('About how many rows one work unit handles.'),
  settleSeconds: z
    .number()
    .min(0)
    .max(60)
    .default(1)
    .describe('How long a file in raw/ must lie unchanged before it counts as fully uploaded.'),
});

/** The source of a mapping that stands in for a faulty one. */
const FAULTY = '(faulty mapping)';

const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);

const vars = z.record(
  z.string().regex(/^[\w-]+$/),
  z.union([scalar, z.array(scalar)], 'Give a text, a number, true, false, null, or a list of those.'),
  { error: ({ code }) => (code === 'invalid_key' ? 'Name a var with letters, digits and _.' : undefined) },
);

const commonSettings = readingSettings.extend({
  $schema: z.string().optional(),
  asOf: z.iso
    .date('Write the day as YYYY-MM-DD.')
    .optional()
    .describe('The day as of which open shipments are judged. By default, the latest day in the data.'),
  vars: vars.default({}).describe("Values that a project's SQL reads as {{ settings.vars.name }}."),
  engine: engineSettings.prefault({}),
  alerts: alertSettings.prefault({}),
  powerBi: powerBiSettings.prefault({}),
});

/** Each domain's own settings lie under its name. */
export type Settings = z.output<typeof commonSettings> & { domains?: string[] } & Record<string, unknown>;

export function settingsSchema(domains: readonly SettingsOwner[]): z.ZodType {
  const sections = domains.flatMap(({ name, settings }) => (settings ? [[name, settings.prefault({})] as const] : []));
  const inUse = z.array(z.enum(domains.map(({ name }) => name)));
  return commonSettings.extend({
    domains: inUse.optional().describe('The built-in domains in use. All by default.'),
    ...Object.fromEntries(sections),
  });
}

/** Takes the faulty settings out, so that what depends on the rest can still be checked. */
function withoutFaults(written: unknown, issues: readonly z.core.$ZodIssue[]): unknown {
  const rest = structuredClone(written) as Record<string, unknown>;
  for (const issue of issues) {
    for (const key of issue.code === 'unrecognized_keys' ? issue.keys : [undefined]) {
      const [section, field] = [...issue.path, key].map((part) => part?.toString());
      if (section === undefined) return {};
      if (field === undefined || section === 'domains') delete rest[section];
      // The later mappings must keep their numbers.
      else if (section === 'mappings') Reflect.set(Object(rest.mappings), field, { files: '-', source: FAULTY });
      else Reflect.deleteProperty(Object(rest[section]), field);
    }
  }
  return rest;
}

/** Fills in the defaults, also for the settings that have a problem. */
export function readSettings(
  domains: readonly SettingsOwner[],
  written: unknown,
  projectSources: readonly Source[] = [],
): { settings: Settings; problems: string[] } {
  const schema = settingsSchema(domains);
  const { data, error } = schema.safeParse(written, { error: wordIssue });
  const issues = error?.issues ?? [];
  const settings = (data ?? schema.safeParse(withoutFaults(written, issues)).data ?? schema.parse({})) as Settings;
  const sources = [...domains.flatMap((domain) => domain.sources), ...projectSources];
  const ofMappings = mappingProblems(settings, sources).filter((problem) => !problem.includes(FAULTY));
  return { settings, problems: [...issues.flatMap((issue) => explain(schema, issue)), ...ofMappings] };
}

/** Validates settings and fills in the defaults. `origin` names them in the error. */
export function parseSettings(
  domains: readonly SettingsOwner[],
  written: unknown,
  origin = 'the settings',
  projectSources: readonly Source[] = [],
): Settings {
  const { settings, problems } = readSettings(domains, written, projectSources);
  if (problems.length > 0) throw new UsageError(describeFaults(problems.map((problem) => ({ file: origin, problem }))));
  return settings;
}

function explain(schema: z.ZodType, issue: z.core.$ZodIssue): string[] {
  if (issue.code !== 'unrecognized_keys') return [`${issue.path.join('.') || 'The file'}: ${issue.message}`];
  const known = keysAt(schema, issue.path);
  return issue.keys.map((key) => `Unknown setting "${[...issue.path, key].join('.')}".${suggestion(key, known)}`);
}

function keysAt(schema: unknown, path: readonly PropertyKey[]): string[] {
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault || schema instanceof z.ZodOptional) {
    return keysAt(schema.unwrap(), path);
  }
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (!(schema instanceof z.ZodObject)) return [];
  return path.length === 0 ? Object.keys(schema.shape) : keysAt(schema.shape[String(path[0])], path.slice(1));
}

/** Undefined for an optional setting that is not set. */
export function settingAt(settings: Settings, path: string): unknown {
  return path.split('.').reduce<unknown>((section, key) => Reflect.get(Object(section), key), settings);
}

/** The dotted paths of the settings, set or not, in the deepest group that this path rightly names. */
export function settingsBeside(domains: readonly SettingsOwner[], settings: Settings, path: string): string[] {
  const group = path.split('.').slice(0, -1);
  if (group[0] === 'vars') return Object.keys(settings.vars).map((name) => `vars.${name}`);
  const own = domains.find(({ name }) => name === group[0]);
  const keys = own ? keysAt(own.settings, group.slice(1)) : keysAt(commonSettings, group);
  if (keys.length === 0 && group.length > 0) return settingsBeside(domains, settings, group.join('.'));
  return keys.map((key) => [...group, key].join('.'));
}
