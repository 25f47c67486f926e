// Every patch is judged by what objdump makes of the bytes before and after it.
import { beforeAll, describe, expect, it } from 'vitest';
import type { Architecture } from '../../src/code/architectures.js';
import { loadCapstone } from '../../src/code/capstone.js';
import { Words } from '../../src/code/instruction-set.js';
import { planInstructionPatch, type PatchKind } from '../../src/code/patch.js';
import { HexvError } from '../../src/support/errors.js';
import { allOf, hasMultiarchObjdump, listingOf, objdumpRaw } from '../support/code.js';
import { itNeeds } from '../support/needs.js';
import { hex, ROUNDS, seeded } from '../support/sandbox.js';

beforeAll(loadCapstone);

const BASE = 0x8000000;
const SLOT = 16;

/** Bytes that end with the instruction to patch, and how many of them come before it. */
type Sample = readonly [bytes: Buffer, lead?: number];

/** What objdump should print afterwards, given what it printed before; undefined where the patch must be refused. */
type Rule = (text: string) => string | undefined;

interface Judge {
  samples(random: (limit: number) => number, isBigEndian: boolean): Sample[];
  /** A nop, as a little-endian number of `unit` bytes. */
  readonly padding: readonly [value: number, unit: number];
  readonly invert: Rule;
  readonly always: Rule;
}

function opposites(pairs: string): Record<string, string> {
  const list = pairs.split(' ').map((pair) => pair.split('/'));
  return Object.fromEntries([...list, ...list.map((pair) => pair.toReversed())]);
}

const changing =
  (form: RegExp, change: (...groups: string[]) => string | undefined): Rule =>
  (text) => {
    const match = form.exec(text);
    return match ? change(...match.slice(1)) : undefined;
  };
const either =
  (...rules: Rule[]): Rule =>
  (text) =>
    rules.map((rule) => rule(text)).find(Boolean);
const times = <Value>(count: number, make: (index: number) => Value) =>
  Array.from({ length: count }, (_, i) => make(i));

/** Random words, each with the bits of a mask as one of the patterns has them. */
function wordsLike(patterns: [mask: number, value: number][]): Judge['samples'] {
  return (random, isBigEndian) =>
    patterns.flatMap(([mask, value]) =>
      times(300 * ROUNDS, (): Sample => [new Words(4, isBigEndian).write((random(2 ** 32) & ~mask) | value)]),
    );
}

const X86 = opposites('o/no b/ae e/ne be/a s/ns p/np l/ge le/g');
const x86 = (nearSize: number): Judge => ({
  padding: [0x90, 1],
  samples: () =>
    ['', '2e', '3e', 'f2', '67'].flatMap((prefix) =>
      [0, 5, 0x7e, 0x7f, 0x80, 0xfe, 0xff].flatMap((byte) => {
        const near = [byte, ...times(nearSize - 1, () => (byte & 1 ? 0xff : 0))];
        const forms = [
          ...times(16, (code) => [0x70 + code, byte]),
          ...times(16, (code) => [0x0f, 0x80 + code, ...near]),
          ...[0xe0, 0xe1, 0xe2, 0xe3, 0xeb, 0xb0].map((opcode) => [opcode, byte]),
          ...[0xe8, 0xe9].map((opcode) => [opcode, ...near]),
        ];
        return forms.map((form): Sample => [Buffer.of(...hex(prefix), ...form)]);
      }),
    ),
  invert: changing(
    /^(\w+ )?j(\w+)( .*)/,
    (prefix = '', code, rest) => X86[code] && `${prefix}j${X86[code]}${rest}`,
  ),
  always: changing(/^(?:\w+ )?j(?!mp)\w+( .*)/, (rest) => `jmp${rest}`),
});

const ARM = opposites('eq/ne cs/cc mi/pl vs/vc hi/ls ge/lt gt/le');
const CODES = Object.keys(ARM).join('|');
const ARM_BRANCH = new RegExp(
  `^(?=(?:b|bl|bx|blx|tbb|tbh)(?:${CODES})\\b|(?:pop|ldm).*pc}|(?:ldr|mov|add|sub)\\S* pc,)(\\w+?)(${CODES})((?:\\.[nw])? .*)`,
);
const armRules = {
  invert: changing(ARM_BRANCH, (name, code, rest) => name + ARM[code] + rest),
  always: changing(ARM_BRANCH, (name, _, rest) => name + rest),
};
const arm: Judge = {
  ...armRules,
  padding: [0xe320f000, 4],
  // prettier-ignore
  samples: wordsLike([
    [0x0e000000, 0x0a000000], [0x0ffffff0, 0x012fff10], [0x0ffffff8, 0x012fff30], [0x0fff2000, 0x08bd0000],
    [0x0fff0ff0, 0x01a00000], [0x0ff80000, 0x05900000], [0x0ff80000, 0x05800000], [0x0ff0f000, 0x03500000],
    [0x0ff0f070, 0x0080f000],
  ]),
};

