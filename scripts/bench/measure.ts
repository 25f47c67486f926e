import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { KiB } from '../../src/support/units.js';
import { HEXV } from '../../test/support/sandbox.js';
import { FOLDER } from './inputs.js';

/** The caller's environment is left out: NODE_EXTRA_CA_CERTS alone can double Node's start-up. */
export const ENVIRONMENT = {
  PATH: process.env.PATH ?? '',
  LANG: 'C.UTF-8',
  TERM: 'xterm-256color',
  XDG_STATE_HOME: join(FOLDER, 'state'),
  XDG_CONFIG_HOME: join(FOLDER, 'config'),
};

export const GNU_TIME = '/usr/bin/time';

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median of each measurement. They take turns, so that a busy moment slows all alike. */
export async function inTurns(
  rounds: number,
  measurements: readonly ((round: number) => number | Promise<number>)[],
): Promise<number[]> {
  const results = measurements.map((): number[] => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, measure] of measurements.entries()) results[index].push(await measure(round));
  return results.map(median);
}

/** Runs a bash line, in which `hexv` is the built one. Exit status 1 is an answer only from the programs that say so. */
function bash(line: string): { out: string; ms: number } {
  const expanded = line.replace(/(?<![\w-])hexv /g, () => `"${process.execPath}" "${HEXV}" `);
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync('bash', ['--norc', '-o', 'pipefail', '-c', expanded], {
    env: ENVIRONMENT,
    encoding: 'utf8',
  });
  const mayAnswerNo = /\bhexv (?:diff|find|lint|table) /.test(line);
  if (status !== 0 && !(status === 1 && mayAnswerNo)) throw new Error(`${line}: ${stderr}`);
  return { out: stdout.trim(), ms: performance.now() - started };
}

/** The milliseconds that a line takes, with its output drained through a pipe. */
export const timeOf = (line: string): number => bash(`${line} | cat > /dev/null`).ms;

/** The time of a command and its peak memory in bytes. `before` goes in front of it in the line. */
export function costOf(command: string, before = ''): { ms: number; bytes: number } {
  const ms = timeOf(`${before}${GNU_TIME} -q -f %M -o peak ${command}`);
  return { ms, bytes: KiB * Number(readFileSync('peak', 'utf8')) };
}

/** Throws unless two lines print the same, and print something. */
export function assertAgree(ours: string, theirs: string): void {
  const [first, second] = [ours, theirs].map((line) => bash(`${line} | cksum`).out);
  if (first.endsWith(' 0') || first !== second) throw new Error(`these disagree: ${ours} and ${theirs}`);
}
