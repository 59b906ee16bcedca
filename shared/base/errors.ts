/** A fault that trying again cannot cure. Every other error counts as passing and may be retried. */
export class PermanentError extends Error {
  override name = 'PermanentError';
}

/** Wrong flags or settings: exit code 2. */
export class UsageError extends PermanentError {
  override name = 'UsageError';
}

/** A file that cannot be read without guessing. Its message says why, and what would settle it. */
export class RefusedFileError extends PermanentError {
  override name = 'RefusedFileError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes(String((error as { code?: unknown } | undefined)?.code));
}
