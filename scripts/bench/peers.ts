import { spawnSync } from 'node:child_process';

/** The flag that makes a program print its version, where that is not --version. */
const VERSION_FLAGS: Readonly<Record<string, string>> = { srec_cat: '-VERSion' };

export const isInstalled = (program: string): boolean =>
  spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;

/** A program's name and version. hexedit does not tell its own, so Debian's record is asked. */
export function withVersion(program: string): string {
  const { stdout, stderr } =
    program === 'hexedit'
      ? spawnSync('dpkg-query', ['-W', program])
      : spawnSync(program, [VERSION_FLAGS[program] ?? '--version']);
  const version = /\d{4}-\d\d-\d\d|\d+(?:\.\d+)+/.exec(`${stdout} ${stderr}`)?.[0];
  return version === undefined ? program : `${program} ${version}`;
}
