import type { Change } from '../bytes/change.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { FillSource, type Range } from '../bytes/source.js';
import { SYMBOL, type NumberContext } from '../notation/number.js';
import { HexvError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { hexOffset, roughSize } from '../support/units.js';
import { FORMAT_NAMES, type Image, type Write } from './image.js';

/** The lowest bit of an ARM program's entry point only says that it starts in Thumb. */
function entryAddress({ entry, processor }: Image): number | undefined {
  return entry !== undefined && /^(?:thumb|cortex-m)$/.test(processor?.name ?? '')
    ? entry - (entry % 2)
    : entry;
}

/** The address of `@name`: a symbol, else a section, else `entry`. */
export function addressOfSymbol(image: Image, name: string): number {
  const table = image.symbols?.();
  let found = table?.named(name) ?? [];
  // Mach-O, and PE for x86, put an underscore before each name of C.
  if (table && found.length === 0 && image.format !== 'elf') found = table.named(`_${name}`);
  if (found.length > 1) {
    const places = found.slice(0, 8).map(({ address }) => hexOffset(address));
    throw new HexvError(`${found.length} symbols are named ${name}; give an address: ${places.join(', ')}`);
  }
  const address =
    found[0]?.address ??
    image.sections?.find((section) => section.name === name)?.from ??
    (name === 'entry' ? entryAddress(image) : undefined);
  if (address !== undefined) return address;
  if (!table) throw new HexvError(`there is no symbol ${name}: ${FORMAT_NAMES[image.format]} has no symbols`);
  if (table.all.length === 0) throw new HexvError(`there is no symbol ${name}: the file is stripped`);
  const names = table.all.map((symbol) => symbol.name);
  const like = names.find((other) => other.toLowerCase().includes(name.toLowerCase()));
  const hint = like ? `; did you mean @${like}?` : didYouMean(name, names);
  throw new HexvError(`there is no symbol ${name}${hint}`);
}

const MOST_COMPLETIONS = 1000;

/** The names that start with some text, in order, each as it is typed: `@main`. */
export function symbolsStarting(image: Image, start: string): string[] {
  const names = new Set<string>();
  const entry = image.entry === undefined ? [] : [{ name: 'entry' }];
  for (const list of [image.symbols?.().all ?? [], image.sections ?? [], entry]) {
    for (const { name } of list) {
      if (names.size >= MOST_COMPLETIONS) break;
      if (name.startsWith(start) || (image.format !== 'elf' && name.startsWith(`_${start}`))) names.add(name);
    }
  }
  return [...names].sort().map((name) => (SYMBOL.exec(`@${name}`)?.[2] === name ? `@${name}` : `@"${name}"`));
}

/** Makes `parseOffset` and `parseOpenRange` read addresses: `end`, `50%` and `@name` are the image's. */
export function addressContext(image: Image): NumberContext {
  const { map } = image;
  return {
    size: () => map.end,
    addresses: {
      start: map.start,
      byteCount: map.size,
      addressOf: (offset) => map.addressOf(offset),
      symbol: (name) => addressOfSymbol(image, name),
    },
  };
}

/** The section at an address, which in a gap is one with no bytes in the file. */
export function sectionAt({ sections }: Image, address: number): string | undefined {
  return sections?.find(({ from, to }) => from <= address && address < to)?.name;
}

/** The error for an address at which the image has no byte. */
export function gapError(image: Image, address: number, advice = ''): HexvError {
  const { map } = image;
  const section = image.sections?.find(({ from, to }) => from <= address && address < to);
  const { from, to } = map.gapAround(address);
  const place = section
    ? section.from < from
      ? `in the end of ${section.name}, which has no bytes in the file`
      : `in ${section.name}, which has no bytes in the file`
    : map.size === 0
      ? 'outside the image, which is empty'
      : address < map.start
        ? `in the gap before the image, which starts at ${hexOffset(map.start)}`
        : address >= map.end
          ? `in the gap after the image, which ends at ${hexOffset(map.end)}`
          : `in a gap, ${hexOffset(from)}..${hexOffset(to)}, where the image has no bytes`;
  return new HexvError(`${hexOffset(address)} is ${place}${advice && `; ${advice}`}`);
}

/** The offset in `content` of the byte at an address. A gap is refused. */
export function offsetAt(image: Image, address: number): number {
  const offset = image.map.offsetOf(address);
  if (offset === undefined) throw gapError(image, address);
  return offset;
}

/** The bytes at a range of addresses. A gap is refused, with the advice, unless there is a byte to fill it with. */
export function bytesAt(
  image: Image,
  range: Range,
  { fill, advice }: { fill?: number; advice?: string } = {},
): PieceTree {
  const parts: PieceTree[] = [];
  let reached = range.from;
  for (const { address, offset, size } of [
    ...image.map.within(range),
    { address: range.to, offset: 0, size: 0 },
  ]) {
    if (address > reached) {
      if (fill === undefined) throw gapError(image, reached, advice);
      parts.push(PieceTree.of(new FillSource(Uint8Array.of(fill), address - reached)));
    }
    parts.push(image.content.slice(offset, offset + size));
    reached = address + size;
  }
  return PieceTree.concat(parts);
}

/** The writes that a change to `content` comes to. One that would move bytes is refused. */
export function writesOf({ map }: Pick<Image, 'map'>, change: Change): Write[] {
  return change.flatMap(({ from, removed, inserted }) => {
    if (removed.size !== inserted.size) throw shiftError(map.addressOf(from));
    return map.covering({ from, to: from + inserted.size }).map(({ address, offset, size }) => ({
      address,
      bytes: inserted.slice(offset - from, offset - from + size),
    }));
  });
}

export function shiftError(address: number): HexvError {
  return new HexvError(
    `that would shift the addresses after ${hexOffset(address)}; an image can only be overwritten`,
  );
}

/** `gap of 16 KiB (.bss)`, for the row that stands for a gap. */
export function describeGap({ sections = [] }: Image, { from, to }: Range): string {
  const names = sections.filter((section) => section.from < to && section.to > from).map(({ name }) => name);
  return `gap of ${roughSize(to - from)}${names.length > 0 ? ` (${names.slice(0, 3).join(', ')})` : ''}`;
}

/** The change that gives one image's content the addresses of another's: it takes out and puts in, but overwrites nothing. */
export function layoutChange(old: Image, fresh: Image): Change {
  const onlyIn = (one: Image, other: Image): Range[] =>
    one.map.stretches.flatMap(({ address, size }) => other.map.gapsIn({ from: address, to: address + size }));
  return [...onlyIn(old, fresh), ...onlyIn(fresh, old)]
    .sort((a, b) => a.from - b.from)
    .map(({ from, to }) => {
      const [removed, inserted] = [old, fresh].map(({ map, content }) =>
        content.slice(map.offsetFrom(from), map.offsetFrom(to)),
      );
      return { from: old.map.offsetFrom(from), removed, inserted };
    });
}
