import { spawn, spawnSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { environment, HEXV } from './sandbox.js';

interface RunOptions {
  input?: string | Uint8Array;
  env?: Record<string, string>;
  uid?: number;
}

// Vitest cannot interrupt a synchronous call, so a stuck child would hang the whole run.
const CHILD_TIMEOUT_MS = 100_000;

export function run(program: string, args: string[], { input, env, uid }: RunOptions = {}) {
  const result = spawnSync(program, args, {
    input,
    env: environment(env),
    uid,
    gid: uid,
    maxBuffer: 1 << 29,
    timeout: CHILD_TIMEOUT_MS,
    killSignal: 'SIGKILL',
  });
  if (result.error?.code === 'ETIMEDOUT') throw new Error(`never ended: ${[program, ...args].join(' ')}`);
  return {
    status: result.status,
    signal: result.signal,
    bytes: result.stdout,
    out: result.stdout.toString(),
    err: result.stderr.toString(),
  };
}

/** Runs the built command. */
export function hexv(args: string[], options?: RunOptions) {
  return run(process.execPath, [HEXV, ...args], options);
}

/** The objects that a command prints with --json. */
export function hexvJson(args: string[], options?: RunOptions) {
  return hexv([...args, '--json'], options)
    .out.split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

/** Runs a bash line, with `hexv` defined. */
export function shell(line: string, options?: RunOptions) {
  return run('bash', ['-c', `hexv() { "${process.execPath}" "${HEXV}" "$@"; }; ${line}`], options);
}

/** A user that permissions apply to: `nobody` if the tests run as root. */
export const PLAIN_USER = process.getuid?.() === 0 ? 65534 : undefined;

/** Runs a copy of the command as the plain user, who may not be able to reach the checkout. */
export function hexvAsPlainUser(args: string[], options?: RunOptions) {
  return run(process.execPath, [reachableHexv(), ...args], { ...options, uid: PLAIN_USER });
}

export function reachableHexv() {
  const copy = resolve('../dist');
  if (!existsSync(copy)) cpSync(dirname(HEXV), copy, { recursive: true });
  return `${copy}/hexv.cjs`;
}

/** Starts the command on a pipe that stays open. */
export function liveHexv(args: string[]) {
  const child = spawn(process.execPath, [HEXV, ...args], { env: environment() });
  let out = '';
  let check = () => {};
  child.stdout.on('data', (data) => {
    out += data;
    check();
  });
  const exited = new Promise((resolve) => child.on('close', resolve));
  return {
    write: (data: string | Uint8Array) => child.stdin.write(data),
    /** Resolves to the output once it holds `text`. */
    prints: (text: string) =>
      new Promise<string>((resolve) => {
        check = () => out.includes(text) && resolve(out);
        check();
      }),
    async end() {
      child.stdin.end();
      return { status: await exited, out };
    },
  };
}
