import { KiB, MiB } from '../../src/support/units.js';
import { capture, emoji, letters, printed, random, sparse, table } from './inputs.js';
import { costOf, GNU_TIME } from './measure.js';
import { duration, megabytes, times, type Row, type Table } from './table.js';

/** Gives the command for so many times the usual size, and any pipe that feeds it. */
type Work = (factor: number) => [command: string, feed?: string];

/** Pipes copies of a file into a command. */
const piped =
  (command: string, file: () => string, filter = ''): Work =>
  (copies) => [command, `cat ${`${file()} `.repeat(copies)}| ${filter}`];

const binary = (): string => random(64 * MiB);

const WORK: Record<string, Work> = {
  '`dump`, 16 MiB': piped('dump', () => random(16 * MiB)),
  '`dump --style xxd`, 16 MiB': piped('dump --style xxd', () => random(16 * MiB)),
  '`decode dump`, to 8 MiB': (factor) => {
    const size = 8 * MiB * factor;
    return [`decode dump ${printed(`xxd-${size}`, `xxd ${random(size)}`)}`];
  },
  '`encode hex`, 64 MiB': piped('encode hex', binary),
  '`find`, 64 MiB': piped('find deadbeef0102', binary),
  '`find \'/a.*b|a/\'`, 20 kB of "a"': (factor) => [`find -c '/a.*b|a/' ${letters(20_000 * factor)}`],
  '`replace`, 64 MiB': piped('replace 4142 00', binary),
  '`width`, one line of 16 MiB': piped('width', () => emoji(16 * MiB), "tr -d '\\n' | "),
  '`inspect --json`, 256 KiB': piped('inspect --json', () => emoji(256 * KiB)),
  '`table`, 10,000 rows': (factor) => [`table ${table(10_000 * factor)}`],
  '`struct --check`, a 4 MiB capture': (factor) => [`struct --check ${capture(4 * MiB * factor)}`],
  '`diff`, 16 MiB unrelated': (factor) => [
    `diff ${random(16 * MiB * factor)} ${sparse('sparse', 16 * MiB * factor)}`,
  ],
  '`patch --insert`, 64 MiB': (factor) => [`patch --insert ${sparse('patched', 64 * MiB * factor)} 0 41`],
};

function rowOf([work, lineFor]: [string, Work]): Row {
  return {
    work,
    needs: work.includes('decode dump') ? [GNU_TIME, 'xxd'] : [GNU_TIME],
    measure() {
      const [usual, large] = [1, 10].map((factor) => {
        const [command, feed] = lineFor(factor);
        return costOf(`hexv ${command}`, feed);
      });
      const figures = [usual, large].map(({ ms, bytes }) => `${duration(ms)}, ${megabytes(bytes)}`);
      return [[...figures, times(large.ms / usual.ms)]];
    },
  };
}

export const scale: Table = {
  name: 'scale',
  heading: ['work', 'hexv', 'at ten times the size', 'as long'],
  rows: Object.entries(WORK).map(rowOf),
};
