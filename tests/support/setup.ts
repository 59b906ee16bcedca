import { afterAll, vi } from 'vitest';
import { cleanUpAfterFile } from './after-file.js';

// Test files share a process, so each leaves it as it found it.
afterAll(async () => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  await cleanUpAfterFile();
});
