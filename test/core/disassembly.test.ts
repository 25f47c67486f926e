import { beforeAll, describe, expect, it } from 'vitest';
import { ARCHITECTURES, parseArchitecture, type Architecture } from '../../src/code/architectures.js';
import { loadCapstone } from '../../src/code/capstone.js';
import type { Instruction } from '../../src/code/instruction-set.js';
import { summaryOf } from '../../src/code/text.js';
import { allOf, listingOf } from '../support/code.js';
import { hex, randomBytes, ROUNDS, seeded } from '../support/sandbox.js';

beforeAll(loadCapstone);

function textOf(architecture: Architecture, digits: string, base = 0x1000) {
  const listing = listingOf(hex(digits), architecture, base);
  return summaryOf(listing.program, allOf(listing));
}

describe('decoding', () => {
  it.each([
    ['6502', 'f0 05', 'beq 0x1007'],
    ['6502', 'd0 fe 4c 00 20 02 a9', 'bne 0x1000; jmp 0x2000; (invalid); (invalid)'],
    ['65c02', '80 05 0f 10 05', 'bra 0x1007; bbr0 0x10, 0x100a'],
    ['x86-64', '90 06 90', 'nop; (invalid); nop'],
    ['x86-64', '9b d9 3c 24 9b 90', 'fstcw word ptr [rsp]; wait; nop'],
    ['x86-64', 'e9 00 00 00 f0', 'jmp 0xfffffffff0001005'],
    ['x86', 'e9 00 00 00 f0', 'jmp 0xf0001005'],
    ['x86-16', 'e9 00 80', 'jmp 0x9003'],
    ['thumb', '0c bf 01 20 02 20 03 20', 'ite eq; moveq r0, #1; movne r0, #2; movs r0, #3'],
    ['thumb', '0c bf ff ff ff ff 02 20 03 20', 'ite eq; (invalid); movne r0, #2; movs r0, #3'],
    ['thumb', 'ef f3 08 80 00 f0 00 e8', 'mrs r0, msp; blx 0x1008'],
    ['cortex-m', 'ef f3 08 80 80 f3 0a 88', 'mrs r0, msp; msr msplim, r0'],
    ['aarch64', 'ff ff ff ff c0 03 5f d6 00', '(invalid); ret; (invalid)'],
    ['riscv64', 'e3 0e b5 fe 11 c1', 'beq a0, a1, 0xffc; c.beqz a0, 0x1008'],
    ['riscv32', '11 20', 'c.jal 0x1004'],
    ['mips64el', '32 61 39 46', 'c.eq.d $fcc1, $f12, $f25'],
    ['ppc64le', '01 00 00 44', 'scv 0'],
    ['ppc', '42 9f 00 05', 'bcl 20, 31, 0x1004'],
    ['ppc64le', '00 00 10 06 00 00 60 38 00 00 00 60', '(invalid); nop'],
  ] as const)('%s: %s is %s', (architecture, digits, expected) => {
    expect(textOf(architecture, digits)).toBe(expected);
  });

  it('works out the addresses that operands do not show', () => {
    const last = (architecture: Architecture, digits: string) =>
      allOf(listingOf(hex(digits), architecture, 0x1000)).at(-1)!;
    expect(last('6502', 'f0 05').target).toBe(0x1007);
    expect(last('x86-64', '48 8b 05 10 00 00 00').reference).toBe(0x1017);
    expect(last('x86-64', '48 8b 05 f0 ff ff ff').reference).toBe(0xff7);
    expect(last('thumb', '00 bf 01 48').reference).toBe(0x1008);
    expect(last('arm', '04 00 1f e5').reference).toBe(0x1004);
    expect(last('riscv64', '97 10 00 00 e7 80 c0 ff').target).toBe(0x1ffc);
  });

  it('keeps addresses beyond 32 bits', () => {
    expect(textOf('x86-64', '74 05', 2 ** 47)).toBe('je 0x800000000007');
    expect(textOf('aarch64', '02 00 00 14 00 00 00 90', 2 ** 40)).toBe(
      'b 0x10000000008; adrp x0, #0x10000000000',
    );
  });

  it('knows processors by their other names, and lists them for an unknown one', () => {
    const typed = ['x86_64', 'AMD64', 'i386', 'arm64', 'powerpc64le', 'CortexM'];
    expect(typed.map(parseArchitecture)).toEqual([
      'x86-64',
      'x86-64',
      'x86',
      'aarch64',
      'ppc64le',
      'cortex-m',
    ]);
    const details = expect.toSatisfy((lines) =>
      ARCHITECTURES.every((name) => lines.join(' ').includes(name)),
    );
    expect(() => parseArchitecture('z80')).toThrow(expect.objectContaining({ details }));
  });
});

describe.each(ARCHITECTURES)('a listing of %s', (architecture) => {
  const plain = ({ address, size, mnemonic, operands, target }: Instruction) =>
    `${address} ${size} ${mnemonic} ${operands} ${target}`;
  // Sweeps from different starts never meet in a repeat, so those are the hard places.
  const bytes = Buffer.concat([
    randomBytes(3001 * ROUNDS),
    Buffer.alloc(701),
    randomBytes(500, 2),
    Buffer.alloc(1200, hex('ff f7 fe ff')),
    Buffer.alloc(900, 0x20),
    randomBytes(2001, 3),
  ]);

  it('is the same forwards, backwards and from anywhere, and has every byte once', () => {
    const sweep = allOf(listingOf(bytes, architecture));
    expect(Buffer.concat(sweep.map((row) => row.bytes)).equals(bytes)).toBe(true);

    const listing = listingOf(bytes, architecture);
    const backwards = [];
    for (let row = listing.at(bytes.length - 1); row; row = listing.before(row)) backwards.push(plain(row));
    expect(backwards.toReversed()).toEqual(sweep.map(plain));

    const random = seeded(5);
    for (let i = 0; i < 200; i++) {
      const row = sweep[random(sweep.length)];
      expect(plain(listingOf(bytes, architecture).at(row.address + random(row.size))!)).toBe(plain(row));
    }
  });

  it('has no overlap far into a long repeat', () => {
    const listing = listingOf(Buffer.alloc(40_000, 0x20), architecture);
    let row = listing.at(30_400)!;
    while (row.address > 30_000) {
      const previous = listing.before(row)!;
      expect(previous.address + previous.size).toBe(row.address);
      row = previous;
    }
  });
});
