import { messageOf, PermanentError } from '../../shared/base/errors.js';

/** An error as JSON. Durable's own retries cannot tell a permanent fault from a passing one, so faults are values. */
export interface Fault {
  message: string;
  stack: string;
  files: string[];
  permanent: boolean;
}

export type Outcome<T> = { value: T } | { fault: Fault };

export function faultOf(error: unknown): Fault {
  const { stack = '', files = [] } = Object(error) as { stack?: string; files?: string[] };
  return { message: messageOf(error), stack, files, permanent: error instanceof PermanentError };
}

export function errorOf({ message, stack, files }: Fault): Error {
  return Object.assign(new Error(message), { stack, files });
}
