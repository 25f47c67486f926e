import type { PieceTree } from '../../bytes/piece-tree.js';
import { roundDown } from '../../support/units.js';
import type { Image } from '../image.js';
import { imageOfSegments } from '../segments.js';
import { SymbolTable } from '../symbols.js';
import { Fields } from './fields.js';
import { coffSymbols, exportedSymbols, importedSymbols } from './pe-symbols.js';

const CODE_OR_EXECUTABLE = 0x20000020;
const SECTOR = 512;
const PROCESSOR_NAMES: Record<string, string> = {
  x86_64: 'x86-64',
  arm_thumb2: 'thumb',
  arm64ec: 'aarch64',
  powerpc: 'ppc',
  riscv32: 'riscv',
  riscv64: 'riscv',
};

/** Puts the headers and each section at the base that the file asks for. */
export function readPe(file: PieceTree): Image {
  const pe = Fields.of('pe', file);
  const [header, optional] = [pe.part('header'), pe.part('optional_header')];
  const [base, entry] = [optional.number('image_base'), optional.number('entry')];
  const alignment = optional.number('section_alignment') || 1;
  const is64 = optional.label('format') === 'pe32_plus';
  const sections = pe.map('sections', (section) => {
    const [offset, fileSize] = [section.number('offset'), section.number('file_size')];
    const [from, memorySize] = [base + section.number('rva'), section.number('memory_size') || fileSize];
    return {
      name: section.text('name'),
      from,
      to: from + memorySize,
      isCode: (section.number('flags') & CODE_OR_EXECUTABLE) !== 0,
      // Windows reads whole sectors, and so also loads the padding after a section's last byte.
      fileOffset: optional.number('file_alignment') >= SECTOR ? roundDown(offset, SECTOR) : offset,
      size: offset === 0 ? 0 : Math.min(fileSize, Math.ceil(memorySize / alignment) * alignment),
    };
  });
  const headersSize = sections.reduce(
    (size, { from }) => Math.min(size, from - base),
    optional.number('headers_size'),
  );
  const segments = sections.map(({ from, fileOffset, size }) => ({ address: from, fileOffset, size }));
  const machine = header.label('machine') ?? `machine ${header.number('machine')}`;
  const name = PROCESSOR_NAMES[machine] ?? machine;

  const image: Image = imageOfSegments(
    file,
    [{ address: base, fileOffset: 0, size: headersSize }, ...segments],
    {
      format: 'pe',
      entry: entry === 0 ? undefined : base + entry,
      processor: { name, bits: is64 ? 64 : 32, isBigEndian: false },
      sections,
      symbols() {
        const [exports, imports] = optional.map('directories', (directory) => {
          const from = base + directory.number('rva');
          return from === base ? undefined : { from, to: from + directory.number('size') };
        });
        return new SymbolTable([
          ...coffSymbols(file, header.number('symbols_offset'), header.number('symbol_count'), sections),
          ...(exports ? exportedSymbols(image, base, exports) : []),
          ...(imports ? importedSymbols(image, base, imports.from, is64) : []),
        ]);
      },
    },
  );
  return image;
}
