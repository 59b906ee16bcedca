import { z } from 'zod';

const conventions = {
  timeZone: z.string().optional().describe('The IANA zone of times written without an offset. UTC by default.'),
  dateOrder: z.enum(['DMY', 'MDY']).optional().describe('Settles dates such as 01/02/2026 where the file does not.'),
  decimalMark: z.enum(['.', ',']).optional().describe('Settles numbers such as 1,234 where the file does not.'),
};

const mapping = z.strictObject({
  files: z.string().min(1).describe('A pattern for file names, such as TMS_*.csv.'),
  source: z.string().describe('The source that these files feed.'),
  columns: z.record(z.string(), z.string()).default({}).describe("The file's header for each column of the source."),
  values: z.record(z.string(), z.record(z.string(), z.string())).default({}).describe('Replacements, by column.'),
  ...conventions,
});

const limits = z.strictObject({
  maxFileBytes: z
    .int()
    .positive()
    .default(2 ** 31),
  maxRowBytes: z
    .int()
    .positive()
    .default(2 ** 20),
  maxColumns: z.int().positive().default(1000),
  maxJsonDepth: z.int().positive().default(32),
});

export const readingSettings = z.strictObject({
  ...conventions,
  mappings: z.array(mapping).default([]),
  limits: limits.prefault({}),
});

export type ReadingSettings = z.output<typeof readingSettings>;
