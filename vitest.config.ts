import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{filters,firmware,boards,host,hil-tests}/**/*.test.ts'],
    // Vitest would leave one core idle, which on a two-core runner doubles the time.
    maxWorkers: Math.min(4, availableParallelism()),
    // No test measures time. This limit only ends one that hangs, with room for a slow, busy machine.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
