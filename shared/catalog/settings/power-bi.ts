import { z } from 'zod';

const refresh = z.strictObject({
  workspaceId: z.guid().describe('The Power BI workspace, from its address: /groups/<id>.'),
  datasetId: z.guid().describe('The semantic model, from its address: /datasets/<id>.'),
  minMinutesBetween: z
    .number()
    .nonnegative()
    .default(180)
    .describe('A refresh that is due sooner waits for a later run. Shared capacity allows eight a day.'),
});

export const powerBiSettings = z.strictObject({
  refresh: refresh.optional().describe('Refresh an imported model when gold changes. DirectQuery needs none.'),
});

export type PowerBiSettings = z.output<typeof powerBiSettings>;
export type RefreshSettings = z.output<typeof refresh>;
