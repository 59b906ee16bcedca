import { z } from 'zod';

/** The `history` block of an scd2 model's header. */
export const historyBlock = z.strictObject({
  /** The source that the updates came from, under which late ones are logged. */
  source: z.string(),
  /** The `latest` table that the query reads. It must keep the first copy of each distinct update. */
  updates: z.string(),
  key: z.string(),
  /** The instant at which an update took effect. */
  time: z.string(),
  /** A change in one of these opens a version. Other columns change in place. */
  tracks: z.array(z.string()).min(1),
  surrogate: z.string(),
  late: z.enum(['hold', 'splice']).default('hold'),
});

export type History = z.output<typeof historyBlock>;
