import { readRange, type ByteSource, type Range } from '../../bytes/source.js';
import type { Image, Section } from '../image.js';
import type { ImageSymbol } from '../symbols.js';
import { namesIn, readTable } from './fields.js';

const SYMBOL_SIZE = 18;
const [EXTERNAL, STATIC, LABEL] = [2, 3, 6];
const FUNCTION = 0x20;
/** Exports are numbered in 16 bits, and no program imports more. */
const MOST_NAMES = 65_536;
const LONGEST_NAME = 4096;

/** The table that MinGW and `lld-link /debug:symtab` leave. Microsoft's linker keeps symbols in a PDB file instead. */
export function coffSymbols(
  file: ByteSource,
  offset: number,
  count: number,
  sections: readonly Section[],
): ImageSymbol[] {
  if (offset === 0 || count === 0) return [];
  const table = readTable(file, offset, count * SYMBOL_SIZE + 4);
  const end = table.length - 4;
  const longName = namesIn(readTable(file, offset + end, table.readUInt32LE(end)));
  const symbols: ImageSymbol[] = [];
  for (let at = 0; at < end; at += SYMBOL_SIZE * (1 + table[at + 17])) {
    const [section, storage] = [sections[table.readInt16LE(at + 12) - 1], table[at + 16]];
    if (!section || (storage !== EXTERNAL && storage !== STATIC && storage !== LABEL)) continue;
    const name =
      table.readUInt32LE(at) === 0
        ? longName(table.readUInt32LE(at + 4))
        : table.toString('utf8', at, at + 8).split('\0')[0];
    // Each object file leaves a symbol for each of its sections.
    if (
      name === '' ||
      (storage === STATIC && name.startsWith('.') && table.readUInt16LE(at + 14) !== FUNCTION)
    )
      continue;
    symbols.push({
      name,
      address: section.from + table.readUInt32LE(at + 8),
      size: 0,
      isLocal: storage !== EXTERNAL,
    });
  }
  return symbols;
}

/** As many of the bytes at an address as there are before a gap. */
function bytesFrom({ map, content }: Image, address: number, size: number): Buffer {
  const [first] = map.within({ from: address, to: address + size });
  return first?.address === address
    ? readRange(content, first.offset, first.offset + first.size)
    : Buffer.alloc(0);
}

function nameAt(image: Image, address: number): string {
  const bytes = bytesFrom(image, address, LONGEST_NAME);
  return bytes.toString('utf8', 0, Math.max(0, bytes.indexOf(0)));
}

export function exportedSymbols(image: Image, base: number, directory: Range): ImageSymbol[] {
  const header = bytesFrom(image, directory.from, 40);
  if (header.length < 40) return [];
  const column = (countAt: number, placeAt: number, width: number): number[] => {
    const bytes = bytesFrom(
      image,
      base + header.readUInt32LE(placeAt),
      Math.min(MOST_NAMES, header.readUInt32LE(countAt)) * width,
    );
    return Array.from({ length: Math.floor(bytes.length / width) }, (_, index) =>
      bytes.readUIntLE(index * width, width),
    );
  };
  const [addresses, names, indexes] = [column(20, 28, 4), column(24, 32, 4), column(24, 36, 2)];
  return names.flatMap((name, index) => {
    let address = base + (addresses[indexes[index]] ?? 0);
    // An address within the directory is the name of a function in another library.
    if (address === base || (directory.from <= address && address < directory.to)) return [];
    const isCode = image.sections?.some(
      (section) => section.isCode && section.from <= address && address < section.to,
    );
    if (isCode && image.processor?.name === 'thumb') address -= address % 2;
    return [{ name: nameAt(image, base + name), address, size: 0 }];
  });
}

/** The slots that the loader fills, named as linkers name them: `__imp_ExitProcess`. */
export function importedSymbols(image: Image, base: number, start: number, is64: boolean): ImageSymbol[] {
  const size = is64 ? 8 : 4;
  const symbols: ImageSymbol[] = [];
  for (let at = start, count = 0; count++ < MOST_NAMES; at += 20) {
    const library = bytesFrom(image, at, 20);
    if (library.length < 20 || library.readUInt32LE(12) === 0) break;
    const slots = base + library.readUInt32LE(16);
    const lookups = library.readUInt32LE(0) === 0 ? slots : base + library.readUInt32LE(0);
    for (let step = 0; count++ < MOST_NAMES; step += size) {
      const lookup = bytesFrom(image, lookups + step, size);
      if (lookup.length < size || lookup.every((byte) => byte === 0)) break;
      const isByNumber = lookup[size - 1] >= 0x80;
      if (!isByNumber)
        symbols.push({
          name: `__imp_${nameAt(image, base + lookup.readUInt32LE(0) + 2)}`,
          address: slots + step,
          size,
        });
    }
  }
  return symbols;
}
