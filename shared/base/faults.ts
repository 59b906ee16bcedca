import { load as parseYaml, type LoadOptions, YAMLException } from 'js-yaml';
import { z } from 'zod';
import { groupBy } from './batches.js';
import { PermanentError } from './errors.js';
import { suggestion } from './words.js';

/** One thing that is wrong in a file that someone wrote. */
export interface Fault {
  file: string;
  problem: string;
}

/** Everything that is wrong with one declaration. */
export class DeclarationError extends PermanentError {
  override name = 'DeclarationError';

  constructor(
    subject: string,
    readonly problems: string[],
  ) {
    super(`${subject} is wrong:\n  ${problems.join('\n  ')}`);
  }
}

export function describeFaults(faults: readonly Fault[]): string {
  return [...groupBy(faults, ({ file }) => file)]
    .map(([file, own]) => `Please correct ${file}:\n  ${[...new Set(own.map(({ problem }) => problem))].join('\n  ')}`)
    .join('\n');
}

/** Gives undefined if `work` finds its declaration wrong, and hands over each problem. */
export function noting<T>(note: (problem: string) => void, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DeclarationError)) throw error;
    for (const problem of error.problems) note(problem);
    return undefined;
  }
}

export function readYaml(subject: string, text: string, options?: LoadOptions): unknown {
  try {
    return parseYaml(text, options);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const place = error.mark ? `, at line ${error.mark.line + 1}` : '';
    throw new DeclarationError(subject, [`It is not valid YAML${place}: ${error.reason}.`]);
  }
}

/** Zod's own words, but with the nearest right name wherever there is a choice. */
export function wordIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const wrong = (value: unknown, known: readonly unknown[]): string =>
    value === undefined
      ? `It is missing. Choose from: ${known.join(', ')}.`
      : `${JSON.stringify(value)} is not known.${suggestion(String(value), known.map(String))}`;
  if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject) {
    const known = Object.keys(issue.inst.shape);
    return issue.keys.map((key) => `There is no field "${key}".${suggestion(key, known)}`).join(' ');
  }
  if (issue.code === 'invalid_value') return wrong(issue.input, issue.values);
  if (issue.code === 'invalid_union' && issue.discriminator && issue.inst instanceof z.ZodDiscriminatedUnion) {
    const known = [...(issue.inst._zod.propValues[issue.discriminator] ?? [])];
    return wrong(Reflect.get(Object(issue.input), issue.discriminator), known);
  }
  return issue.code === 'invalid_type' && issue.input === undefined ? 'It is missing.' : undefined;
}

export function validated<T>(subject: string, schema: z.ZodType<T>, written: unknown): T {
  const parsed = schema.safeParse(written ?? {}, { error: wordIssue });
  if (parsed.success) return parsed.data;
  throw new DeclarationError(
    subject,
    parsed.error.issues.map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message)),
  );
}
