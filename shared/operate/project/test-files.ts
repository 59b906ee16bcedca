import yaml from 'js-yaml';
import { z } from 'zod';
import { noting, readYaml, validated } from '../../base/faults.js';
import { readTestFiles, stemOf } from '../../catalog/project/project-files.js';
import { placeOf } from '../../catalog/project/project.js';

const { types } = yaml as unknown as { types: Record<'null' | 'merge', yaml.Type> };

/** Every value stays text until it meets its column's type, so that `007` is not read as seven. */
const TEXT_SCHEMA = yaml.FAILSAFE_SCHEMA.extend({ implicit: [types.null, types.merge] });

const rows = z.array(z.record(z.string(), z.string('Give one value, and not a list or a map.').nullable()));

const declaration = z.strictObject({
  description: z.string().optional(),
  model: z.string(),
  given: z.record(z.string(), rows).default({}),
  expect: rows,
});

export type WrittenRow = z.output<typeof rows>[number];
export type TestDeclaration = z.output<typeof declaration>;

export interface ModelTest {
  name: string;
  /** As a message names it. */
  file: string;
  /** Absent if the file has problems. */
  declared?: TestDeclaration;
  problems: string[];
}

export function readTests(folder: string): ModelTest[] {
  return Object.entries(readTestFiles(folder)).map(([file, text]) => {
    const problems: string[] = [];
    const read = (): TestDeclaration => validated(file, declaration, readYaml(file, text, { schema: TEXT_SCHEMA }));
    const declared = noting((problem) => problems.push(problem), read);
    return { name: stemOf(file), file: placeOf({ folder }, file), declared, problems };
  });
}
