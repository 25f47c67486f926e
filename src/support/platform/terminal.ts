import { constants } from 'node:fs';
import type { WriteStream } from 'node:tty';
import { ignoreErrors } from '../errors.js';
import { openSync } from '../fs.js';
import { loadBuiltin } from '../packages.js';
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

const consoles = new Map<number, WriteStream | undefined>();

/**
 * Writes to a Windows console, and returns false for anything else. A plain write would be read in the
 * console's code page; Node's stream converts UTF-8, and has written it by the time it returns.
 */
export function writeToConsole(fd: number, bytes: Uint8Array): boolean {
  if (!isWindows) return false;
  if (!consoles.has(fd)) {
    const { isatty, WriteStream } = loadBuiltin('node:tty');
    consoles.set(fd, isatty(fd) ? new WriteStream(fd) : undefined);
  }
  consoles.get(fd)?.write(bytes);
  return consoles.get(fd) !== undefined;
}

/** What to open for `NUL` or `CON` on Windows, where Node would make a file of that name. */
export function outputDeviceNamed(path: string): string | undefined {
  const name = isWindows ? /^(?:\\\\\.\\)?(nul|con|conout\$)$/i.exec(path)?.[1] : undefined;
  return name && (name.toUpperCase() === 'NUL' ? '\\\\.\\NUL' : '\\\\.\\CONOUT$');
}
