import { UNCHANGED, type Step, type StepContext } from '../steps/step.js';
import { refreshRejectedRecords } from './rejected-records.js';

/** Derives the rejected records in mid-run, for the models that read them. */
export function rejectedRecordsStep({ engine, run }: StepContext): Step {
  const hasNoUnits = (): never => {
    throw new Error('The rejected records are built in one piece, and have no units.');
  };
  return {
    start: async () => ({ result: (await refreshRejectedRecords(engine, run)) ?? UNCHANGED }),
    work: hasNoUnits,
    next: hasNoUnits,
  };
}
