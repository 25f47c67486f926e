import type { PieceTree } from '../../bytes/piece-tree.js';
import { readRange, type ByteSource } from '../../bytes/source.js';
import { HexvError } from '../../support/errors.js';
import type { Image, ImageOptions, Section } from '../image.js';
import { imageOfSegments } from '../segments.js';
import { SymbolTable, type ImageSymbol } from '../symbols.js';
import { Fields, namesIn, readTable, viewOf, wordAt } from './fields.js';

const HAS_INSTRUCTIONS = 0x80000400;
const [KIND_MASK, IN_SECTION, EXTERNAL, THUMB] = [0xee, 0x0e, 1, 8];
const PROCESSOR_NAMES: Record<string, string> = {
  x86_64: 'x86-64',
  arm64_32: 'aarch64',
  powerpc: 'ppc',
  powerpc64: 'ppc',
};
/** Apple's names, by the template's name and the subtype. */
const FAMILY_NAMES: Record<string, string> = {
  x86: 'i386',
  aarch64: 'arm64',
  'aarch64 2': 'arm64e',
  'x86_64 8': 'x86_64h',
  'arm 6': 'armv6',
  'arm 9': 'armv7',
  'arm 11': 'armv7s',
  'arm 12': 'armv7k',
  powerpc: 'ppc',
  powerpc64: 'ppc64',
};
/** Which of a thread's registers is the program counter. */
const COUNTER_INDEX: Record<string, number> = {
  x86: 10,
  x86_64: 16,
  arm: 15,
  aarch64: 32,
  powerpc: 0,
  powerpc64: 0,
};

interface Part {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly start: number;
  readonly size: number;
}

const cpuOf = (header: Fields): string => header.label('cpu') ?? `cpu${header.number('cpu')}`;

/** The part of a universal file that is for one processor, or all of any other. */
function chosenPart(file: PieceTree, family: string | undefined): { start: number; bytes: PieceTree } {
  const describe = (header: Fields, start: number, size: number): Part => {
    const cpu = cpuOf(header);
    const name =
      FAMILY_NAMES[`${cpu} ${header.number('cpu_subtype') & 0xffffff}`] ?? FAMILY_NAMES[cpu] ?? cpu;
    return { name, aliases: [cpu, PROCESSOR_NAMES[cpu]], start, size };
  };
  const parts =
    readRange(file, 0, 1)[0] === 0xca
      ? Fields.of('macho_fat', file).map('architectures', (part) =>
          describe(part, part.number('offset'), part.number('size')),
        )
      : [describe(Fields.of('macho', file).part('header'), 0, file.size)];
  if (parts.length === 0) throw new HexvError('it is a universal file with no parts');
  const wanted = family?.toLowerCase();
  const exact = parts.filter(({ name }) => wanted === undefined || name === wanted);
  const found = exact.length > 0 ? exact : parts.filter(({ aliases }) => aliases.includes(wanted as string));
  const names = parts.map(({ name }) => name).join(', ');
  if (found.length === 0) throw new HexvError(`it has no code for ${family}, only for ${names}`);
  if (found.length > 1) throw new HexvError(`it has code for ${names}; choose one with --family`);
  const [{ name, start, size }] = found;
  if (start >= file.size) throw new HexvError(`it is cut short before its code for ${name}`);
  const bytes = file.slice(start, Math.min(file.size, start + size));
  if (readRange(bytes, 0, 7).toString('latin1') === '!<arch>')
    throw new HexvError('it is an archive of object files, which have no addresses');
  return { start, bytes };
}

function symbolsOf(
  file: ByteSource,
  table: Fields,
  is64: boolean,
  isLittle: boolean,
  codeOfArm: readonly boolean[],
): ImageSymbol[] {
  const entrySize = is64 ? 16 : 12;
  const view = viewOf(readTable(file, table.number('offset'), table.number('count') * entrySize));
  const nameAt = namesIn(readTable(file, table.number('names_offset'), table.number('names_size')));
  const symbols: ImageSymbol[] = [];
  for (let at = 0; at < view.byteLength; at += entrySize) {
    const type = view.getUint8(at + 4);
    if ((type & KIND_MASK) !== IN_SECTION) continue;
    const [name, address] = [nameAt(view.getUint32(at, isLittle)), wordAt(view, at + 8, is64, isLittle)];
    const isThumb = codeOfArm[view.getUint8(at + 5) - 1]
      ? (view.getUint16(at + 6, isLittle) & THUMB) !== 0
      : undefined;
    if (name !== '' && address <= Number.MAX_SAFE_INTEGER)
      symbols.push({ name, address, size: 0, isThumb, isLocal: !(type & EXTERNAL) });
  }
  return symbols;
}

function sectionOf(section: Fields): Section {
  const from = section.number('address');
  return {
    name: section.text('name'),
    from,
    to: from + section.number('size'),
    isCode: (section.number('flags') & HAS_INSTRUCTIONS) !== 0,
  };
}

/** A segment is stored in whole pages, so the file has mere padding under the zeroed sections at its end. */
function storedSize(load: Fields): number {
  let size = Math.min(load.number('file_size'), load.number('memory_size'));
  const sections = load
    .map('sections', (section) => section)
    .sort((a, b) => b.number('address') - a.number('address'));
  for (const section of sections) {
    if (!section.label('type')?.endsWith('zero_fill')) break;
    size = Math.min(size, section.number('address') - load.number('address'));
  }
  return size;
}

export function readMachO(file: PieceTree, { family }: ImageOptions): Image {
  const { start, bytes } = chosenPart(file, family);
  const macho = Fields.of('macho', bytes);
  const header = macho.part('header');
  const [cpu, is64, isLittle] = [
    cpuOf(header),
    header.number('magic') === 0xfeedfacf,
    readRange(bytes, 0, 1)[0] !== 0xfe,
  ];
  const commands = macho.map('commands', (command) => command);
  const bodies = (...types: string[]): Fields[] =>
    commands
      .filter((command) => types.includes(command.label('type') ?? ''))
      .map((command) => command.part('body'));

  const loads = bodies('segment', 'segment_64');
  const segments = loads
    .map((load) => ({
      address: load.number('address'),
      fileOffset: start + load.number('offset'),
      size: storedSize(load),
    }))
    .filter(({ size }) => size > 0);
  const sections = loads.flatMap((load) => load.map('sections', sectionOf));
  const [[main], [thread], [table]] = [bodies('main'), bodies('unix_thread'), bodies('symtab')];
  const text = segments.find(({ fileOffset }) => fileOffset === start);
  const entry =
    main && text
      ? text.address + main.number('entry_offset')
      : thread?.numbers('registers')[COUNTER_INDEX[cpu]];
  const codeOfArm = sections.map(({ isCode }) => isCode && cpu === 'arm');
  return imageOfSegments(file, segments, {
    format: 'macho',
    entry,
    processor: {
      name: cpu === 'arm' && entry % 2 === 1 ? 'thumb' : (PROCESSOR_NAMES[cpu] ?? cpu),
      bits: is64 ? 64 : 32,
      isBigEndian: !isLittle,
    },
    sections,
    symbols: () => new SymbolTable(table ? symbolsOf(bytes, table, is64, isLittle, codeOfArm) : []),
  });
}
