import { GiB, MiB } from '../../src/support/units.js';
import { emoji, printed, random, sourceTree, zeros } from './inputs.js';
import { assertAgree, inTurns, timeOf } from './measure.js';
import { withVersion } from './peers.js';
import { duration, times, type Row, type Table } from './table.js';

interface Comparison {
  readonly work: string;
  readonly size: number;
  readonly input: (size: number) => string;
  /** The command, less the name of the input. */
  readonly hexv: string;
  /** Each peer's program, the flags that name its line of the table, and its other arguments. */
  readonly peers: readonly (readonly [program: string, flags: string, rest?: string])[];
  /** Filters that must bring hexv's output and a peer's to the same bytes, where the two do the same job. */
  readonly agree?: readonly [ours: string, theirs: string];
  /** Whether a run is so short that it is checked at full size, and repeated more often. */
  readonly isQuick?: boolean;
}

/** The filters are much slower than what they check, so they get an input of this size. */
const CHECKED_SIZE = 2 * MiB;
const SAME = ['cat', 'cat'] as const;
/** The hex digits of each row, which is all that the two layouts have in common. */
const HEX_COLUMNS = [
  "LC_ALL=C sed 's/\\x1b[^m]*m//g' | cut -b11-58 | tr -d ' \\n'",
  "LC_ALL=C sed 's/\\x1b[^m]*m//g' | grep -a '^│' | cut -b16-68 | tr -dc 0-9a-f",
] as const;

function rowOf({ work, size, input, hexv, peers, agree, isQuick }: Comparison): Row {
  const commands = [`hexv ${hexv}`, ...peers.map((words) => words.join(' '))];
  const linesFor = (file: string): string[] => commands.map((command) => `${command} ${file}`);
  return {
    work,
    needs: [...new Set(peers.map(([program]) => program))],
    async measure() {
      if (agree) {
        const [ours, ...theirs] = linesFor(input(isQuick ? size : CHECKED_SIZE));
        for (const line of theirs) assertAgree(`${ours} | ${agree[0]}`, `${line} | ${agree[1]}`);
      }
      const runs = linesFor(input(size)).map((line) => () => timeOf(line));
      const [own, ...others] = await inTurns(isQuick ? 7 : 3, runs);
      return peers.map(([program, flags], index) => [
        duration(own),
        withVersion(program) + (flags && ` \`${flags}\``),
        duration(others[index]),
        times(others[index] / own),
      ]);
    },
  };
}

function find(work: string, pattern: string, regex: string, input = random): Comparison {
  // Without -U, a wildcard misses line feeds and zeros are one long line. With it, --no-mmap would read the whole file first.
  const ways = regex.includes('(?s:') || input === zeros ? ['-aU'] : ['-a --no-mmap', '-a'];
  return {
    work,
    size: GiB,
    input,
    hexv: `find '${pattern}'`,
    peers: ways.map((flags) => ['rg', flags, `-ob '(?-u)${regex}'`]),
    agree: ["cut -d' ' -f1 | xargs printf '%d\\n'", "grep -ao '^[0-9]*:' | cut -d: -f1"],
    isQuick: true,
  };
}

function dump(kind: string, input: Comparison['input'], colour: 'on' | 'off'): Comparison {
  const flag = `--color ${colour === 'on' ? 'always' : 'never'}`;
  return {
    work: `\`dump\`, 64 MiB of ${kind}, colour ${colour}`,
    size: 64 * MiB,
    input,
    hexv: `dump ${flag}`,
    peers: [['hexyl', '', `-v ${flag}`]],
    agree: HEX_COLUMNS,
  };
}

const COMPARISONS: Comparison[] = [
  dump('random bytes', random, 'on'),
  dump('random bytes', random, 'off'),
  dump('emoji text', emoji, 'on'),
  {
    work: '`dump --style xxd`, 64 MiB',
    size: 64 * MiB,
    input: random,
    hexv: 'dump --style xxd',
    peers: [['xxd', '']],
    agree: SAME,
  },
  {
    work: '`dump -r`, to 64 MiB',
    size: 64 * MiB,
    input: (size) => printed(`xxd-${size}`, `xxd ${random(size)}`),
    hexv: 'dump -r',
    peers: [['xxd', '-r']],
    agree: SAME,
  },
  {
    work: '`encode hex`, 1 GiB',
    size: GiB,
    input: random,
    hexv: 'encode hex',
    peers: [['basenc', '--base16', '-w0']],
    agree: ["tr -d '\\n'", 'tr A-F a-f'],
  },
  {
    work: '`decode hex`, to 64 MiB',
    size: 64 * MiB,
    input: (size) => printed(`hex-${size}`, `xxd -p ${random(size)}`),
    hexv: 'decode hex',
    peers: [['xxd', '-r -p']],
    agree: SAME,
  },
  {
    work: '`encode base64`, 1 GiB',
    size: GiB,
    input: random,
    hexv: 'encode base64',
    peers: [['base64', '-w0']],
    agree: ["tr -d '\\n'", 'cat'],
  },
  find('`find` 6 bytes, 1 GiB', 'de ad be ef 01 02', '\\xde\\xad\\xbe\\xef\\x01\\x02'),
  find('`find` with wildcards, 1 GiB', 'de a? be ?? 01 02', '\\xde[\\xa0-\\xaf]\\xbe(?s:.)\\x01\\x02'),
  find('`find 00000001`, 1 GiB of zeros', '00000001', '\\x00\\x00\\x00\\x01', zeros),
  find("`find '/version \\d+\\.\\d+/'`, 1 GiB", '/version \\d+\\.\\d+/', 'version \\d+\\.\\d+'),
  {
    ...find("`find '/[a-z]{10,}/'`, 256 MiB", '/[a-z]{10,}/', '[a-z]{10,}'),
    size: 256 * MiB,
    isQuick: false,
  },
  {
    work: '`width`, 64 MiB of emoji text',
    size: 64 * MiB,
    input: emoji,
    // xterm adds up wcwidth, as wc does, so the two can be held to the same answer.
    hexv: 'width --terminal xterm',
    peers: [['wc', '-L']],
    agree: ['sort -n | tail -n 1', "cut -d' ' -f1"],
  },
  {
    work: '`lint`, 100 MB of source',
    size: 100e6,
    input: sourceTree,
    hexv: 'lint',
    peers: [['rg', "-c '[^\\x00-\\x7f]'"]],
  },
];

const diff: Row = {
  work: '`diff`, 1 GiB with two edits',
  needs: ['cmp'],
  async measure() {
    const file = random(GiB);
    const parts = `head -c 1000 ${file}; printf x; head -c 500M ${file} | tail -c +1001; printf hello; tail -c +501M ${file}`;
    const ours = `hexv diff ${file} ${printed('edited', `(${parts})`)}`;
    const theirs = `cmp ${file} ${printed('copy', `cat ${file}`)}`;
    assertAgree(`${ours} | wc -l`, 'echo 2');
    const [own, other] = await inTurns(5, [() => timeOf(ours), () => timeOf(theirs)]);
    return [[duration(own), `${withVersion('cmp')}, on equal files`, duration(other), times(other / own)]];
  },
};

export const throughput: Table = {
  name: 'throughput',
  heading: ['work', 'hexv', 'peer', 'its time', 'as fast'],
  rows: [...COMPARISONS.map(rowOf), diff],
};
