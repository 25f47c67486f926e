import { constants } from 'node:fs';
import { ignoreErrors } from '../errors.js';
import { openSync } from '../fs.js';
import { isWindows } from './system.js';

/** Whether a program can be stopped with SIGTSTP and brought back with `fg`. */
export const canSuspend = !isWindows;

/** Opens the terminal that hexv runs in, wherever the standard streams go. Undefined if there is none. */
export function openTerminal(purpose: 'keys' | 'screen'): number | undefined {
  const isKeys = purpose === 'keys';
  // A console's mode can be set only through a handle that both reads and writes.
  if (isWindows)
    return ignoreErrors(() => openSync(isKeys ? '\\\\.\\CONIN$' : '\\\\.\\CONOUT$', constants.O_RDWR));
  return ignoreErrors(() => openSync('/dev/tty', isKeys ? 'r' : 'w'));
}