const thumb: Judge = {
  padding: [0xbf00, 2],
  samples(random, isBigEndian) {
    const halfwords = new Words(2, isBigEndian);
    const narrow = times(1500 * ROUNDS, (i) => (i % 3 ? 0xd000 + random(0x1800) : 0xb000 + random(0xf00)));
    const wide = times(1000 * ROUNDS, () => [0xf000 | random(0x800), 0x8000 | random(0x8000)]);
    // b, b.w, bl, bx lr, pop {r4, pc}, ldr pc, tbb and mov pc; then mov and pop {r4}, which are no branches.
    const lasts = [
      [0xe7f0],
      [0xf012, 0xb834],
      [0xf7ff, 0xff00],
      [0x4770],
      [0xbd10],
      [0xf8d0, 0xf000],
      [0xe8df, 0xf000],
      [0x4687],
      [0x2001],
      [0xbc10],
    ];
    const blocks = times(14 * 16, (i) => 0xbf00 + i).filter((it) => it & 15);
    const inBlocks = blocks.flatMap((it) =>
      lasts.map((last): Sample => {
        const earlier = times(3 - Math.log2(it & -it), () =>
          random(2) ? [0x3001] : [0xf100, 0x0101],
        ).flat();
        return [halfwords.write(it, ...earlier, ...last), 2 + 2 * earlier.length];
      }),
    );
    return [
      ...[...narrow.map((halfword) => [halfword]), ...wide].map((parts): Sample => [
        halfwords.write(...parts),
      ]),
      ...inBlocks,
    ];
  },
  invert: either(
    armRules.invert,
    changing(/^cb(n?)z(.*)/, (not, rest) => `cb${not ? '' : 'n'}z${rest}`),
  ),
  always: either(
    armRules.always,
    changing(/^cbn?z \w+,(.*)/, (rest) => `b.n${rest}`),
  ),
};

const aarch64: Judge = {
  padding: [0xd503201f, 4],
  samples: wordsLike([
    [0xff000000, 0x54000000],
    [0x7c000000, 0x34000000],
    [0x7c000000, 0x14000000],
    [0, 0],
  ]),
  invert: either(
    changing(/^(bc?\.)(\w+)(.*)/, (name, code, rest) => ARM[code] && name + ARM[code] + rest),
    changing(/^([ct]b)(n?)z(.*)/, (name, not, rest) => `${name}${not ? '' : 'n'}z${rest}`),
  ),
  always: changing(/^(?:bc?\.(?!al|nv)|[ct]bn?z).* (\w+)$/, (target) => `b ${target}`),
};

const RISCV = opposites('beq/bne blt/bge bltu/bgeu c.beqz/c.bnez');
const riscv: Judge = {
  padding: [1, 2],
  samples: (random) => [
    ...times(2000 * ROUNDS, (): Sample => [new Words(2).write(4 * random(0x4000) + 1)]),
    ...wordsLike([
      [0x7f, 0x63],
      [0x7f, 0x63],
      [0x7f, 0x6f],
      [0x707f, 0x67],
      [0x707f, 0x13],
    ])(random, false),
  ],
  invert: changing(/^(\S+)(.*)/, (name, rest) => RISCV[name] && RISCV[name] + rest),
  always: changing(
    /^(\S+) .*,(\w+)$/,
    (name, to) => RISCV[name] && (name[0] === 'c' ? `c.j ${to}` : `jal zero,${to}`),
  ),
};

const MIPS = opposites(
  'beq/bne blez/bgtz bltz/bgez bltzal/bgezal bc1t/bc1f'.replace(/(\w+)\/(\w+)/g, '$& $1l/$2l'),
);
const isMipsConditional = (name: string, rest: string) =>
  name in MIPS && !/^beql? (\w+),\1,|^b[gl]ez(?:al)?l? zero,/.test(name + rest);
const mips: Judge = {
  padding: [0, 4],
  // prettier-ignore
  samples: wordsLike([
    [0xb8000000, 0x10000000], [0xbbde0000, 0x10000000], [0xbb9f0000, 0x18000000], [0xff8c0000, 0x04000000],
    [0xffe00000, 0x45000000], [0xf8000000, 0x08000000], [0xfc1fffff, 0x00000008], [0xfc000000, 0x24000000],
  ]),
  invert: changing(/^(\S+)(.*)/, (name, rest) =>
    isMipsConditional(name, rest) ? MIPS[name] + rest : undefined,
  ),
  always: changing(/^(\S+)(.*[ ,])(\w+)$/, (name, rest, to) =>
    isMipsConditional(name, rest)
      ? `${name.includes('zal') ? 'bgezal zero' : 'beq zero,zero'},${to}`
      : undefined,
  ),
};

