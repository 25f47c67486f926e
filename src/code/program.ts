import { readRange, type Range } from '../bytes/source.js';
import { offsetAt, sectionAt } from '../images/addresses.js';
import { isExecutable } from '../images/detect.js';
import type { Image, Processor, Section } from '../images/image.js';
import type { ImageSymbol, SymbolTable } from '../images/symbols.js';
import { HexvError } from '../support/errors.js';
import { binarySearch, hexOffset } from '../support/units.js';
import { knownArchitectures, type Architecture } from './architectures.js';

/** Addresses that are decoded in one sweep: from a symbol, or another sure start, up to the next. */
export interface Run extends Range {
  /** Undefined for data among the code. */
  readonly architecture: Architecture | undefined;
}

/** What an executable's symbols say of its code, each in order of address. */
interface Landmarks {
  readonly starts: Float64Array;
  readonly mappings: readonly ImageSymbol[];
  /** The functions of an ARM program, which say whether they are Thumb. */
  readonly functions: readonly ImageSymbol[];
}

const READ_AHEAD = 128;

const NO_LANDMARKS: Landmarks = { starts: new Float64Array(), mappings: [], functions: [] };
const landmarksByTable = new WeakMap<SymbolTable, Landmarks>();

function inOrder(symbols: readonly ImageSymbol[]): ImageSymbol[] {
  return symbols.toSorted((a, b) => a.address - b.address);
}

function landmarksOf(table: SymbolTable | undefined): Landmarks {
  if (!table) return NO_LANDMARKS;
  const landmarks = landmarksByTable.get(table) ?? {
    starts: new Float64Array([...table.all, ...table.mappingSymbols].map(({ address }) => address)).sort(),
    mappings: inOrder(table.mappingSymbols),
    functions: inOrder(table.all.filter(({ isThumb }) => isThumb !== undefined)),
  };
  landmarksByTable.set(table, landmarks);
  return landmarks;
}

function lastAtOrBefore(symbols: readonly ImageSymbol[], address: number): ImageSymbol | undefined {
  return symbols[binarySearch(symbols.length, (index) => symbols[index].address <= address) - 1];
}

function architectureOf({ name, bits, isBigEndian }: Processor): Architecture | undefined {
  const is64 = bits === 64;
  if (name === 'x86' || name === 'x86-64' || name === 'aarch64' || name === 'cortex-m') return name;
  if (name === 'arm' || name === 'thumb') return isBigEndian ? `${name}eb` : name;
  if (name === 'riscv') return `riscv${bits}`;
  if (name === 'mips') return `mips${is64 ? '64' : ''}${isBigEndian ? '' : 'el'}`;
  if (name === 'ppc') return `ppc${is64 ? '64' : ''}${isBigEndian ? '' : 'le'}`;
  return undefined;
}

/** The processor that an image's header names. The error has the file's name, and says how to choose one. */
export function headerArchitecture({ processor }: Image, name: string, howToChoose: string): Architecture {
  const architecture = processor && architectureOf(processor);
  if (architecture) return architecture;
  const problem = processor
    ? `${name} is for ${processor.name}, a processor that hexv cannot disassemble`
    : `${name} has no header that names its processor; ${howToChoose}`;
  throw new HexvError(problem, { details: knownArchitectures() });
}

export interface ProgramOptions {
  readonly architecture: Architecture;
  /** Set if the user chose the architecture. Otherwise an ARM program's symbols choose between ARM and Thumb. */
  readonly isChosen?: boolean;
  /** Addresses at which the user says that an instruction starts. */
  readonly starts?: readonly number[];
}

/** An image, with what is known of where its code is and of what kind. All positions are addresses. */
export class Program {
  readonly symbols: SymbolTable | undefined;
  /** In order of address. */
  readonly codeSections: readonly Section[];
  private readonly landmarks: Landmarks;
  /** The sure starts that are not symbols. */
  private readonly otherStarts: Float64Array;
  private window: { offset: number; bytes: Buffer } = { offset: 0, bytes: Buffer.alloc(0) };

  constructor(
    readonly image: Image,
    readonly options: ProgramOptions,
  ) {
    const { sections = [], entry } = image;
    this.symbols = image.symbols?.();
    this.codeSections = sections
      .filter(({ isCode, from, to }) => isCode && from < to)
      .sort((a, b) => a.from - b.from);
    this.landmarks = landmarksOf(this.symbols);
    this.otherStarts = new Float64Array([
      ...sections.flatMap(({ from, to }) => [from, to]),
      ...(entry === undefined ? [] : [this.codeAddress(entry)]),
      ...(options.starts ?? []),
    ]).sort();
  }

