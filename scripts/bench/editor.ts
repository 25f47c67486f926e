import { spawn, type IPty } from '@lydell/node-pty';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { HEXV } from '../../test/support/sandbox.js';
import { KEY } from '../../test/support/terminal.js';
import { duration, ENVIRONMENT, median, printHeading, printRow, times, verdict } from './measure.js';

const SCREENFUL = 1000;
const QUIET_MS = 30;
const FRAME_END = '\x1b[?2026l';

/** A program in a 200×50 pseudo-terminal. Its output is counted, not drawn. */
class Screen {
  private readonly child: IPty;
  private readonly exited: Promise<unknown>;
  private onData: (data: Buffer) => void = () => {};
  /** Milliseconds to the first screenful, or to the end of a program that draws none. */
  readonly firstScreen: Promise<number>;

  constructor([program, ...args]: string[]) {
    rmSync(ENVIRONMENT.XDG_STATE_HOME, { recursive: true, force: true });
    const started = performance.now();
    this.child = spawn(program, args, {
      cols: 200,
      rows: 50,
      env: ENVIRONMENT,
      cwd: process.cwd(),
      encoding: null,
    });
    this.exited = new Promise((resolve) => this.child.onExit(resolve));
    this.child.onData((data) => this.onData(data as unknown as Buffer));
    let total = 0;
    this.firstScreen = this.until((data) => (total += data.length) >= SCREENFUL).then(
      () => performance.now() - started,
    );
  }

  until(isDone: (data: Buffer) => boolean): Promise<void> {
    return new Promise((resolve) => (this.onData = (data) => void (isDone(data) && resolve())));
  }

  /** Sends keys and waits for silence. Gives the time to the last byte, and the count. */
  press(keys: string, quiet = QUIET_MS): Promise<{ ms: number; bytes: number }> {
    return new Promise((resolve) => {
      const started = performance.now();
      let [ms, bytes] = [0, 0];
      let timer = keys === '' ? setTimeout(() => resolve({ ms, bytes }), quiet) : undefined;
      this.onData = (data) => {
        [ms, bytes] = [performance.now() - started, bytes + data.length];
        clearTimeout(timer);
        timer = setTimeout(() => resolve({ ms, bytes }), quiet);
      };
      this.child.write(keys);
    });
  }

  send(keys: string, sign: string): Promise<void> {
    let seen = '';
    const waiting = this.until((data) =>
      (seen = seen.slice(-sign.length) + data.toString('latin1')).includes(sign),
    );
    this.child.write(keys);
    return waiting;
  }

  megabytes(field: 'VmRSS' | 'VmHWM'): number {
    const status = readFileSync(`/proc/${this.child.pid}/status`, 'utf8');
    return Math.round((Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) * 1024) / 1e6);
  }

  async close(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.exited;
  }
}

const hexv = (...args: string[]): string[] => [process.execPath, HEXV, ...args];

async function opened(command: string[], keys = '', sign = ''): Promise<Screen> {
  const screen = new Screen(command);
  await screen.firstScreen;
  await screen.press('', 1500);
  if (keys !== '') await screen.send(keys, sign).then(() => screen.press('', 3000));
  return screen;
}

/** Presses a key on each screen in turn, closes them, and gives each one's medians. */
async function latencies(screens: Screen[], key: string): Promise<{ ms: number; bytes: number }[]> {
  const results = screens.map((): { ms: number; bytes: number }[] => []);
  for (let round = 0; round < 100; round++)
    for (const [index, screen] of screens.entries()) results[index].push(await screen.press(key));
  for (const screen of screens) await screen.close();
  return results.map((all) => ({
    ms: median(all.map(({ ms }) => ms)),
    bytes: median(all.map(({ bytes }) => bytes)),
  }));
}

