// An image is a file as it lies in memory: its bytes with no gaps (`content`), and an address map beside them.
//
// - `readImage` in read-image.ts makes one from a file's bytes.
// - A shell command adds the IMAGE flags of cli/options/shared.ts. It then streams through `openInput` or
//   `openStretches` (cli/io/open-input.ts), or takes the whole Image from `openImage` (cli/io/image-input.ts).
// - `image.map` turns addresses into offsets and back. `image.symbols()`, `image.entry` and `image.processor`
//   say what the file knows of its code.
// - addresses.ts reads a typed address or `@symbol`, and refuses a gap by name.
// - `image.changeFor(writes)` is the change to the file that stores bytes at addresses.
import type { Change } from '../bytes/change.js';
import type { PieceTree } from '../bytes/piece-tree.js';
import type { Range } from '../bytes/source.js';
import type { AddressMap } from './address-map.js';
import type { SymbolTable } from './symbols.js';

export const FORMAT_NAMES = {
  bin: 'a raw file',
  ihex: 'Intel HEX',
  srec: 'S-record',
  titxt: 'TI-TXT',
  uf2: 'UF2',
  elf: 'ELF',
  pe: 'PE',
  macho: 'Mach-O',
} as const;

export type ImageFormat = keyof typeof FORMAT_NAMES;

/** Bytes to store at an address. */
export interface Write {
  readonly address: number;
  readonly bytes: PieceTree;
}

/** What an executable's header says that it runs on. */
export interface Processor {
  /** `x86`, `x86-64`, `arm`, `thumb`, `cortex-m`, `aarch64`, `riscv`, `mips`, `ppc`, `sparc` and so on. */
  readonly name: string;
  readonly bits: 32 | 64;
  readonly isBigEndian: boolean;
}

/** A named range of addresses, such as `.text` or `.bss`. */
export interface Section extends Range {
  readonly name: string;
  readonly isCode: boolean;
}

export interface Image {
  readonly format: ImageFormat;
  /** The bytes of all stretches, one after the other. */
  readonly content: PieceTree;
  readonly map: AddressMap;
  /** What was odd about the file, as sentences for the user. */
  readonly warnings: readonly string[];
  /** The address at which it starts to run. */
  readonly entry?: number;
  readonly processor?: Processor;
  /** The family of a UF2 file, if its blocks have just one. */
  readonly family?: number;
  /** An executable's sections, with those that have no bytes in the file. */
  readonly sections?: readonly Section[];
  /** An executable's symbols. They are read at the first call. */
  symbols?(): SymbolTable;
  /** For a file that holds its bytes plainly, `content` as it is once some of the file has been overwritten. */
  contentIn?(file: PieceTree): PieceTree;
  /** Where in the file the byte at an offset of `content` is kept; for text, its first digit. */
  fileOffsetOf(offset: number): number;
  /** The reverse: the offset in `content` of the byte that a place in the file keeps, or of one near it. */
  offsetNear(fileOffset: number): number;
  /**
   * The smallest change to the file that stores the writes, which must be in order and not overlap. Bytes
   * in a gap are added to a file that can take them, and refused by any other.
   */
  changeFor(writes: readonly Write[]): Change;
  /** The same segments and symbols over other bytes of the same size, whatever the headers there say. */
  withFile?(file: PieceTree): Image;
}

/** How to read a file as an image. */
export interface ImageOptions {
  /** Read on past a wrong checksum or count. */
  readonly force?: boolean;
  /** Read only the UF2 blocks of this family, or only this processor's part of a universal Mach-O file. */
  readonly family?: string;
  /** Place an ELF file's sections where they are stored, such as in flash, and not where they run. */
  readonly asStored?: boolean;
}
