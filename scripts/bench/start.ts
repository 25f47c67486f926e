import { spawnSync } from 'node:child_process';
import { GiB, KiB } from '../../src/support/units.js';
import { capture, random, sparse } from './inputs.js';
import { ENVIRONMENT, inTurns } from './measure.js';
import { hexv, Screen } from './screen.js';
import { duration, times, type Row, type Table } from './table.js';

const ROUNDS = 21;
const BARE_NODE = [process.execPath, '-e', '0'];

type Measurement = (round: number) => number | Promise<number>;

/** There is no shell in between, which would dilute the ratio. */
function timeOf([program, ...args]: readonly string[]): number {
  const started = performance.now();
  const { status, stderr } = spawnSync(program, args, { env: ENVIRONMENT });
  if (status !== 0) throw new Error(`${args.join(' ')}: ${stderr}`);
  return performance.now() - started;
}

function rowOf(work: string, measurements: () => [hexv: Measurement, node: Measurement]): Row {
  return {
    work,
    async measure() {
      const [own, node] = await inTurns(ROUNDS, measurements());
      return [[duration(own), duration(node), times(own / node)]];
    },
  };
}

const command = (line: string): Row =>
  rowOf(`\`${line}\``, () => [() => timeOf(hexv(...line.split(' '))), () => timeOf(BARE_NODE)]);

const patch = (name: string, size: number): Row =>
  rowOf(`\`patch\`, one byte of ${name}`, () => {
    const file = sparse('patched', size);
    // Each run has to change its byte, or there would be nothing to save.
    return [(round) => timeOf(hexv('patch', file, '50%', `u8:${round + 1}`)), () => timeOf(BARE_NODE)];
  });

const firstScreen = (name: string, input: () => string): Row =>
  rowOf(`first screen, ${name}`, () => {
    const file = input();
    const open = async (): Promise<number> => {
      const screen = new Screen(hexv(file));
      return screen.firstScreen().finally(() => screen.close());
    };
    return [open, () => new Screen(BARE_NODE).exited];
  });

export const start: Table = {
  name: 'start',
  heading: ['work', 'hexv', '`node -e 0`', 'as long'],
  rows: [
    ...['dump -t a', 'encode hex -t a', 'decode hex -t 61', 'calc 1'].map(command),
    patch('1 KiB', KiB),
    patch('1 TiB', 1024 * GiB),
    firstScreen('1 KiB', () => random(KiB)),
    firstScreen('1 TiB', () => sparse('sparse', 1024 * GiB)),
    firstScreen('a 1 GiB capture', () => capture(GiB)),
    firstScreen('a 100 MB executable', () => process.execPath),
  ],
};
