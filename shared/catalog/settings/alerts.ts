import { z } from 'zod';

const percent = (fallback: number, description: string): z.ZodDefault<z.ZodNullable<z.ZodNumber>> =>
  z.number().min(0).max(100).nullable().default(fallback).describe(description);

const amount = (fallback: number | null, description: string): z.ZodDefault<z.ZodNullable<z.ZodNumber>> =>
  z.number().positive().nullable().default(fallback).describe(description);

const thresholds = z.strictObject({
  rejectedPct: percent(10, "Alert when more than this share of a source's new rows is rejected."),
  duplicatePct: percent(1, "Alert when more than this share of a source's new rows is repeated or superseded."),
  outlierPct: percent(2, "Alert when more than this share of a source's new rows is an outlier."),
  minRows: z.int().positive().default(1).describe('Those three shares are not judged on fewer new rows than this.'),
  waitingHours: amount(2, 'Alert when a file has waited in raw/ for longer than this.'),
  staleHours: amount(26, 'Alert when a daily source has added nothing for longer than this.'),
  runMinutes: amount(45, 'Alert when a run takes longer than this.'),
  runSuccessPct: percent(95, 'Alert when fewer than this share of the recent runs succeeded.'),
  lakeGigabytes: amount(null, 'Alert when the lake is larger than this. It is measured once a day.'),
});

/** The mail server and the webhook are secrets, so they come from the environment: see docs/alerts.md. */
export const alertSettings = z.strictObject({
  mailTo: z.array(z.email()).default([]).describe('Who gets mail, through the server in FREIGHTLAKE_SMTP.'),
  mailFrom: z.email().optional().describe("The sender's address. By default, the first of mailTo."),
  webhookFormat: z
    .enum(['auto', 'teams', 'slack'])
    .default('auto')
    .describe('The message that FREIGHTLAKE_WEBHOOK expects. auto: Slack for a slack.com address, else Teams.'),
  reportReady: z.boolean().default(false).describe('Also send "New report ready" when a run changes a gold table.'),
  reportUrl: z
    .url({ protocol: /^https?$/ })
    .optional()
    .describe('The link in "New report ready".'),
  thresholds: thresholds.prefault({}).describe('Set one to null to turn its alert off.'),
});

export type AlertSettings = z.output<typeof alertSettings>;
export type Thresholds = AlertSettings['thresholds'];
