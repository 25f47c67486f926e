import fc from 'fast-check';
import { afterEach, beforeEach } from 'vitest';
import { closeTerminals } from './terminal.js';
import { enterSandbox, leaveSandbox } from './sandbox.js';

fc.configureGlobal({ seed: Number(process.env.HEXV_TEST_SEED ?? 1) });

beforeEach(enterSandbox);
afterEach(async () => {
  await closeTerminals();
  leaveSandbox();
});