async function firstScreens(): Promise<void> {
  const bare = [process.execPath, '-e', '0'];
  const files = { '1 KiB': 'random-1K', '1 GiB': 'random-1G', '1 TiB': 'sparse-1T' };
  const rounds: number[][] = [];
  for (let round = 0; round < 41; round++) {
    const started = performance.now();
    const node = spawn(bare[0], bare.slice(1), { env: ENVIRONMENT });
    const row = [
      await new Promise<number>((resolve) => node.onExit(() => resolve(performance.now() - started))),
    ];
    for (const file of Object.values(files)) {
      const screen = new Screen(hexv(file));
      row.push(await screen.firstScreen);
      await screen.close();
    }
    rounds.push(row);
  }
  const [node, ...own] = rounds[0].map((_, index) => median(rounds.map((row) => row[index])));
  for (const [index, size] of Object.keys(files).entries())
    printRow(
      `first screen, ${size}`,
      duration(own[index]),
      '`node -e 0`',
      duration(node),
      times(own[index] / node),
      verdict('1.5×', own[index] <= 1.5 * node),
    );
}

async function compare(
  work: string,
  screens: Screen[],
  key: string,
  against: string,
  goal: number,
  countsBytes = false,
): Promise<void> {
  const [own, other] = await latencies(screens, key);
  const shown = ({ ms, bytes }: typeof own): string =>
    duration(ms) + (countsBytes ? `, ${(bytes / 1000).toFixed(1)} kB` : '');
  const isMet = own.ms <= goal * other.ms && (!countsBytes || own.bytes < other.bytes);
  printRow(
    work,
    shown(own),
    against,
    shown(other),
    times(own.ms / other.ms),
    verdict(`${goal}×${countsBytes ? ', fewer bytes' : ''}`, isMet),
  );
}

export async function editor(): Promise<void> {
  printHeading('work', 'hexv', 'against', 'its figure', 'as long', 'goal');
  await firstScreens();
  for (const [kind, file] of [
    ['binary', 'random-1G'],
    ['emoji text', 'emoji-64M'],
  ]) {
    const screens = [await opened(hexv(file)), await opened(['hexedit', '--color', file])];
    await compare(`PageDown, ${kind}`, screens, KEY.pageDown, '`hexedit --color`', 2, true);
  }

  const plain = (): Promise<Screen> => opened(hexv('random-1G'));
  // Twelve bits match about once in 4096 bytes, which makes just over 100,000 edits in 400 MiB.
  const edited = (): Promise<Screen> =>
    opened(hexv('random-1G'), ':select 0:400M\r:replace-all 414? 000000\r', 'Replaced');
  await compare(
    'PageDown after 100,000 edits',
    [await edited(), await plain()],
    KEY.pageDown,
    'the same with none',
    1.5,
  );
  const typing = [await edited(), await plain()];
  for (const screen of typing) await screen.press('R', 500);
  await compare('typing after 100,000 edits', typing, '7', 'the same with none', 1.5);
  const highlights = Array.from({ length: 10_000 }, (_, index) => ({ offset: 40 * index, length: 8 }));
  writeFileSync('highlights.json', JSON.stringify({ format: 'hexv-highlights', version: 1, highlights }));
  const marked = await opened(hexv('random-1G'), ':import highlights.json\r', 'Imported');
  await compare(
    'PageDown among 10,000 highlights',
    [marked, await plain()],
    KEY.pageDown,
    'the same with none',
    1.5,
  );
  const inspecting = await opened(hexv('emoji-64M'), 'I', 'little-endian');
  await compare(
    'PageDown with the inspector',
    [inspecting, await opened(hexv('emoji-64M'))],
    KEY.pageDown,
    'the same without',
    1.5,
  );

  const [{ bytes }] = await latencies([await opened(hexv('emoji-64M'))], KEY.right);
  printRow('a cursor move', `${bytes} bytes`, '', '', '', verdict('under 1 kB', bytes < 1000));

  const screen = await plain();
  const sizes: number[] = [];
  for (let page = 1; page <= 10_000; page++) {
    await screen.send(KEY.pageDown, FRAME_END);
    if (page % 5000 === 0) sizes.push(screen.megabytes('VmRSS'));
  }
  const peak = screen.megabytes('VmHWM');
  await screen.close();
  const isFlat = sizes[1] <= 1.1 * sizes[0];
  printRow(
    'memory after 10,000 pages',
    `${sizes[1]} MB, peak ${peak} MB`,
    'after 5,000',
    `${sizes[0]} MB`,
    '',
    verdict('flat, 120 MB', isFlat && peak <= 120),
  );
}
