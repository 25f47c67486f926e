import { ignoreErrors, errorCode } from '../support/errors.js';
import { readFileSync } from '../support/fs.js';
import { loadBuiltin } from '../support/packages.js';
import { shortHash } from './state-folder.js';

/** When a process began, where /proc tells. It sets a process apart from a later one with its number. */
function birthOf(pid: number): string {
  const status = ignoreErrors(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  if (!status) return '0';
  const [state, ...fields] = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return state === 'Z' ? 'dead' : fields[18];
}

let own: string | undefined;

/** `HOST_PID_BIRTH`: this process, as it appears in the names of its locks and recovery files. */
export function ownTag(): string {
  return (own ??= `${shortHash(loadBuiltin('node:os').hostname())}_${process.pid}_${birthOf(process.pid)}`);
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
  const birthNow = birthOf(Number(pid));
  return birthNow === birth || birthNow === '0' || (birth === '0' && birthNow !== 'dead');
}
