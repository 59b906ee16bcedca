import { hasCode, messageOf, PermanentError } from '../../base/errors.js';

function ignoreMissing(error: unknown): undefined {
  if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR')) throw error;
}

export function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  return operation.catch(ignoreMissing);
}

/** For a call so short that handing it to another thread would take longer. A run makes about a thousand. */
export function unlessMissingNow<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    return ignoreMissing(error);
  }
}

export function explainDiskError(error: unknown, target: string): unknown {
  if (hasCode(error, 'ENOSPC', 'EDQUOT')) {
    return new Error(`The disk is full, so ${target} was not written. Free some space and run again.`, {
      cause: error,
    });
  }
  if (hasCode(error, 'EACCES', 'EROFS', 'ENOTDIR')) {
    return new PermanentError(`Cannot write ${target}: ${messageOf(error)}`, { cause: error });
  }
  return error;
}
