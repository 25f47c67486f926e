import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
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

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs a bash line, in which `hexv` and `node` are these ones. An exit status above 1 is a failure. */
export function bash(line: string): { out: string; err: string; ms: number } {
  const expanded = line
    .replace(/\bnode\b/g, `"${process.execPath}"`)
    .replace(/(?<![\w-])hexv /g, `"${process.execPath}" "${HEXV}" `);
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync('bash', ['--norc', '-o', 'pipefail', '-c', expanded], {
    env: ENVIRONMENT,
    encoding: 'utf8',
  });
  if (status !== 0 && status !== 1) throw new Error(`${line} failed: ${stderr}`);
  return { out: stdout.trim(), err: stderr.trim(), ms: performance.now() - started };
}

/** The median time of each line, with its output drained through a pipe. They take turns, so that a busy moment slows all alike. */
export function medianShellTimes(lines: readonly string[], rounds: number): number[] {
  const times = Array.from({ length: rounds }, () =>
    lines.map((line) => bash(`${line} | cat > /dev/null`).ms),
  );
  return lines.map((_, index) => median(times.map((round) => round[index])));
}

export const duration = (ms: number): string =>
  ms < 1000 ? `${Number(ms.toPrecision(3))} ms` : `${(ms / 1000).toFixed(2)} s`;
export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
export const verdict = (goal: string, isMet: boolean): string =>
  `${goal}: ${isMet ? 'reached' : '**missed**'}`;

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHeading(...cells: string[]): void {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}

/** The same for runs of Node so short that a shell would dilute the ratio. Each is given the round's number. */
export function medianNodeTimes(runs: readonly ((round: number) => string[])[]): number[] {
  const timeOf = (args: string[]): number => {
    const started = performance.now();
    const { status, stderr } = spawnSync(process.execPath, args, { env: ENVIRONMENT });
    if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
    return performance.now() - started;
  };
  const rounds = Array.from({ length: 61 }, (_, round) => runs.map((run) => timeOf(run(round))));
  return runs.map((_, index) => median(rounds.map((round) => round[index])));
}
