import { z } from 'zod';
import { UNITS } from './units.js';

export const MODES = ['merge', 'update', 'replace', 'snapshot'] as const;

export type Mode = (typeof MODES)[number];

/** `^` and `$` stand at each line. A leading `(?i)` ignores case, as it does in SQL. */
export function regexOf(pattern: string): RegExp {
  return pattern.startsWith('(?i)') ? new RegExp(pattern.slice(4), 'mi') : new RegExp(pattern, 'm');
}

function regex(leastGroups: number): z.ZodString {
  return z.string().superRefine((pattern, context) => {
    try {
      const groups = (new RegExp(`${regexOf(pattern).source}|`).exec('')?.length ?? 1) - 1;
      if (groups < leastGroups) context.addIssue('The regular expression needs a group (…) around the value.');
    } catch (error) {
      context.addIssue(`${(error as SyntaxError).message}.`);
    }
  });
}

/** Intl also takes offsets such as +05:30 on some versions of Node, which DuckDB does not. */
export function isZoneName(name: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
    return /^[a-z]/i.test(name);
  } catch {
    return false;
  }
}

const zoneName = z.string().refine(isZoneName, 'Expected an IANA time zone, such as Asia/Kolkata or UTC');

export const conventions = {
  timeZone: zoneName.optional().describe('The IANA zone of times written without an offset. UTC by default.'),
  dateOrder: z.enum(['DMY', 'MDY']).optional().describe('Settles dates such as 01/02/2026 where the file does not.'),
  decimalMark: z.enum(['.', ',']).optional().describe('Settles numbers such as 1,234 where the file does not.'),
};

const inPreamble = z.strictObject({
  preamble: regex(1).describe('Its first group, matched in the text above the first data row.'),
});
const unit = z
  .union([z.enum(UNITS), inPreamble], `Expected one of ${UNITS.join(', ')}, or { "preamble": … }`)
  .optional();
const oneHeader = z.strictObject({ header: z.string(), unit });

/** What is wrong with the one form that has the right keys, if any has. */
function faultOfForm(faultsByForm: readonly z.core.$ZodIssue[][]): string {
  const isOtherForm = ({ code, path }: z.core.$ZodIssue): boolean => code === 'unrecognized_keys' || path.length === 0;
  const [meant, ...others] = faultsByForm.filter((faults) => !faults.some(isOtherForm));
  if (meant && others.length === 0) return meant.map(({ path, message }) => `${path.join('.')}: ${message}`).join(' ');
  return (
    'Expected a header, a list of headers, null, or an object with one of header, position, sql, value, fileName ' +
    'and preamble. The first three can have a unit.'
  );
}

const columnForm = z.union(
  [
    z.string(),
    z.null(),
    z.array(z.union([z.string(), z.null(), oneHeader])).min(1),
    z.strictObject({ header: z.union([z.string(), z.array(z.string()).min(1)]), unit }),
    z.strictObject({ position: z.int().min(1), unit }),
    z.strictObject({ sql: z.string(), unit }),
    z.strictObject({ value: z.union([z.string(), z.number(), z.boolean()]) }),
    z.strictObject({ fileName: regex(1) }),
    inPreamble,
  ],
  { error: (issue) => faultOfForm(issue.errors) },
);

// Only `columns` and `values` have defaults. Another would change the fingerprint of every file that a lake has read.
export const mappingSchema = z.strictObject({
  files: z.string().min(1).optional().describe('A pattern for file names, such as TMS_*.csv.'),
  contains: regex(0).optional().describe("A regular expression that the file's first 200 lines must match."),
  source: z.string().describe('The source that these files feed.'),
  mode: z.enum(MODES).optional().describe('What the files mean for the rows that the lake has. merge by default.'),
  sheet: z.string().min(1).optional().describe("A workbook's sheet, by name or pattern."),
  headerRow: z
    .union([z.int().min(0), z.strictObject({ after: regex(0) })], 'Expected a line number, 0, or { "after": … }')
    .optional()
    .describe("The header's line, from 1; 0 for a file without one; or the line after which to look for it."),
  records: z.string().optional().describe('In JSON, the dotted path to the rows.'),
  delimiter: z
    .string()
    .regex(/^[^"\r\n\P{ASCII}]$/u, 'Expected one ASCII character')
    .optional()
    .describe('The separator, if it is not found by itself.'),
  encoding: z.string().optional().describe('The code page of text that is not Unicode, such as shift_jis.'),
  padRows: z.boolean().optional().describe('The files leave out empty fields at the end of a row.'),
  where: z.string().optional().describe('A condition in SQL. Rows for which it is not true are filtered.'),
  columns: z.record(z.string(), columnForm).default({}).describe('Where each column of the source comes from.'),
  values: z.record(z.string(), z.record(z.string(), z.string())).default({}).describe('Replacements, by column.'),
  combine: z
    .record(z.string(), z.enum(['sum', 'min', 'max', 'first', 'last']))
    .optional()
    .describe('Makes one row of the lines of a file that share a key. A column not named takes its last value.'),
  ...conventions,
  timeZone: z
    .union([zoneName, inPreamble], 'Expected an IANA time zone, or { "preamble": … }')
    .optional()
    .describe('The zone of times written without an offset, or where the file states it.'),
});

/** How to read some files as a source. */
export type Mapping = z.output<typeof mappingSchema>;
export type WrittenMapping = z.input<typeof mappingSchema>;
export type ColumnForm = Mapping['columns'][string];
export type UnitForm = NonNullable<z.output<typeof unit>>;

/** The headers that a form names, in order of preference. */
export function headersOf(form: ColumnForm | undefined): { header: string; unit?: UnitForm }[] {
  if (typeof form === 'string') return [{ header: form }];
  if (Array.isArray(form)) return form.flatMap(headersOf);
  return form && 'header' in form ? [form.header].flat().map((header) => ({ header, unit: form.unit })) : [];
}

/** One property of a form that is an object. */
export function partOf<Key extends 'position' | 'sql' | 'value' | 'fileName' | 'preamble' | 'unit'>(
  form: ColumnForm | undefined,
  key: Key,
):
  | (Key extends 'position'
      ? number
      : Key extends 'unit'
        ? UnitForm
        : Key extends 'value'
          ? string | number | boolean
          : string)
  | undefined {
  return Reflect.get(Object(form), key) as never;
}
