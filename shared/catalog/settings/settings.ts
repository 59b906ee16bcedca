import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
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

const commonSettings = readingSettings.extend({
  $schema: z.string().optional(),
  asOf: z.iso
    .date('Write the day as YYYY-MM-DD.')
    .optional()
    .describe('The day as of which open shipments are judged. By default, the latest day in the data.'),
  engine: engineSettings.prefault({}),
  alerts: alertSettings.prefault({}),
  powerBi: powerBiSettings.prefault({}),
});

/** Each domain's own settings lie under its name. */
export type Settings = z.output<typeof commonSettings> & Record<string, unknown>;

export function settingsSchema(domains: readonly SettingsOwner[]): z.ZodType {
  const sections = domains.flatMap(({ name, settings }) => (settings ? [[name, settings.prefault({})] as const] : []));
  return commonSettings.extend(Object.fromEntries(sections));
}

/** Validates settings and fills in the defaults. `origin` names them in the error. */
export function parseSettings(domains: readonly SettingsOwner[], written: unknown, origin = 'the settings'): Settings {
  const schema = settingsSchema(domains);
  const parsed = schema.safeParse(written);
  const sources = domains.flatMap((domain) => domain.sources);
  const problems = parsed.success
    ? mappingProblems(parsed.data as Settings, sources)
    : parsed.error.issues.flatMap((issue) => explain(schema, issue));
  if (problems.length > 0) throw new UsageError(`Please correct ${origin}:\n  ${problems.join('\n  ')}`);
  return parsed.data as Settings;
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

/** Whether a dotted path names a setting, set or not. */
export function isSetting(domain: SettingsOwner, path: string): boolean {
  const keys = path.split('.');
  const schema =
    keys[0] === domain.name ? z.object({ [domain.name]: domain.settings ?? z.object({}) }) : commonSettings;
  return keysAt(schema, keys.slice(0, -1)).includes(keys.at(-1) ?? '');
}
