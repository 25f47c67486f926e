import type { PieceTree } from '../../bytes/piece-tree.js';
import { readRange } from '../../bytes/source.js';
import { asFault } from '../../structure/reader/fault.js';
import { HexvError } from '../../support/errors.js';
import { KiB } from '../../support/units.js';
import type { Image, ImageOptions, Section } from '../image.js';
import { imageOfSegments, type Segment } from '../segments.js';
import { isMicrocontroller } from './arm-attributes.js';
import { elfSymbols, type ElfSection } from './elf-symbols.js';
import { Fields } from './fields.js';

const [ALLOCATED, EXECUTABLE, THREAD_LOCAL] = [2, 4, 0x400];
const PROCESSOR_NAMES: Record<string, string> = { x86_64: 'x86-64', powerpc: 'ppc', powerpc64: 'ppc' };

interface Load extends Segment {
  readonly storedAt: number;
  readonly memorySize: number;
}

function loadsOf(elf: Fields): Load[] {
  if (elf.part('header').number('segment_count') === 0) return [];
  return elf
    .map('segments', (segment) => segment)
    .filter((segment) => segment.label('type') === 'load')
    .map((segment) => ({
      address: segment.number('address'),
      storedAt: segment.number('physical_address'),
      fileOffset: segment.number('offset'),
      size: segment.number('file_size'),
      memorySize: segment.number('memory_size'),
    }));
}

function sectionsOf(elf: Fields): ElfSection[] {
  return elf.map('sections', (section) => ({
    name: section.text('name'),
    type: section.label('type'),
    flags: section.number('flags'),
    address: section.number('address'),
    fileOffset: section.number('offset'),
    size: section.number('size'),
    link: section.number('link'),
    alignment: section.number('alignment'),
    shift: 0,
  }));
}

const hasBytes = ({ type }: ElfSection): boolean => type !== 'nobits' && type !== 'unused';

/** Zeroed thread-local data takes no addresses: each thread has its own. */
function isInMemory(section: ElfSection): boolean {
  return (
    (section.flags & ALLOCATED) !== 0 &&
    section.size > 0 &&
    (hasBytes(section) || !(section.flags & THREAD_LOCAL))
  );
}

/** In an object file every section starts at 0, so they are put one after the other, as a linker would. */
function layOut(sections: readonly ElfSection[]): void {
  let end = 0;
  for (const section of sections.filter(isInMemory)) {
    const alignment = section.alignment || 1;
    section.address = section.shift = Math.ceil(end / alignment) * alignment;
    end = section.address + section.size;
  }
}

/** Moves each section to where its segment is stored. */
function moveToStorage(sections: readonly ElfSection[], loads: readonly Load[]): void {
  for (const section of sections.filter((each) => isInMemory(each) && hasBytes(each))) {
    const load = loads.find(
      ({ fileOffset, size }) =>
        fileOffset <= section.fileOffset && section.fileOffset + section.size <= fileOffset + size,
    );
    if (!load) continue;
    section.shift = load.storedAt + (section.fileOffset - load.fileOffset) - section.address;
    section.address += section.shift;
  }
}

function processorName(
  file: PieceTree,
  header: Fields,
  sections: readonly ElfSection[],
  isLittle: boolean,
): string {
  const machine = header.label('machine') ?? `machine ${header.number('machine')}`;
  if (machine !== 'arm') return PROCESSOR_NAMES[machine] ?? machine;
  const found = sections.find(({ name }) => name === '.ARM.attributes');
  const attributes =
    found &&
    readRange(file, Math.min(file.size, found.fileOffset), found.fileOffset + Math.min(found.size, KiB));
  if (isLittle && attributes && isMicrocontroller(attributes)) return 'cortex-m';
  return header.number('entry') % 2 === 1 ? 'thumb' : 'arm';
}

export function readElf(file: PieceTree, { asStored }: ImageOptions): Image {
  const elf = Fields.of('elf', file);
  const header = elf.part('header');
  const [is64, isLittle] = [header.label('class') === 'elf64', header.label('endian') === 'little'];
  const loads = loadsOf(elf);
  const warnings: string[] = [];
  let all: ElfSection[] = [];
  try {
    all = sectionsOf(elf);
  } catch (error) {
    // A program runs without its sections.
    const fault = asFault(error);
    if (loads.length === 0) throw fault;
    warnings.push(`its table of sections is damaged, so it has no names or symbols: ${fault.message}`);
  }

  const inMemory = all.filter(isInMemory);
  if (loads.length === 0 && inMemory.length === 0)
    throw new HexvError('it has no segment or section that is loaded into memory');
  if (header.label('type') === 'relocatable') {
    layOut(all);
    if (inMemory.length > 1)
      warnings.push('it is not linked, so its sections are put one after the other from address 0');
  }
  // Some linkers leave every physical address at 0.
  const isMoved = asStored && (loads.length === 1 || loads.some(({ storedAt }) => storedAt !== 0));
  if (isMoved) moveToStorage(all, loads);

  // A segment also holds headers and padding, which do not belong in flash.
  const segments =
    loads.length === 0 || (asStored && inMemory.length > 0)
      ? inMemory.filter(hasBytes)
      : loads.map((load) => (isMoved ? { ...load, address: load.storedAt } : load));
  const sections: Section[] =
    inMemory.length > 0
      ? inMemory.map(({ name, address, size, flags }) => ({
          name,
          from: address,
          to: address + size,
          isCode: (flags & EXECUTABLE) !== 0,
        }))
      : loads
          .filter(({ size, memorySize }) => size < memorySize && header.label('type') !== 'core')
          .map(({ address, size, memorySize }) => ({
            name: '.bss',
            from: address + size,
            to: address + memorySize,
            isCode: false,
          }));
  const machine = header.label('machine');
  const entry = header.number('entry');
  // ARM's BE8 has big-endian data, but little-endian code.
  const isBigEndian = !isLittle && !(machine === 'arm' && header.number('flags') & 0x800000);
  return imageOfSegments(file, segments, {
    format: 'elf',
    // A library has 0 for none, but a microcontroller may well start there.
    entry: entry !== 0 || header.label('type') === 'executable' ? entry : undefined,
    processor: { name: processorName(file, header, all, isLittle), bits: is64 ? 64 : 32, isBigEndian },
    sections,
    warnings,
    symbols: () => elfSymbols(file, all, { is64, isLittle, machine }),
  });
}
