import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { z } from 'zod';
import { readYaml, validated } from '../../base/faults.js';
import { mappingSchema, type Mapping } from './mapping.js';
import { VALUE_TYPES, type Source, type SourceColumn } from './source.js';
import { UNITS } from './units.js';

const valueType = z.enum(VALUE_TYPES);

const column = z.preprocess(
  (written) => (typeof written === 'string' ? { type: written } : written),
  z
    .strictObject({
      type: valueType,
      required: z.enum(['header', 'value']).optional(),
      aliases: z.array(z.string()).optional(),
      filterEmpty: z.boolean().optional(),
      running: z.boolean().optional(),
      unit: z.enum(UNITS).optional(),
    })
    .refine(({ type, unit }) => !unit || type === 'number', 'Only a column of type number can have a unit'),
);

const declaration = z.strictObject({
  description: z.string(),
  exampleFile: z.string().optional(),
  daily: z.boolean().optional(),
  deleteRawSetting: z.string().optional(),
  key: z.array(z.string()).optional(),
  typical: z.array(z.string()).min(1).optional(),
  columns: z.record(z.string(), column),
});

const OF_KEYED_SOURCES: SourceColumn[] = [
  { name: 'updated_at', type: 'instant', implicit: true },
  { name: 'is_deleted', type: 'boolean', implicit: true },
];

/** Reads the YAML that declares a source. */
export function parseSource(name: string, text: string): Source {
  const subject = `The source ${name}`;
  const { columns, exampleFile = `${name}.csv`, ...rest } = validated(subject, declaration, readYaml(subject, text));
  const listed = Object.entries(columns).map(([columnName, declared]) => ({ name: columnName, ...declared }));
  const implicit = rest.key?.length ? OF_KEYED_SOURCES.filter((each) => !(each.name in columns)) : [];
  return { name, exampleFile, ...rest, columns: [...listed, ...implicit] };
}

/** The built-in mappings in a domain's `mappings/<source>.yaml`, where each stands under a title. */
function readMappings(source: string, file: URL): Mapping[] {
  const titled = z.record(z.string(), mappingSchema.omit({ source: true }).required({ contains: true }));
  const subject = `The mappings of ${source}`;
  const mappings = validated(subject, titled, readYaml(subject, readFileSync(file, 'utf8')));
  return Object.values(mappings).map((mapping) => ({ source, ...mapping }));
}

/** The sources that a domain's folder declares in `sources/`, each under its file's name. */
export function readSources(folder: URL): Source[] {
  const files = readdirSync(new URL('sources/', folder)).filter((file) => file.endsWith('.yaml'));
  return files.sort().map((file) => {
    const source = parseSource(
      file.slice(0, -'.yaml'.length),
      readFileSync(new URL(`sources/${file}`, folder), 'utf8'),
    );
    const mappings = new URL(`mappings/${file}`, folder);
    return existsSync(mappings) ? { ...source, mappings: readMappings(source.name, mappings) } : source;
  });
}
