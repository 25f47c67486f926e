import type { ByteSource } from '../../bytes/source.js';
import { SymbolTable, type ImageSymbol } from '../symbols.js';
import { elfImports } from './elf-imports.js';
import { namesIn, readTable, viewOf, wordAt } from './fields.js';

export interface ElfSection {
  readonly name: string;
  readonly type: string | undefined;
  readonly flags: number;
  readonly fileOffset: number;
  readonly size: number;
  readonly link: number;
  readonly alignment: number;
  address: number;
  /** How far it was moved from the address that the file gives it. Its symbols move with it. */
  shift: number;
}

export interface Layout {
  readonly is64: boolean;
  readonly isLittle: boolean;
  readonly machine: string | undefined;
}

const [NO_TYPE, OBJECT, FUNCTION, INDIRECT_FUNCTION] = [0, 1, 2, 10];
const [UNDEFINED, ABSOLUTE, COMMON, IN_ANOTHER_TABLE] = [0, 0xfff1, 0xfff2, 0xffff];
const ALLOCATED = 2;
const OLD_VERSION = 0x8000;
const MAPPING_SYMBOL = /^\$(?:[atdx](?:\.|$)|xrv)/;

/** The full table, or in a stripped file, what it exports. */
export function elfSymbols(
  file: ByteSource,
  sections: readonly ElfSection[],
  { is64, isLittle, machine }: Layout,
): SymbolTable {
  const table =
    sections.find(({ type }) => type === 'symtab') ?? sections.find(({ type }) => type === 'dynsym');
  if (!table || !sections[table.link]) return new SymbolTable([]);
  const read = ({ fileOffset, size }: ElfSection): Buffer => readTable(file, fileOffset, size);
  const column = (type: string): DataView => {
    const found = sections.find((section) => section.type === type && sections[section.link] === table);
    return viewOf(found ? read(found) : Buffer.alloc(0));
  };
  const [view, nameAt] = [viewOf(read(table)), namesIn(read(sections[table.link]))];
  const [versions, longIndexes] = [column('gnu_versym'), column('symtab_shndx')];
  const [entrySize, infoAt, valueAt, sizeAt] = is64 ? [24, 4, 8, 16] : [16, 12, 4, 8];
  const hasMappings = machine === 'arm' || machine === 'aarch64' || machine === 'riscv';

  const [all, mappings, constants]: ImageSymbol[][] = [[], [], []];
  for (let index = 1, at = entrySize; at + entrySize <= view.byteLength; index++, at += entrySize) {
    const info = view.getUint8(at + infoAt);
    const type = info & 15;
    const isFunction = type === FUNCTION || type === INDIRECT_FUNCTION;
    const place = view.getUint16(at + infoAt + 2, isLittle);
    if (place === UNDEFINED || place === COMMON || !(isFunction || type === OBJECT || type === NO_TYPE))
      continue;
    const isLong = place === IN_ANOTHER_TABLE && index * 4 + 4 <= longIndexes.byteLength;
    const section =
      place === ABSOLUTE ? undefined : sections[isLong ? longIndexes.getUint32(index * 4, isLittle) : place];
    if (place !== ABSOLUTE && !(section && section.flags & ALLOCATED)) continue;

    let name = nameAt(view.getUint32(at, isLittle));
    // Of a name's versions, `name@@VERSION` is the one that new programs get.
    const versionAt = name.indexOf('@');
    const isOld =
      versionAt > 0
        ? name[versionAt + 1] !== '@'
        : index * 2 + 2 <= versions.byteLength && versions.getUint16(index * 2, isLittle) >= OLD_VERSION;
    if (versionAt > 0) name = name.slice(0, versionAt);
    const value = wordAt(view, at + valueAt, is64, isLittle);
    if (name === '' || value > Number.MAX_SAFE_INTEGER) continue;

    const isThumb = machine === 'arm' && isFunction ? value % 2 === 1 : undefined;
    const address = value - (isThumb ? 1 : 0) + (section?.shift ?? 0);
    const symbol = {
      name,
      address,
      size: wordAt(view, at + sizeAt, is64, isLittle),
      isThumb,
      isLocal: info < 16 || isOld,
    };
    (!section ? constants : hasMappings && MAPPING_SYMBOL.test(name) ? mappings : all).push(symbol);
  }
  return new SymbolTable(
    all.concat(elfImports(file, sections, { is64, isLittle, machine })),
    mappings,
    constants,
  );
}
