import { rmSync } from 'node:fs';
import { HEXV } from '../../test/support/sandbox.js';
import { sparse } from './inputs.js';
import {
  bash,
  duration,
  printHeading,
  printRow,
  medianShellTimes,
  medianNodeTimes,
  times,
  verdict,
} from './measure.js';

interface Comparison {
  readonly work: string;
  readonly hexv: string;
  readonly peers: readonly (readonly [name: string, line: string, goal: number])[];
  /** Filters that must bring hexv's output and a peer's to the same bytes. */
  readonly agree: readonly [ours: string, theirs: string];
  /** For work that reads far more than it writes: the files that `cat` has to read. */
  readonly reads?: string;
}

const SAME = ['cat', 'cat'] as const;
const OFFSETS = ["cut -d' ' -f1 | xargs printf '%d\\n'", 'cut -d: -f1'] as const;
/** The hex digits of each row, which is all that the two layouts have in common. */
const HEX_COLUMNS = [
  "LC_ALL=C sed 's/\\x1b[^m]*m//g' | cut -b11-58 | tr -d ' \\n'",
  "LC_ALL=C sed 's/\\x1b[^m]*m//g' | grep -a '^│' | cut -b16-68 | tr -dc 0-9a-f",
] as const;

function find(
  work: string,
  pattern: string,
  flags: string,
  regex: string,
  file: string,
  goal: number,
): Comparison {
  const peer = `rg ${flags} -ob '(?-u)${regex}' ${file}`;
  return {
    work,
    hexv: `hexv find '${pattern}' ${file}`,
    peers: [[`rg ${flags}`, peer, goal]],
    agree: [OFFSETS[0], `grep -ao '^[0-9]*:' | ${OFFSETS[1]}`],
    reads: file,
  };
}

const COMPARISONS: Comparison[] = [
  {
    work: '`dump --style xxd`, 256 MiB',
    hexv: 'hexv dump --style xxd random-256M',
    peers: [['xxd', 'xxd random-256M', 5]],
    agree: SAME,
  },
  ...['random', 'emoji'].flatMap((kind) =>
    ['always', 'never'].map((colour): Comparison => ({
      work: `\`dump\`, 64 MiB of ${kind === 'emoji' ? 'emoji text' : 'binary'}, colour ${colour === 'always' ? 'on' : 'off'}`,
      hexv: `hexv dump --color ${colour} ${kind}-64M`,
      peers: [['hexyl', `hexyl -v --color ${colour} ${kind}-64M`, 5]],
      agree: HEX_COLUMNS,
    })),
  ),
  {
    work: '`encode hex`, 1 GiB',
    hexv: 'hexv encode hex random-1G',
    peers: [
      ['basenc --base16', 'basenc --base16 -w0 random-1G', 1.5],
      ['perl unpack', `perl -e '$/ = \\1000000; print unpack "H*", $_ while <>' random-1G`, 3],
    ],
    agree: ["tr -d '\\n'", 'tr A-F a-f'],
  },
  {
    work: '`decode hex`, 256 MiB',
    hexv: 'hexv decode hex hex-256M',
    peers: [['xxd -r -p', 'xxd -r -p hex-256M', 8]],
    agree: SAME,
  },
  find('`find` 6 bytes, 1 GiB', 'de ad be ef 01 02', '-a', '\\xde\\xad\\xbe\\xef\\x01\\x02', 'random-1G', 2),
  find(
    '`find` with wildcards',
    'de a? be ?? 01 02',
    '-aU',
    '\\xde[\\xa0-\\xaf]\\xbe(?s:.)\\x01\\x02',
    'random-1G',
    2,
  ),
  find('`find 00000001` in zeros', '00000001', '-aU', '\\x00\\x00\\x00\\x01', 'zeros-1G', 1.5),
  find('`find` a regex with a literal', '/version \\d+\\.\\d+/', '-a', 'version \\d+\\.\\d+', 'random-1G', 1),
  {
    work: '`width`, 64 MiB of emoji text',
    // xterm adds up wcwidth, as wc does, so the two can be held to the same answer.
    hexv: 'hexv width --terminal xterm emoji-64M',
    peers: [['wc -L', 'LC_ALL=C.UTF-8 wc -L < emoji-64M', 0.5]],
    agree: ['sort -n | tail -n 1', 'cat'],
    reads: 'emoji-64M',
  },
  {
    work: '`diff`, 1 GiB with a few edits',
    hexv: 'hexv diff random-1G edited-1G',
    peers: [['cmp, on equal files', 'cmp random-1G copy-1G', 0.5]],
    agree: ['wc -l', '{ cat; echo 2; }'],
    reads: 'random-1G edited-1G',
  },
];

export function throughput(isWanted: (work: string) => boolean): void {
  printHeading('work', 'hexv', 'peer', 'its time', 'as fast', 'goal', '`cat`');
  for (const { work, hexv, peers, agree, reads } of COMPARISONS.filter((comparison) =>
    isWanted(comparison.work),
  )) {
    const digest = (line: string, filter: string): string => bash(`${line} | ${filter} | cksum`).out;
    const ours = digest(hexv, agree[0]);
    for (const [name, line] of peers)
      if (ours.endsWith(' 0') || digest(line, agree[1]) !== ours)
        throw new Error(`${work}: hexv and ${name} disagree`);

    const limit = reads
      ? `cat ${reads} > /dev/null`
      : `cat ${sparse('as-many', Number(bash(`${hexv} | wc -c`).out))}`;
    bash(`${limit} | cat > /dev/null`);
    const [own, floor, ...theirs] = medianShellTimes(
      [hexv, limit, ...peers.map(([, line]) => line)],
      reads ? 9 : 3,
    );
    rmSync('as-many', { force: true });
    for (const [index, [name, , goal]] of peers.entries()) {
      const ratio = theirs[index] / own;
      printRow(
        work,
        duration(own),
        name,
        duration(theirs[index]),
        times(ratio),
        verdict(`${goal}×`, ratio >= goal),
        duration(floor),
      );
    }
  }
}

export function startUp(): void {
  printHeading('work', 'hexv', 'against', 'its time', 'as long', 'goal');
  type Run = (round: number) => string[];
  const compare = (work: string, run: Run, name: string, base: Run): void => {
    const [own, other] = medianNodeTimes([run, base]);
    printRow(
      work,
      duration(own),
      name,
      duration(other),
      times(own / other),
      verdict('1.5×', own <= 1.5 * other),
    );
  };
  for (const line of ['dump -t a', 'encode hex -t a', 'decode hex -t 61', 'calc 1'])
    compare(
      `\`${line}\``,
      () => [HEXV, ...line.split(' ')],
      '`node -e 0`',
      () => ['-e', '0'],
    );
  // Each run has to change its byte, or there would be nothing to save.
  const patch =
    (file: string): Run =>
    (round) => [HEXV, 'patch', file, '50%', `u8:${round + 1}`];
  compare(
    '`patch`, one byte of 1 TiB',
    patch(sparse('patched-1T', 2 ** 40)),
    'the same in 1 KiB',
    patch(sparse('patched-1K', 1024)),
  );
}
