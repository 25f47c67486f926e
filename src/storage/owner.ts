import { errorCode } from '../support/errors.js';
import { loadBuiltin } from '../support/packages.js';
import { birthOfProcess } from '../support/platform/process.js';
import { shortHash } from './state-folder.js';

let own: string | undefined;

/** `HOST_PID_BIRTH`: this process, as it appears in the names of its locks and recovery files. */
export function ownTag(): string {
  return (own ??= `${shortHash(loadBuiltin('node:os').hostname())}_${process.pid}_${birthOfProcess(process.pid)}`);
}

/** Whether the process with this tag still runs. Undefined if it is on another host, which cannot be asked. */
export function isRunning(tag: string): boolean | undefined {
  const [host, pid, birth] = tag.split('_');
  if (!ownTag().startsWith(`${host}_`)) return undefined;
  if (!(Number(pid) > 0)) return false;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (errorCode(error) === 'ESRCH') return false;
  }
  const birthNow = birthOfProcess(Number(pid));
  return birthNow === birth || birthNow === '0' || (birth === '0' && birthNow !== 'dead');
}
