// Node can neither read nor write extended attributes, so the system's own programs are asked.
import { existsSync } from '../fs.js';
import { loadBuiltin } from '../packages.js';
import { encodeName, hasRawBytes } from '../raw-names.js';
import { isLinux, isMac, isWindows } from './system.js';

/** What a program prints; nothing if it cannot be run. */
function outputOf(program: string, args: readonly string[]): string {
  const { spawnSync } = loadBuiltin('node:child_process');
  // Node cannot pass an argument that is not UTF-8, but xargs can.
  const { stdout } = args.some(hasRawBytes)
    ? spawnSync('/usr/bin/xargs', ['-0', program], { input: encodeName(args.join('\0')) })
    : spawnSync(program, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  return stdout?.toString() ?? '';
}

/** Copies extended attributes and ACLs wherever /bin/cp is GNU's. */
export function copyAttributes(from: string, to: string): void {
  if (isLinux) outputOf('/bin/cp', ['--attributes-only', '--preserve=mode,xattr', '--', from, to]);
}

/**
 * Whether a file is better written in place than replaced. Windows cannot replace an open file, and a new
 * one would lack its ACL and streams. On macOS, `ls` marks a file that has attributes or an ACL to lose.
 */
export function resistsReplacing(path: string): boolean {
  return isWindows || (isMac && /^\S{10}[@+]/.test(outputOf('/bin/ls', ['-ld', '--', path])));
}

function capabilityProgram(name: 'getcap' | 'setcap'): string | undefined {
  return isLinux
    ? [`/usr/sbin/${name}`, `/sbin/${name}`, `/usr/bin/${name}`].find((path) => existsSync(path))
    : undefined;
}

/** A file's capabilities as getcap words them, such as `cap_net_raw=ep`. Linux drops them at any write. */
export function capabilitiesOf(path: string): string | undefined {
  const getcap = capabilityProgram('getcap');
  const line = getcap && outputOf(getcap, ['-n', path]);
  return (
    line
      ?.slice(encodeName(path).toString().length)
      .replace(/^ (= )?/, '')
      .trim() || undefined
  );
}

/** Gives a file its capabilities back, which takes privilege. Returns whether it has them now. */
export function restoreCapabilities(path: string, capabilities: string): boolean {
  if (capabilitiesOf(path) === capabilities) return true;
  const setcap = capabilityProgram('setcap');
  // Those granted within a user namespace name its root user, and must stay as narrow.
  const [, text, rootId] = /^(.*?)(?: \[rootid=(\d+)\])?$/s.exec(capabilities) ?? [];
  if (setcap) outputOf(setcap, [...(rootId ? ['-n', rootId] : []), text, path]);
  return capabilitiesOf(path) === capabilities;
}