  /** A pointer to Thumb code has its lowest bit set, which is no part of the address. An offset in a raw file has no such mark. */
  codeAddress(pointer: number): number {
    const hasMark = /^arm|^thumb|^cortex/.test(this.options.architecture) && this.image.map.start % 2 === 0;
    return hasMark && (this.image.format !== 'bin' || this.image.map.start > 0)
      ? pointer - (pointer % 2)
      : pointer;
  }

  /** Where a listing starts unless told otherwise: an executable's entry point or first code, or else the first byte. */
  get start(): number | undefined {
    const { format, entry, map } = this.image;
    if (!isExecutable(format)) return map.start;
    return entry && map.offsetOf(entry) !== undefined ? this.codeAddress(entry) : this.codeSections[0]?.from;
  }

  /** Undefined for a place in the file that is not loaded into memory. */
  addressOfFileOffset(position: number): number | undefined {
    const { image } = this;
    const offset = image.offsetNear(position);
    return offset < image.map.size && image.fileOffsetOf(offset) === position
      ? image.map.addressOf(offset)
      : undefined;
  }

  /** Whether there is a byte at an address, and the file's sections, if it marks any as code, have it among those. */
  isInCode(address: number): boolean {
    const { codeSections, image } = this;
    if (image.map.offsetOf(address) === undefined) return false;
    return codeSections.length === 0 || codeSections.some(({ from, to }) => from <= address && address < to);
  }

  assertInCode(address: number, advice: string): void {
    offsetAt(this.image, address);
    if (this.isInCode(address)) return;
    const section = sectionAt(this.image, address);
    throw new HexvError(
      `${hexOffset(address)} is ${section ? `in ${section}, which is not code` : 'in no section of code'}; ${advice}`,
    );
  }

  symbolsInOrder(): ImageSymbol[] {
    return inOrder(this.symbols?.all ?? []);
  }

  /** Undefined in a gap. */
  runAt(address: number): Run | undefined {
    const { map } = this.image;
    const offset = map.offsetOf(address);
    if (offset === undefined) return undefined;
    const stretch = map.stretches[map.indexAt(offset)];
    let [from, to] = [stretch.address, stretch.address + stretch.size];
    for (const starts of [this.landmarks.starts, this.otherStarts]) {
      const next = binarySearch(starts.length, (index) => starts[index] <= address);
      [from, to] = [Math.max(from, starts[next - 1] ?? from), Math.min(to, starts[next] ?? to)];
    }
    return { from, to, architecture: this.architectureAt(address) };
  }

  /** The range must lie within a run. */
  read(from: number, to: number): Buffer {
    const offset = this.image.map.offsetOf(from) as number;
    const size = to - from;
    // Instructions are read one after another, so a little more is read than is asked for.
    if (offset < this.window.offset || offset + size > this.window.offset + this.window.bytes.length)
      this.window = {
        offset,
        bytes: readRange(this.image.content, offset, offset + Math.max(size, READ_AHEAD)),
      };
    return this.window.bytes.subarray(offset - this.window.offset, offset - this.window.offset + size);
  }

  /** The name of the symbol that starts at an address. */
  labelAt(address: number): string | undefined {
    const symbol = this.symbols?.at(address);
    return symbol?.address === address ? symbol.name : undefined;
  }

  /** `main`, or `main+0x1c`. */
  nameOf(address: number): string | undefined {
    const symbol = this.symbols?.at(address);
    if (!symbol || symbol.address === address) return symbol?.name;
    // A symbol of unknown size says nothing of what lies beyond its section.
    if (symbol.size === 0 && sectionAt(this.image, symbol.address) !== sectionAt(this.image, address))
      return undefined;
    return `${symbol.name}+${hexOffset(address - symbol.address)}`;
  }

  private architectureAt(address: number): Architecture | undefined {
    const { architecture, isChosen } = this.options;
    const { mappings, functions } = this.landmarks;
    if (mappings.length === 0 && functions.length === 0) return architecture;
    const section = this.image.sections?.find(({ from, to }) => from <= address && address < to);
    const [mapping, lastFunction] = [mappings, functions].map((symbols) => {
      const symbol = lastAtOrBefore(symbols, address);
      return symbol && symbol.address >= (section?.from ?? 0) ? symbol : undefined;
    });
    if (mapping?.name.startsWith('$d')) return undefined;
    // A linker's stubs are ARM code even in a Thumb program.
    const runsAsThumb = mapping
      ? mapping.name.startsWith('$t')
      : section?.name === '.plt'
        ? false
        : lastFunction?.isThumb;
    if (isChosen || runsAsThumb === undefined || !/^arm|^thumb/.test(architecture)) return architecture;
    return `${runsAsThumb ? 'thumb' : 'arm'}${architecture.endsWith('eb') ? 'eb' : ''}`;
  }
}
