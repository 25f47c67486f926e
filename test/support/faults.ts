import { join } from 'node:path';
import { ROOT } from './sandbox.js';

/** The environment that makes hexv meet a fault; faults.cjs lists the kinds. */
export const withFault = (fault: string) => ({
  FAULT: fault,
  NODE_OPTIONS: `-r "${join(ROOT, 'test/support/faults.cjs')}"`,
});
