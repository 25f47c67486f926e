import { MiB } from '../../src/support/units.js';
import { capture, intelHex } from './inputs.js';
import { assertAgree, costOf, GNU_TIME } from './measure.js';
import { withVersion } from './peers.js';
import { duration, megabytes, times, type Row, type Table } from './table.js';

/** `lines` gives hexv's command and the peer's. */
function rowOf(work: string, peer: string, lines: () => readonly [string, string]): Row {
  return {
    work,
    needs: [peer, GNU_TIME],
    measure() {
      const [own, other] = lines().map((line) => costOf(line));
      const [ours, theirs] = [own, other].map(({ ms, bytes }) => `${duration(ms)}, ${megabytes(bytes)}`);
      return [[ours, withVersion(peer), theirs, times(other.ms / own.ms)]];
    },
  };
}

const conversion = (size: number): Row =>
  rowOf(`\`convert\`, ${megabytes(size)} of Intel HEX to binary`, 'srec_cat', () => {
    const file = intelHex(size);
    const lines = [`hexv convert --to bin ${file} -`, `srec_cat ${file} -intel -o - -binary`] as const;
    assertAgree(...lines);
    return lines;
  });

export const wholeFiles: Table = {
  name: 'whole-files',
  heading: ['work', 'hexv', 'peer', 'its figures', 'as fast'],
  rows: [
    rowOf('`struct`, printing every field of a 2 MiB capture', 'fq', () => {
      const file = capture(2 * MiB);
      return [`hexv struct ${file}`, `fq dv ${file}`];
    }),
    rowOf('`struct --check`, reading every field of a 16 MiB capture', 'fq', () => {
      const file = capture(16 * MiB);
      return [`hexv struct --check ${file}`, `fq '.packets | length' ${file}`];
    }),
    conversion(16e6),
    conversion(160e6),
  ],
};
