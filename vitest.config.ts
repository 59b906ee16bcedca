import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const setupFiles = ['tests/support/setup.ts'];

// The time limits only catch a hang. Speed is the benchmark's job.
const limits = { testTimeout: 300_000, hookTimeout: 300_000 };

// The suites under tests/external need a program that `npm install` does not bring, or take minutes.
const external = (name: string) => ({
  test: {
    name,
    include: [`tests/external/${name}/**/*.test.ts`],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    setupFiles,
  },
});

// Files share a process, which spares each a second of importing. One that replaces a module needs its own.
const mocking = readdirSync(join(import.meta.dirname, 'tests'), { recursive: true, encoding: 'utf8' })
  .map((path) => `tests/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && !path.startsWith('tests/external/'))
  .filter((path) => /\bvi\.(mock|doMock|resetModules)\(/.test(readFileSync(join(import.meta.dirname, path), 'utf8')));

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['tests/**/*.test.ts'],
          exclude: ['tests/external/**', ...mocking],
          isolate: false,
          setupFiles,
          ...limits,
        },
      },
      { test: { name: 'mocking', include: mocking, setupFiles, ...limits } },
      ...[
        'e2e',
        'chdb',
        'delta-rs',
        'postgres',
        'browser',
        'infra',
        'public-data',
        'azurite-faults',
        'corrections',
        'sweeps',
      ].map(external),
    ],
  },
});
