import { splice, type Change, type Splice } from '../bytes/change.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { HexvError } from '../support/errors.js';
import { binarySearch, clamp, hexOffset } from '../support/units.js';
import { AddressMap } from './address-map.js';
import { gapError } from './addresses.js';
import type { Image, Write } from './image.js';
import { visibleParts } from './overlaps.js';
import type { SymbolTable } from './symbols.js';

/** A range of the file that lies at an address just as it is. */
export interface Segment {
  readonly address: number;
  readonly fileOffset: number;
  readonly size: number;
}

type Facts = Pick<Image, 'format' | 'entry' | 'processor' | 'sections' | 'symbols'> &
  Partial<Pick<Image, 'warnings'>>;

/** The image of a file whose segments hold their bytes plainly. */
export function imageOfSegments(file: PieceTree, segments: readonly Segment[], facts: Facts): Image {
  const warnings = [...(facts.warnings ?? [])];
  // A core dump has one page at the very top of memory, which should not keep the rest from being read.
  const within = segments.filter(({ address, size }) => address + size <= Number.MAX_SAFE_INTEGER);
  if (within.length < segments.length) {
    if (within.every(({ size }) => size === 0))
      throw new HexvError(`its addresses are above the limit of ${hexOffset(Number.MAX_SAFE_INTEGER)}`);
    warnings.push(`what lies above the highest address, ${hexOffset(Number.MAX_SAFE_INTEGER)}, is left out`);
  }
  let isCut = false;
  const present = within.map((segment) => {
    const size = clamp(file.size - segment.fileOffset, 0, segment.size);
    if (size < segment.size && !isCut)
      warnings.push(`it is cut short: the bytes for ${hexOffset(segment.address + size)} are missing`);
    isCut ||= size < segment.size;
    return { ...segment, size };
  });
  const parts = visibleParts(present).map(({ address, size, item }) => ({
    address,
    size,
    fileOffset: item.fileOffset + (address - item.address),
  }));
  const map = new AddressMap(parts, within[0]?.address);
  if (map.size < present.reduce((sum, { size }) => sum + size, 0))
    warnings.push('some of its segments overlap; the later one is read');
  const indexAt = (address: number): number =>
    binarySearch(parts.length, (index) => parts[index].address <= address) - 1;

  const changeFor = (writes: readonly Write[]): Change => {
    const change: Splice[] = [];
    for (const { address, bytes } of writes) {
      for (let done = 0; done < bytes.size;) {
        const part = parts[indexAt(address + done)];
        const skipped = address + done - part?.address;
        if (!part || skipped >= part.size) throw gapError(image, address + done);
        const [from, size] = [part.fileOffset + skipped, Math.min(part.size - skipped, bytes.size - done)];
        change.push(splice(file, from, from + size, bytes.slice(done, (done += size))));
      }
    }
    change.sort((a, b) => a.from - b.from);
    const twice = change.find(
      ({ from }, i) => i > 0 && from < change[i - 1].from + change[i - 1].removed.size,
    );
    if (twice)
      throw new HexvError(
        `the byte at ${hexOffset(twice.from)} of the file has two addresses; change it at only one`,
      );
    return change;
  };

  const { symbols } = facts;
  let table: SymbolTable | undefined;
  const contentIn = (bytes: PieceTree): PieceTree =>
    PieceTree.concat(parts.map(({ fileOffset, size }) => bytes.slice(fileOffset, fileOffset + size)));

  const image: Image = {
    ...facts,
    symbols: symbols && (() => (table ??= symbols())),
    content: contentIn(file),
    contentIn,
    map,
    warnings,
    changeFor,
    withFile: (other) => imageOfSegments(other, segments, { ...facts, symbols: image.symbols }),
    fileOffsetOf(offset) {
      const address = map.addressOf(offset);
      const part = parts[indexAt(address)];
      return part ? part.fileOffset + (address - part.address) : 0;
    },
    offsetNear(position) {
      const part = parts.findLast(({ fileOffset }) => fileOffset <= position);
      const holder =
        parts.find(({ fileOffset, size }) => fileOffset <= position && position < fileOffset + size) ?? part;
      return holder
        ? map.offsetFrom(holder.address + Math.min(position - holder.fileOffset, holder.size - 1))
        : 0;
    },
  };
  return image;
}

/** A raw file that starts at `base`. Bytes can be added at its end. */
export function rawImage(file: PieceTree, base: number): Image {
  const image = imageOfSegments(file, [{ address: base, fileOffset: 0, size: file.size }], { format: 'bin' });
  const changeFor = (writes: readonly Write[]): Change => {
    let end = file.size;
    return writes.map(({ address, bytes }) => {
      const from = address - base;
      if (from < 0 || from > end) throw gapError(image, address, 'a raw file cannot have a gap');
      end = Math.max(end, from + bytes.size);
      return splice(file, Math.min(from, file.size), Math.min(from + bytes.size, file.size), bytes);
    });
  };
  return { ...image, changeFor, withFile: (other) => rawImage(other, base) };
}
