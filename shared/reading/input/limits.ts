import { RefusedFileError } from '../../base/errors.js';
import type { Limits } from '../../catalog/settings/reading.js';

type SizeLimit = Extract<keyof Limits, `max${string}`>;

const EXCESS: Record<SizeLimit, (limit: string) => string> = {
  maxFileBytes: (limit) => `holds more than ${limit} bytes of data`,
  maxRowBytes: (limit) => `has a row of more than ${limit} bytes`,
  maxColumns: (limit) => `has more than ${limit} columns`,
  maxJsonDepth: (limit) => `has JSON nested more than ${limit} deep`,
};

export function pastLimit(limits: Limits, name: SizeLimit): RefusedFileError {
  const excess = EXCESS[name](limits[name].toLocaleString('en-US'));
  return new RefusedFileError(`The file ${excess}, the limit set by limits.${name}.`);
}

export function checkLimit(limits: Limits, name: SizeLimit, amount: number): void {
  if (amount > limits[name]) throw pastLimit(limits, name);
}

export function checkRowSize(limits: Limits, row: string): void {
  // A UTF-16 unit takes three bytes at most, so most rows need no counting.
  if (row.length * 3 > limits.maxRowBytes) checkLimit(limits, 'maxRowBytes', Buffer.byteLength(row));
}
