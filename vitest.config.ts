import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{filters,firmware,boards,host,hil-tests}/**/*.test.ts'],
    // No test measures time. This limit only ends one that hangs, with room for a slow, busy machine.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
