import { rmSync } from 'node:fs';
import { GiB, MiB } from '../../src/support/units.js';
import { sparse } from './inputs.js';
import { bash, duration, printHeading, printRow, times } from './measure.js';

/** Private, writable memory, in KiB. Node reserves a good part of it for thread stacks. */
const MEMORY_LIMIT = 400 * 1024;

/** Pipes copies of a file into a command. */
const piped =
  (file: string, command: string) =>
  (copies: number): [string, string] => [`cat ${`${file} `.repeat(copies)}| `, command];

const WORK: Record<string, (scale: number) => [feed: string, command: string]> = {
  '`dump`, 64 MiB': piped('random-64M', 'hexv dump'),
  '`dump --style xxd`, 256 MiB': piped('random-256M', 'hexv dump --style xxd'),
  '`encode hex`, 1 GiB': piped('random-1G', 'hexv encode hex'),
  '`decode hex`, 256 MiB': piped('hex-256M', 'hexv decode hex'),
  '`decode dump`, 16 MiB': (scale) => [`head -c ${16 * scale}M random-256M | xxd | `, 'hexv decode dump'],
  '`find`, 1 GiB': piped('random-1G', 'hexv find deadbeef0102'),
  '`replace`, 256 MiB': piped('random-256M', 'hexv replace 4142 00'),
  '`width`, one line of 64 MiB': (scale) => [
    `cat ${'emoji-64M '.repeat(scale)}| tr -d '\\n' | `,
    'hexv width',
  ],
  '`inspect --json`, 1 MiB': (scale) => [`head -c ${scale}M emoji-64M | `, 'hexv inspect --json'],
  '`diff`, 1 GiB of zeros': (scale) => [
    '',
    `hexv diff ${sparse('first', scale * GiB)} ${sparse('second', scale * GiB + 1)}`,
  ],
  '`diff`, 64 MiB unrelated': (scale) => [
    '',
    `hexv diff <(head -c ${64 * scale}M random-1G) <(tail -c ${64 * scale}M zeros-1G | tr '\\0' x)`,
  ],
  '`patch --insert`, 256 MiB': (scale) => [
    '',
    `hexv patch --insert ${sparse('first', scale * 256 * MiB)} 0 41`,
  ],
};

export function scale(): void {
  printHeading('work', 'time', 'at ten times the size', 'as long', 'peak memory', 'at ten times');
  for (const [work, lineFor] of Object.entries(WORK)) {
    const [usual, large] = [1, 10].map((factor) => {
      const [feed, command] = lineFor(factor);
      const { ms, err } = bash(
        `${feed}(ulimit -d ${MEMORY_LIMIT}; /usr/bin/time -f %M ${command}) | cat > /dev/null`,
      );
      return { ms, peak: `${Math.round((Number(err.split('\n').at(-1)) * 1024) / 1e6)} MB` };
    });
    printRow(
      work,
      duration(usual.ms),
      duration(large.ms),
      times(large.ms / usual.ms),
      usual.peak,
      large.peak,
    );
  }
  for (const name of ['first', 'second']) rmSync(name);
}
