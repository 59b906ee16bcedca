import { hasCode, messageOf, PermanentError } from '../../base/errors.js';

export async function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR')) return undefined;
    throw error;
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
