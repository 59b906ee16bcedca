import { join } from 'node:path';
import { tmpdir } from 'node:os';
import { randomUUID } from 'node:crypto';
import type { Fault } from '../../base/faults.js';
import { readGiven } from '../../catalog/declarations.js';
import { openDespiteFaults, type Engine, type EngineOptions } from '../../catalog/engine.js';
import { columnFaults } from '../../run/project/check-columns.js';

/**
 * Compiles everything, and hands it to `work` with all of its faults. A folder that has a project of its own needs
 * nothing from the lake, so it gets one that does not exist, and works offline.
 */
export async function withCompiled<T>(
  options: EngineOptions,
  work: (engine: Engine, faults: Fault[]) => Promise<T>,
): Promise<T> {
  const hasOwn = (await readGiven(options.config))?.files !== undefined;
  const lake = hasOwn ? join(tmpdir(), randomUUID()) : options.lake;
  const { engine, faults } = await openDespiteFaults({ ...options, lake });
  try {
    return await work(engine, [...faults, ...(await columnFaults(engine))]);
  } finally {
    if (engine.lake !== options.lake) await engine.lake.close();
  }
}
