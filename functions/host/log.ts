import type { InvocationContext } from '@azure/functions';

export type Logger = Pick<InvocationContext, 'log' | 'warn' | 'error'>;

/** One line of JSON, which Application Insights can take apart with `parse_json(message)`. */
export function logLine(event: string, fields: object): string {
  return JSON.stringify({ event, ...fields, pid: process.pid });
}
