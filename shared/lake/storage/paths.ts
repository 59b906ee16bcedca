import { PermanentError } from '../../base/errors.js';
import type { StoredFile } from './storage.js';

/** Splits a lake path, refusing any that could name something outside the lake. */
export function segmentsOf(path: string): string[] {
  const segments = path.replace(/\/$/, '').split('/');
  const parts = segments.flatMap((segment) => segment.split('\\'));
  if (path.includes('\0') || parts.some((part) => part === '' || part === '.' || part === '..')) {
    throw new PermanentError(`"${path}" is not a path inside the lake. Use a form such as raw/shipments/monday.csv.`);
  }
  return segments;
}

/** By code unit, so that the order is the same in every locale and on every back end. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}

export function sortedByPath(files: StoredFile[]): StoredFile[] {
  return files.sort((left, right) => compareText(left.path, right.path));
}

/** Holds a container's leases and unfinished files, and is never listed. */
export const PRIVATE_FOLDER = '.freightlake';
