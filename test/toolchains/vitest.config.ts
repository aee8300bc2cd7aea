import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ['*.test.ts'],
    globalSetup: ['support/install-package.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Each test waits for other processes, so the runner needs no core of its own.
    maxWorkers: '100%',
  },
});
