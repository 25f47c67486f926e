// Names for what an ELF program takes from libraries: `puts@got` for the slot that the loader fills with the
// function's address, and `puts@plt` for the stub that jumps through that slot.
import type { ByteSource } from '../../bytes/source.js';
import type { ImageSymbol } from '../symbols.js';
import type { ElfSection, Layout } from './elf-symbols.js';
import { namesIn, readTable, viewOf, wordAt } from './fields.js';

/** A stub, and the address of the slot that it jumps through. */
interface Stub {
  readonly size: number;
  readonly slot: number;
}

/** Reads the stub that some bytes start with, if they do. `table` is where the slots' section starts. */
type StubReader = (bytes: Buffer, address: number, table: number) => Stub | undefined;

/** A linker makes at most three sections of each kind. A damaged file could name one a great many times. */
const MOST_SECTIONS = 8;
const LONGEST_STUB = 16;
const BTI = 0xd503245f;

/** The words of a stub; 0 past its end. */
function wordsOf(bytes: Buffer): number[] {
  return [0, 4, 8, 12].map((at) => (at + 4 <= bytes.length ? bytes.readUInt32LE(at) : 0));
}

function x86Stub(is64: boolean): StubReader {
  return (bytes, address, table) => {
    // Perhaps an endbr and a bnd, and then a jmp through memory.
    const [head, form] = /^(?:f30f1ef[ab])?(?:f2)?ff(25|a3)(?=.{8})/.exec(bytes.toString('hex')) ?? [];
    if (!head) return undefined;
    const size = head.length / 2 + 4;
    if (form === 'a3') return { size, slot: table + bytes.readInt32LE(size - 4) };
    return { size, slot: is64 ? address + size + bytes.readInt32LE(size - 4) : bytes.readUInt32LE(size - 4) };
  };
}

const STUB_READERS: Record<string, StubReader> = {
  x86: x86Stub(false),
  x86_64: x86Stub(true),
  // adrp x16, PAGE; ldr x17, [x16, OFFSET]
  aarch64(bytes, address) {
    const words = wordsOf(bytes);
    const skipped = words[0] === BTI ? 1 : 0;
    const [adrp, ldr] = words.slice(skipped);
    if ((adrp & 0x9f00001f) >>> 0 !== 0x90000010 || (ldr & 0xffc003ff) >>> 0 !== 0xf9400211) return undefined;
    const pages = ((adrp << 8) >> 13) * 4 + ((adrp >>> 29) & 3);
    const page = Math.floor((address + 4 * skipped) / 4096) + pages;
    return { size: 16 + 4 * skipped, slot: page * 4096 + ((ldr >>> 10) & 0xfff) * 8 };
  },
  // add ip, pc, HIGH; add ip, ip, MIDDLE; ldr pc, [ip, LOW]!
  arm(bytes, address) {
    const [high, middle, low] = wordsOf(bytes);
    if (high >>> 8 !== 0xe28fc6 || middle >>> 8 !== 0xe28cca || low >>> 12 !== 0xe5bcf) return undefined;
    return { size: 12, slot: address + 8 + ((high & 255) << 20) + ((middle & 255) << 12) + (low & 0xfff) };
  },
  // auipc t3, HIGH; lw or ld t3, LOW(t3)
  riscv(bytes, address) {
    const [auipc, load] = wordsOf(bytes);
    if ((auipc & 0xfff) !== 0xe17 || (load & 0xfefff) !== 0xe2e03) return undefined;
    return { size: 16, slot: address + (auipc & ~0xfff) + (load >> 20) };
  },
};

/** By the address of each slot, the name that a relocation gives it. */
function slotNames(
  file: ByteSource,
  sections: readonly ElfSection[],
  { is64, isLittle }: Layout,
): Map<number, string> {
  const names = new Map<number, string>();
  const table = sections.find(({ type }) => type === 'dynsym');
  if (!table || !sections[table.link]) return names;
  const read = ({ fileOffset, size }: ElfSection): Buffer => readTable(file, fileOffset, size);
  const [symbols, nameAt] = [viewOf(read(table)), namesIn(read(sections[table.link]))];
  const tables = sections
    .filter(({ name }) => name === '.got' || name === '.got.plt')
    .slice(0, MOST_SECTIONS);
  const [word, symbolSize] = is64 ? [8, 24] : [4, 16];
  const relocations = sections.filter(
    ({ type, link }) => (type === 'rel' || type === 'rela') && sections[link] === table,
  );
  for (const section of relocations.slice(0, MOST_SECTIONS)) {
    const view = viewOf(read(section));
    const step = word * (section.type === 'rel' ? 2 : 3);
    for (let at = 0; at + step <= view.byteLength; at += step) {
      const index = is64
        ? view.getUint32(at + (isLittle ? 12 : 8), isLittle)
        : view.getUint32(at + 4, isLittle) >>> 8;
      if (index === 0 || (index + 1) * symbolSize > symbols.byteLength) continue;
      const slot = wordAt(view, at, is64, isLittle);
      const name = nameAt(symbols.getUint32(index * symbolSize, isLittle));
      if (name !== '' && tables.some(({ address, size }) => address <= slot && slot < address + size))
        names.set(slot, name);
    }
  }
  return names;
}

export function elfImports(file: ByteSource, sections: readonly ElfSection[], layout: Layout): ImageSymbol[] {
  const { machine = '', is64 } = layout;
  if (!Object.hasOwn(STUB_READERS, machine)) return [];
  const names = slotNames(file, sections, layout);
  if (names.size === 0) return [];
  const symbols: ImageSymbol[] = Array.from(names, ([address, name]) => ({
    name: `${name}@got`,
    address,
    size: is64 ? 8 : 4,
    isLocal: true,
  }));
  const table = ['.got.plt', '.got'].flatMap((wanted) => sections.filter(({ name }) => name === wanted))[0];
  const step = machine.startsWith('x86') ? 8 : 4;
  const stubs = sections.filter(
    ({ name, type }) => /^\.plt(?:\.got|\.sec)?$/.test(name) && type !== 'nobits',
  );
  for (const section of stubs.slice(0, MOST_SECTIONS)) {
    const bytes = readTable(file, section.fileOffset, section.size);
    for (let at = 0; at < bytes.length;) {
      const address = section.address + at;
      const stub = STUB_READERS[machine](bytes.subarray(at, at + LONGEST_STUB), address, table.address);
      const name = stub && names.get(stub.slot);
      if (name) symbols.push({ name: `${name}@plt`, address, size: stub.size, isLocal: true });
      at += Math.ceil((stub?.size ?? 1) / step) * step;
    }
  }
  return symbols;
}