/** The values of BO in the Power ISA's table, without hints, and their opposites. */
const POWER = opposites('4/12 6/14 7/15 16/18 24/26 25/27');
const powerpc: Judge = {
  padding: [0x60000000, 4],
  samples: wordsLike([
    [0xfc000002, 0x40000000],
    [0xfc000002, 0x40000000],
    [0xfc00fffe, 0x4c000020],
    [0xfc80fffe, 0x4c800420],
    [0xfc000002, 0x48000000],
  ]),
  invert: changing(/^(bc\w* )(\d+)(.*)/, (name, bo, rest) => POWER[bo] && name + POWER[bo] + rest),
  always: changing(/^bc(lr|ctr|)(l?) (\d+),[^,]*,(.*)/, (register, link, bo, rest) =>
    !POWER[bo] || Number(bo) >= 16
      ? undefined
      : register
        ? `bc${register}${link} 20,lt,${rest}`
        : `b${link} ${rest}`,
  ),
};

// prettier-ignore
const JUDGES: [Architecture, Judge, isBigEndian?: boolean][] = [
  ['x86-16', x86(2)], ['x86', x86(4)], ['x86-64', x86(4)], ['arm', arm], ['armeb', arm, true],
  ['thumb', thumb], ['thumbeb', thumb, true], ['aarch64', aarch64], ['riscv32', riscv], ['riscv64', riscv],
  ['mips', mips, true], ['mips64el', mips], ['ppc', powerpc, true], ['ppc64le', powerpc],
];

function patchOrRefusal(...args: Parameters<typeof planInstructionPatch>) {
  try {
    return planInstructionPatch(...args);
  } catch (error) {
    if (error instanceof HexvError) return undefined;
    throw error;
  }
}

