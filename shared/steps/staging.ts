import { fingerprint } from '../base/hash.js';
import type { Run } from './step.js';

export const STAGING = 'control/staging';

/** Where a run's machines leave plans and results for each other. It is removed when the run ends. */
export function stagingFolder({ runId }: Run): string {
  return `${STAGING}/${fingerprint(runId).toString(16)}`;
}
