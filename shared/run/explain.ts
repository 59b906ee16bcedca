import type { Engine } from '../catalog/engine.js';
import { previewIntake, type FilePreview, type PreviewOptions } from '../ingest/intake/preview.js';
import { checkLoadOptions } from '../ingest/landing/landing.js';
import { planTables, type PlannedStep } from './plan.js';
import { requireSoundProject } from './project/keep.js';

export interface RunPlan {
  files: FilePreview[];
  tables: PlannedStep[];
}

/** What a run would do. It writes nothing. */
export async function explainRun(engine: Engine, options: PreviewOptions = {}): Promise<RunPlan> {
  await requireSoundProject(engine);
  checkLoadOptions(engine, options);
  const files = await previewIntake(engine, options);
  const expecting = files
    .filter(({ action }) => action === 'load' || action === 'read again')
    .map(({ source }) => `bronze.${source}`);
  return { files, tables: await planTables(engine, { expecting }) };
}
