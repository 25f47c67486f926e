import { spawn } from '@lydell/node-pty';
import { writeSync } from 'node:fs';
import { Emulator, type Flavour } from './emulator.js';
import { environment, HEXV } from './sandbox.js';

export const KEY = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  home: '\x1b[H',
  end: '\x1b[F',
  pageUp: '\x1b[5~',
  pageDown: '\x1b[6~',
  delete: '\x1b[3~',
  backspace: '\x7f',
  esc: '\x1b',
  f1: '\x1bOP',
  shiftRight: '\x1b[1;2C',
  shiftDown: '\x1b[1;2B',
};
export const ctrl = (letter: string) => String.fromCharCode(letter.charCodeAt(0) & 0x1f);
export const pasted = (text: string) => `\x1b[200~${text}\x1b[201~`;

const mouse = (code: number, x: number, y: number, final = 'M') => `\x1b[<${code};${x + 1};${y + 1}${final}`;
export const click = (x: number, y: number) => mouse(0, x, y) + mouse(0, x, y, 'm');
export const drag = (x: number, y: number, toX: number, toY: number) =>
  mouse(0, x, y) + mouse(32, toX, toY) + mouse(0, toX, toY, 'm');
export const wheelDown = mouse(65, 5, 5);

export interface TerminalOptions {
  columns?: number;
  rows?: number;
  flavour?: Flavour;
  env?: Record<string, string>;
  uid?: number;
  /** Never answers a query. */
  isMute?: boolean;
}

const PATIENCE_MS = Number(process.env.HEXV_TEST_PATIENCE ?? 30_000);
const running = new Set<Pty>();

/** A program in a real pseudo-terminal, and the emulated screen that shows it. */
export class Pty extends Emulator {
  readonly child;
  readonly exited: Promise<{ exitCode: number; signal?: number }>;
  /** All that the program has written. */
  output = '';
  private parsed = 0;
  private unsent = Buffer.alloc(0);
  private onScreen = () => {};

  constructor(
    program: string,
    args: string[],
    { columns = 80, rows = 24, flavour, env, uid, isMute }: TerminalOptions = {},
  ) {
    super(columns, rows, flavour);
    this.child = spawn(program, args, {
      cols: columns,
      rows,
      cwd: process.cwd(),
      env: environment(env),
      uid,
      gid: uid,
    });
    this.child.onData((data) => {
      this.output += data;
      this.terminal.write(data, () => {
        this.parsed += data.length;
        this.onScreen();
      });
    });
    if (!isMute) this.terminal.onData((reply) => this.send(reply));
    this.exited = new Promise((resolve) =>
      this.child.onExit((exit) => this.feed('').then(() => resolve(exit))),
    );
    running.add(this);
    this.exited.then(() => running.delete(this));
  }

  /** Whether the screen shows all that was written. */
  get isIdle() {
    return this.parsed === this.output.length;
  }

  send(keys: string) {
    const isWaiting = this.unsent.length > 0;
    this.unsent = Buffer.concat([this.unsent, Buffer.from(keys)]);
    if (!isWaiting) this.writeUnsent();
    return this;
  }

  /** node-pty's own write spins while the terminal is full, and so never reads what the program is waiting to write. */
  private writeUnsent() {
    if (!running.has(this)) return;
    try {
      this.unsent = this.unsent.subarray(
        writeSync((this.child as unknown as { fd: number }).fd, this.unsent),
      );
    } catch (error) {
      // Any other failure means that the program has gone.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
    }
    if (this.unsent.length > 0) setImmediate(() => this.writeUnsent());
  }

  resize(columns: number, rows: number) {
    this.terminal.resize(columns, rows);
    this.child.resize(columns, rows);
    return this;
  }

  /** Waits until a whole frame shows what is wanted. */
  sees(wanted: string | RegExp | (() => unknown)) {
    const isMet = () => {
      if (this.terminal.modes.synchronizedOutputMode) return false;
      return typeof wanted === 'function'
        ? wanted()
        : typeof wanted === 'string'
          ? this.text.includes(wanted)
          : wanted.test(this.text);
    };
    const failure = new Error();
    return new Promise<this>((resolve, reject) => {
      const timer = setTimeout(
        () => reject(Object.assign(failure, { message: `never saw ${wanted} in:\n${this.text}` })),
        PATIENCE_MS,
      );
      this.onScreen = () => {
        if (!isMet()) return;
        clearTimeout(timer);
        this.onScreen = () => {};
        resolve(this);
      };
      this.onScreen();
    });
  }

  lacks(text: string) {
    return this.sees(() => !this.text.includes(text));
  }

  /** Waits until the status line has the cursor at an offset. */
  isAt(offset: number) {
    return this.sees(` 0x${offset.toString(16)} (${offset})`);
  }

  /** Sends keys that end the program, and returns its exit status. */
  async ends(keys = '') {
    return (await this.send(keys).exited).exitCode;
  }
}

export function hexvInTerminal(args: string[], options?: TerminalOptions) {
  return new Pty(process.execPath, [HEXV, ...args], options);
}

/** Starts the editor and waits until all of it is on screen. */
export function editor(args: string[], options?: TerminalOptions) {
  return hexvInTerminal(args, options).sees(/quit|Esc/);
}

/** Runs a bash line in a terminal, with `hexv` defined. */
export function shellInTerminal(line: string, options?: TerminalOptions) {
  return new Pty('bash', ['-c', `hexv() { "${process.execPath}" "${HEXV}" "$@"; }; ${line}`], options);
}

export async function closeTerminals() {
  for (const pty of running) {
    try {
      process.kill(-pty.child.pid, 'SIGKILL');
    } catch {
      pty.child.kill('SIGKILL');
    }
    await pty.exited;
  }
}