describe('patches, as objdump reads them', () => {
  for (const [architecture, judge, isBigEndian = false] of JUDGES)
    itNeeds('binutils-multiarch', hasMultiarchObjdump())(architecture, () => {
      const samples = judge.samples(seeded(17), isBigEndian);
      const [nop, unit] = judge.padding;
      const padding = Buffer.alloc(unit);
      padding[isBigEndian ? 'writeUIntBE' : 'writeUIntLE'](nop, 0, unit);
      const slot = judge === thumb ? 20 : judge === riscv ? 4 : unit === 4 ? 8 : SLOT;
      const original = Buffer.alloc(slot * samples.length, padding);
      samples.forEach(([bytes], index) => original.set(bytes, slot * index));
      const listing = listingOf(original, architecture, BASE);
      const before = objdumpRaw(original, architecture, BASE);
      // Reserved encodings are left to either side.
      const cases = samples
        .map(([bytes, lead = 0], index) => ({
          start: BASE + slot * index,
          address: BASE + slot * index + lead,
          bytes,
        }))
        .filter(({ address }) => /^\w/.test(before.get(address)!) && listing.at(address)!.kind === 'code');
      expect(cases.length).toBeGreaterThan(samples.length / 2);

      const wrong: string[] = [];
      for (const { address } of cases) {
        const [text, { target }] = [before.get(address)!, listing.at(address)!];
        const [, theirs] =
          /^(?:\w+ )?(?:[jb]|c\.[jb]|[ct]bn?z|call|loop)(?!alr|ic|sl|it|if|f|ax|kpt)[^[(]*[ ,](0x\w+)$/.exec(
            text,
          ) ?? [];
        if (target !== (theirs && Number(theirs))) wrong.push(`${text}: target ${target?.toString(16)}`);
      }
      for (const kind of ['invert', 'always', 'nop'] as const) {
        const patched = Buffer.from(original);
        const patches = cases.map(({ address }) => patchOrRefusal(listing, kind, address));
        for (const patch of patches) if (patch) patched.set(patch.bytes, patch.address - BASE);
        const after = objdumpRaw(patched, architecture, BASE);
        const textIn = (rows: typeof after, from: number, to: number) =>
          times(to - from, (i) => rows.get(from + i) ?? [])
            .flat()
            .filter(
              (text) =>
                !/^(?:nop\w*(?:\.w)?(?: \{0\})?|it[te]* \w+|c\.addi zero,0|addi zero,zero,0|sll zero,zero,0x0|ori r0,r0,0)$/.test(
                  text,
                ),
            );
        cases.forEach(({ start, address, bytes }, index) => {
          const own = kind === 'nop' ? [] : judge[kind](before.get(address)!);
          const expected = own && [textIn(before, start, address), own].flat().join('; ');
          const actual = patches[index] && textIn(after, start, start + slot).join('; ');
          if (actual !== expected)
            wrong.push(`${kind} ${bytes.toString('hex')} ${before.get(address)}: ${actual}, not ${expected}`);
        });
        expect(patches.filter(Boolean).length).toBeGreaterThan(200);
      }
      expect(wrong.slice(0, 10)).toEqual([]);
    });
});

const patched = (architecture: Architecture, kind: PatchKind, digits: string, offset = 0) => {
  const bytes = hex(digits);
  const patch = planInstructionPatch(
    listingOf(Buffer.from(bytes), architecture, 0x1000),
    kind,
    0x1000 + offset,
  );
  bytes.set(patch.bytes, patch.address - 0x1000);
  return bytes;
};

describe('particular patches', () => {
  it.each([
    ['x86', 'invert', '74 05', '75 05'],
    ['thumb', 'invert', '02 d0', '02 d1'],
    ['aarch64', 'invert', '40 00 00 54', '41 00 00 54'],
    ['x86-64', 'always', '0f 84 ff ff ff 7f', '90 e9 ff ff ff 7f'],
    ['x86', 'always', '66 0f 84 10 00', '66 e9 11 00 90'],
    ['x86-16', 'always', '66 0f 84 10 00 00 00', '66 e9 11 00 00 00 90'],
    ['cortex-m', 'nop', 'ff f7 fe ff', '00 bf 00 bf'],
    ['thumb1', 'nop', 'ff f7 fe ff', 'c0 46 c0 46'],
    ['mips', 'nop', '50 85 00 02 00 00 00 00', '00 00 00 00 00 00 00 00'],
    ['ppc', 'always', '41 82 ff fb', '4b ff ff fb'],
    ['6502', 'nop', '20 00 20', 'ea ea ea'],
    ['65c02', 'always', 'f0 05', '80 05'],
    ['65c02', 'always', '0f 10 05', 'ea 80 05'],
    ['65c02', 'invert', '1f 10 05', '9f 10 05'],
  ] as const)('%s: %s of %s is %s', (architecture, kind, from, to) => {
    expect(patched(architecture, kind, from)).toEqual(hex(to));
  });

  it.each([
    ['x86', 'invert', 'e3 05', 0, /no branch with the opposite/],
    ['x86', 'always', 'e2 05', 0, /counts down/],
    ['x86', 'invert', 'eb 05', 0, /cannot invert jmp 0x1007 at 0x1000: it is not a conditional branch/],
    ['x86', 'invert', 'b8 74 05 00 00', 1, /not the start of an instruction: it is within mov eax, 0x574/],
    ['x86-64', 'nop', '06', 0, /no instruction of x86-64/],
    ['x86', 'invert', '0f 84 00', 0, /no instruction of x86/],
    ['aarch64', 'nop', '1f 20 03 d5 1f 20 03 d5', 2, /not the start/],
    ['thumb', 'nop', '08 bf 01 20', 0, /would then all run/],
    ['thumb', 'invert', '04 bf 70 47 01 20', 2, /does not allow/],
    ['mips', 'nop', '50 85 00 02 24 02 00 01', 0, /delay slot/],
    ['ppc', 'invert', '40 00 00 08', 0, /both the counter and a condition/],
    ['6502', 'always', 'f0 05', 0, /no unconditional branch/],
  ] as const)('%s: %s of %s at %i is refused', (architecture, kind, from, offset, reason) => {
    expect(() => patched(architecture, kind, from, offset)).toThrow(reason);
  });

  it('says that a delay slot still runs', () => {
    const { notes } = planInstructionPatch(listingOf(hex('0c000400 24020001'), 'mips'), 'nop', 0);
    expect(notes).toEqual([expect.stringContaining('delay slot')]);
  });

  it.each(['6502', '65c02'] as const)('%s: inverts each branch, and nothing else', (architecture) => {
    const names = opposites(
      `bpl/bmi bvc/bvs bcc/bcs bne/beq ${times(8, (bit) => `bbr${bit}/bbs${bit}`).join(' ')}`,
    );
    for (let opcode = 0; opcode < 256; opcode++) {
      const listing = listingOf(Buffer.of(opcode, 0xf0, 0xf0), architecture, 0x1000);
      const [old] = allOf(listing);
      const patch = patchOrRefusal(listing, 'invert', 0x1000);
      const now = patch && allOf(listingOf(patch.bytes, architecture, 0x1000))[0];
      const expected = names[old.mnemonic] && [names[old.mnemonic], 0x1000 + old.size - 16];
      expect(now && [now.mnemonic, now.target], old.mnemonic).toEqual(expected);
    }
  });
});
