import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    globalSetup: 'test/support/build.ts',
    setupFiles: 'test/support/setup.ts',
    testTimeout: 120_000,
    // Most tests wait on a child process, so one worker more than there are cores pays.
    maxWorkers: 3,
  },
});
