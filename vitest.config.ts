import { defineConfig } from 'vitest/config';

// The time limits only catch a hang. Speed is the benchmark's job.
const limits = { testTimeout: 300_000, hookTimeout: 300_000 };

// The suites under tests/external need a program that `npm install` does not bring, or take minutes.
const external = (name: string) => ({
  test: { name, include: [`tests/external/${name}/**/*.test.ts`], testTimeout: 600_000, hookTimeout: 600_000 },
});

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { name: 'unit', include: ['tests/**/*.test.ts'], exclude: ['tests/external/**'], ...limits } },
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
      ].map(external),
    ],
  },
});
