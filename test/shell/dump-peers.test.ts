import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { ReadOptions } from '../../src/formats/dump/read/dump-reader.js';
import { bytesOfDump } from '../../src/formats/dump/read/pasted-dump.js';
import { shell } from '../support/command.js';
import { MANGLINGS, ordinaryBytes, readDump, trickyBytes } from '../support/dumps.js';
import { itWith } from '../support/needs.js';
import { file, ROUNDS, seeded } from '../support/sandbox.js';

interface Peer {
  /** A shell line that dumps the file `$f`. */
  line: string;
  rounds?: number;
  /** Makes the data fit what the program takes. */
  fit?: (bytes: Buffer) => Buffer;
  /** The flags that it takes to read the dump. */
  options?: ReadOptions;
  /** Whether the spacing is all that tells this layout from a commoner one. */
  needsSpacing?: boolean;
  /** Whether even the dump of an ordinary file may be refused. Its spaces are then not collapsed. */
  mayBeRefused?: boolean;
}

/** Every dump gives the right bytes or is refused, and one of an ordinary file is never refused. */
function check({ line, rounds = 24, fit = (bytes) => bytes, options, needsSpacing, mayBeRefused }: Peer) {
  const random = seeded([...line].reduce((sum, letter) => sum + letter.charCodeAt(0), 0));
  const samples = Array.from({ length: rounds * ROUNDS }, (_, index) =>
    fit(index % 3 === 0 ? ordinaryBytes(random) : Buffer.concat([trickyBytes(random)])),
  );
  samples.forEach((bytes, index) => file(`f${index}`, bytes));
  shell(`for i in {0..${samples.length - 1}}; do f=f$i; { ${line}; } >$f.txt 2>$f.err; done`);
  samples.forEach((bytes, index) => {
    for (const [how, mangle] of Object.entries(MANGLINGS)) {
      if (needsSpacing && /collapsed|trimmed/.test(how)) continue;
      if (mayBeRefused && how.includes('collapsed')) continue;
      const text = mangle(readFileSync(`f${index}.txt`, 'utf8'));
      const result = readDump(text, { rebase: true, ...options });
      const about = `${line}, ${how}:\n${text}\n`;
      if (typeof result === 'string' && (mayBeRefused || index % 3 !== 0)) continue;
      expect(typeof result === 'string' ? result : result.toString('hex'), about).toBe(bytes.toString('hex'));
      if (index % 3 === 0 && !options && !mayBeRefused && !line.includes('-An'))
        expect(Buffer.from(bytesOfDump(text) ?? []).toString('hex'), `pasted ${about}`).toBe(
          bytes.toString('hex'),
        );
    }
  });
}

const checkAll = (program: string, ...flags: string[]) =>
  flags.forEach((flag) => check({ line: `${program} ${flag} $f` }));

const atLeast = (length: number) => (bytes: Buffer) => Buffer.concat([bytes], Math.max(length, bytes.length));
const OBJECT = 'objcopy -I binary -O elf32-little $f $f.o';
const CAPTURE = 'od -v -Ax -tx1 $f | text2pcap -q - $f.pcap >/dev/null';

describe('the dumps of real programs give the right bytes, or are refused', () => {
  it('hexv', () => {
    for (const flags of ['', '-e', '-b', '-g4 -c12 -u --color always', '-d -a -o 990', '-e -g2'])
      check({ line: `hexv dump ${flags} $f`, rounds: 6 });
    check({ line: 'LC_ALL=C hexv dump -e $f', rounds: 6 });
  });

  itWith('xxd')('xxd', () => {
    checkAll(
      'xxd',
      '',
      '-g1',
      '-g1 -c8',
      '-u -c7',
      '-g3',
      '-g4',
      '-g0',
      '-c4',
      '-c1',
      '-c40',
      '-a',
      '-o 4096',
    );
    checkAll('xxd', '-d', '-d -c3', '-d -o 984', '-b', '-b -g2 -d', '-b -c4', '-E');
    // With its spaces collapsed, a word of two bytes is what plain xxd prints.
    for (const flags of ['-e', '-e -g8', '-e -E']) check({ line: `xxd ${flags} $f`, fit: atLeast(3) });
    check({ line: 'xxd -e -g2 $f', options: { notation: 'little-endian' } });
    check({ line: 'xxd -e -c8 $f', options: { notation: 'little-endian' } });
  });

  itWith(
    'xxd',
    'od',
    'hexdump',
  )('those that lose bytes or repeat them', () => {
    for (const program of ['od -a', 'od -i', 'hexdump -Cx', 'xxd -e -c5', 'xxd -e -c10', 'xxd -e -g8 -c12'])
      check({ line: `${program} $f`, fit: atLeast(3), mayBeRefused: true });
  });

  itWith('hexdump')('hexdump', () => {
    checkAll('hexdump', '-C', '-Cv', '', '-v', '-x');
    check({ line: 'hexdump -vb $f' });
  });

  itWith('od')('od', () => {
    checkAll('od', '-tx1', '-tx1z', '-Ax -tx1', '-Ax -tx1z -w8', '-v -Ad -tx1', '-vb', '-vx');
    for (const flags of ['-tu1', '-td1', '-c', '-An -v -tx1'])
      check({ line: `od ${flags} $f`, needsSpacing: true });
    check({ line: 'od -tx4 $f', options: { notation: 'little-endian' } });
  });

  itWith('hexyl')('hexyl', () =>
    checkAll('hexyl', '', '--color never', '--color never --border ascii', '--color never --border none'),
  );

  itWith('tcpdump', 'text2pcap')('tcpdump', () => {
    for (const flags of ['-XX', '-xx -v -e'])
      check({ line: `${CAPTURE}; tcpdump -n ${flags} -r - <$f.pcap 2>&1`, fit: atLeast(14), rounds: 6 });
  });

  itWith('tshark', 'text2pcap')('tshark', () => {
    for (const flags of ['-x', '-Vx', '-P --hexdump delimit'])
      check({ line: `${CAPTURE}; tshark -n ${flags} -r $f.pcap`, fit: atLeast(14), rounds: 2 });
  });

  itWith(
    'objcopy',
    'objdump',
    'readelf',
  )('objdump and readelf', () => {
    check({ line: `${OBJECT}; objdump -s $f.o` });
    check({ line: `${OBJECT}; objdump -s --adjust-vma 0x401000 $f.o | tail -n +5` });
    check({ line: `${OBJECT}; readelf -x .data $f.o` });
    check({ line: `${OBJECT}; readelf -x .data $f.o | tail -n +3` });
  });

  itWith('objcopy', 'gdb')('gdb', () => {
    const object = 'objcopy -I binary -O elf32-i386 --change-addresses 0x401000 $f $f.o';
    check({ line: `${object}; echo "x/$(wc -c <$f)xb 0x401000" | gdb -q -nx $f.o | sed '$d'`, rounds: 3 });
  });

  itWith('openssl', 'xxd')('openssl', () =>
    check({
      line: "openssl asn1parse -dump -genstr FORMAT:HEX,OCT:$(xxd -p $f | tr -d '\\n')",
      fit: (bytes) => Buffer.concat([bytes, Buffer.of(1)]),
    }),
  );

  itWith('lspci')('lspci', () => {
    const rows = "od -v -Ax -tx1 $f | sed -n 's/^0000\\(..\\) /\\1: /p'";
    const fit = (bytes: Buffer) => Buffer.concat([bytes], 256);
    check({ line: `(echo '00:1f.0 x'; ${rows}) >$f.pci; lspci -F $f.pci -vxxx`, fit, rounds: 6 });
  });
});
