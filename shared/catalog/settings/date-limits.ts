import { z } from 'zod';

// 1900 and 1970 are what spreadsheets and programs write for "no date".
export const DATE_LIMITS = { earliestDate: '1971-01-01', yearsAhead: 5 };

/** They have no default here, so that a lake's files are read again only where one is set. */
export const dateLimits = z.object({
  earliestDate: z.iso
    .date()
    .optional()
    .describe(`An earlier date is unreadable. ${DATE_LIMITS.earliestDate} by default.`),
  yearsAhead: z
    .int()
    .min(0)
    .max(1000)
    .optional()
    .describe(
      `A date more years than this after its file arrived is unreadable. ${DATE_LIMITS.yearsAhead} by default.`,
    ),
});

export type DateLimits = z.output<typeof dateLimits>;
