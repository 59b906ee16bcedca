import { SingleBar } from 'cli-progress';
import type { Engine } from '../../shared/catalog/engine.js';
import { runLocally, type RunOptions } from '../../shared/run/run-locally.js';
import type { RunRecord } from '../../shared/steps/run-record.js';
import { EXIT } from './command.js';
import { problemLines, runSummary } from './run-summary.js';
import { note, print, printJson } from './terminal.js';

/** Runs the pipeline with a progress bar on a terminal, reports on it, and sets the exit code. */
export async function performRun(engine: Engine, options: RunOptions & { json?: boolean }): Promise<RunRecord> {
  const bar = new SingleBar({
    format: '{bar} {value}/{total} {step}',
    barsize: 30,
    clearOnComplete: true,
    linewrap: null,
  });
  let record: RunRecord;
  try {
    record = await runLocally(engine, {
      ...options,
      onWait: () => note('Another run is at work on this lake. Waiting for it to end.'),
      onProgress: ({ step, done, total }) => {
        if (done === 0) bar.start(total, 0, { step: 'reading files' });
        bar.setTotal(total);
        if (done > 0) bar.update(done, { step });
      },
    });
  } finally {
    bar.stop();
  }
  if (options.json) printJson(record);
  else print(runSummary(record));
  for (const line of problemLines(record)) note(line);
  if (record.status === 'failed') process.exitCode = EXIT.failed;
  else if (record.fileCounts.REFUSED > 0) process.exitCode = EXIT.refused;
  return record;
}
