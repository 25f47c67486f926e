import { spawn, type IPty } from '@lydell/node-pty';
import { readFileSync, rmSync } from 'node:fs';
import { KiB } from '../../src/support/units.js';
import { HEXV } from '../../test/support/sandbox.js';
import { ENVIRONMENT } from './measure.js';

export const FRAME_END = '\x1b[?2026l';
const SCREENFUL = 1000;
const PATIENCE_MS = 60_000;

export interface Size {
  readonly cols: number;
  readonly rows: number;
}

export const LARGE: Size = { cols: 200, rows: 50 };

export const hexv = (...args: string[]): string[] => [process.execPath, HEXV, ...args];

/** What a program wrote after a key: how much, and the milliseconds to its first frame and to its last byte. */
export interface Response {
  readonly bytes: number;
  readonly firstFrame: number;
  readonly last: number;
}

/** A program in a pseudo-terminal. Its output is counted, not drawn. */
export class Screen {
  private readonly child: IPty;
  private readonly started: number;
  private onData: (data: Buffer) => void = () => {};
  /** The milliseconds from its start to its end. */
  readonly exited: Promise<number>;

  constructor([program, ...args]: readonly string[], size = LARGE) {
    rmSync(ENVIRONMENT.XDG_STATE_HOME, { recursive: true, force: true });
    this.started = performance.now();
    this.child = spawn(program, args, { ...size, env: ENVIRONMENT, cwd: process.cwd(), encoding: null });
    this.exited = new Promise((resolve) =>
      this.child.onExit(() => resolve(performance.now() - this.started)),
    );
    this.child.onData((data) => this.onData(data as unknown as Buffer));
  }

  /** The milliseconds from its start to the first screenful. */
  async firstScreen(): Promise<number> {
    let total = 0;
    await this.until('a first screen', (data) => (total += data.length) >= SCREENFUL);
    return performance.now() - this.started;
  }

  /** Sends keys, and gives the milliseconds until `sign` is written. */
  async send(keys: string, sign: string): Promise<number> {
    let seen = '';
    const waiting = this.until(JSON.stringify(sign), (data) =>
      (seen = seen.slice(-sign.length) + data.toString('latin1')).includes(sign),
    );
    const sent = performance.now();
    this.child.write(keys);
    await waiting;
    return performance.now() - sent;
  }

  /** Sends a key, and waits for an answer and then for `quiet` milliseconds of silence. */
  async press(key: string, quiet: number): Promise<Response> {
    const sent = performance.now();
    let [bytes, firstFrame, last] = [0, Infinity, 0];
    const count = (data: Buffer): void => {
      [bytes, last] = [bytes + data.length, performance.now() - sent];
      if (data.includes(FRAME_END)) firstFrame = Math.min(firstFrame, last);
    };
    const answered = this.until('an answer to a key', (data) => (count(data), true));
    this.child.write(key);
    await answered;
    await this.silence(quiet, count);
    return { bytes, firstFrame: Math.min(firstFrame, last), last };
  }

  /** Waits until nothing has been written for `quiet` milliseconds. */
  silence(quiet: number, onData?: (data: Buffer) => void): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => ((this.onData = () => {}), resolve()), quiet);
      this.onData = (data) => (onData?.(data), timer.refresh());
    });
  }

  /** In bytes: what it holds now, or the most that it has held. */
  memory(field: 'VmRSS' | 'VmHWM'): number {
    const status = readFileSync(`/proc/${this.child.pid}/status`, 'utf8');
    return KiB * Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]);
  }

  async close(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.exited;
  }

  private until(what: string, isDone: (data: Buffer) => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.child.kill('SIGKILL');
        reject(new Error(`waited in vain for ${what}`));
      }, PATIENCE_MS);
      this.onData = (data) => void (isDone(data) && (clearTimeout(timer), resolve()));
    });
  }
}
