import { ignoreErrors, HexvError } from '../errors.js';
import { readFileSync } from '../fs.js';
import { decodeName, encodeName } from '../raw-names.js';
import { isLinux, isWindows } from './system.js';

/** What Node makes of bytes that are not UTF-8. */
const REPLACEMENT = '\ufffd';

function procFile(name: string): Buffer | undefined {
  return isLinux ? ignoreErrors(() => readFileSync(`/proc/${name}`)) : undefined;
}

/** The arguments or the variables that the process began with, every byte kept. Only Linux tells. */
function startingStrings(list: 'cmdline' | 'environ'): string[] {
  const bytes = procFile(`self/${list}`);
  return bytes ? decodeName(bytes).split('\0').slice(0, -1) : [];
}

function readsAs(exact: string | undefined, decoded: string): exact is string {
  return exact !== undefined && encodeName(exact).toString() === decoded;
}

/** hexv's arguments, with the bytes that are not UTF-8 put back (see raw-names.ts). */
export function commandArguments(): string[] {
  const args = process.argv.slice(2);
  if (!args.some((arg) => arg.includes(REPLACEMENT))) return args;
  const exact = startingStrings('cmdline').slice(-args.length);
  return args.map((arg, index) => {
    if (!arg.includes(REPLACEMENT)) return arg;
    if (readsAs(exact[index], arg)) return exact[index];
    throw new HexvError(`the argument "${arg}" is not UTF-8, so Node cannot take it`, {
      details: ['Give such bytes as hex or on standard input; hexv < FILE reads a file of any name.'],
    });
  });
}

/** A path that Node took from the environment, with the bytes that are not UTF-8 put back. */
export function exactPath(decoded: string, variable: string): string {
  if (!decoded.includes(REPLACEMENT)) return decoded;
  const entry = startingStrings('environ').find((found) => found.startsWith(`${variable}=`));
  const exact = entry?.slice(variable.length + 1);
  // os.tmpdir drops a final slash.
  return [exact, exact?.replace(/\/$/, '')].find((path) => readsAs(path, decoded)) ?? decoded;
}

/** When a process began, or '0' where the system does not tell. It sets it apart from a later one with its number. */
export function birthOfProcess(pid: number): string {
  const status = procFile(`${pid}/stat`)?.toString('latin1');
  if (!status) return '0';
  const [state, ...fields] = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return state === 'Z' ? 'dead' : fields[18];
}

/** The signals that end a program, and that can be caught to clean up first. SIGXCPU comes from `ulimit -t`. */
export const ENDING_SIGNALS: readonly NodeJS.Signals[] = isWindows
  ? ['SIGHUP', 'SIGINT', 'SIGBREAK', 'SIGTERM']
  : ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGXCPU', 'SIGALRM', 'SIGVTALRM', 'SIGUSR2'];

/** What Windows itself gives a program that Ctrl-C has ended. */
const STATUS_CONTROL_C_EXIT = 0xc000013a;

/** Ends hexv so that its parent sees the signal as the cause. */
export function dieOf(signal: NodeJS.Signals): void {
  if (isWindows) process.exit(STATUS_CONTROL_C_EXIT | 0);
  process.removeAllListeners(signal).kill(process.pid, signal);
}
