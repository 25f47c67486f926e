import { splice, type Change, type Splice } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { blocksOf, readRange } from '../../bytes/source.js';
import { HexvError } from '../../support/errors.js';
import { binarySearch, clamp, hexOffset } from '../../support/units.js';
import { AddressMap } from '../address-map.js';
import type { Image, Write } from '../image.js';
import { visibleParts, type Visible } from '../overlaps.js';
import { recordPosition, type RecordList, type Run } from './records.js';

/** No firmware format has an address from here on. */
export const ADDRESS_LIMIT = 2 ** 32;

/** Bytes for a gap, and the record with the nearest lower address, or else the last of the file. */
export interface Addition {
  readonly writes: Write[];
  readonly after?: { readonly run: Run; readonly position: number };
}

/** What a format has to say for its records to be changed. */
export interface RecordFormat {
  /** The distance in the file from one byte of a record's data to the next. */
  readonly step: number;
  /** Puts bytes into a record from `at` on, and mends its checksum. */
  store(record: Buffer, at: number, bytes: Buffer): void;
  /** The splices that add records. They must leave the data and checksums of the others alone. */
  add(additions: readonly Addition[], map: AddressMap): Splice[];
}

/** Words for a place in the file, such as `line 3`. */
export type PlaceNamer = (position: number) => string;

function overlapWarning(runs: readonly Run[], data: PieceTree, image: Image, nameOf: PlaceNamer): string {
  const sorted = runs.toSorted((a, b) => a.address - b.address);
  const second = sorted.findIndex(
    (run, i) => i > 0 && run.address < sorted[i - 1].address + sorted[i - 1].size,
  );
  const shown = (address: number, size: number): Buffer => {
    const offset = image.map.offsetFrom(address);
    return readRange(image.content, offset, offset + size);
  };
  for (const run of sorted) {
    for (const { bytes, offset } of blocksOf(data, { from: run.stored, to: run.stored + run.size })) {
      const start = run.address + (offset - run.stored);
      const winner = shown(start, bytes.length);
      if (winner.equals(bytes)) continue;
      const address = start + bytes.findIndex((byte, i) => byte !== winner[i]);
      const later = nameOf(image.fileOffsetOf(image.map.offsetFrom(address)));
      return `records overlap at ${hexOffset(address)}: ${later} is read, and hides other bytes in ${nameOf(recordPosition(run, address))}`;
    }
  }
  return `records overlap at ${hexOffset(sorted[second].address)}, with the same bytes`;
}

/** Rewrites each record that holds a written address, hidden ones too, so that all readers agree on it. */
function rewriteRecords(
  file: PieceTree,
  runs: readonly Run[],
  format: RecordFormat,
  writes: readonly Write[],
): Splice[] {
  const change: Splice[] = [];
  // Records come in the order of the file. Those near each other share one splice.
  let span: { from: number; text: Buffer; first: number; last: number } | undefined;
  const endSpan = (): void => {
    if (!span) return;
    const { from, text } = span;
    const old = readRange(file, from, from + text.length);
    let { first, last } = span;
    while (first < last && old[first] === text[first]) first++;
    while (first < last && old[last - 1] === text[last - 1]) last--;
    if (first < last)
      change.push(
        splice(file, from + first, from + last, PieceTree.from(new Uint8Array(text.subarray(first, last)))),
      );
  };
  for (const run of runs) {
    const runEnd = run.address + run.size;
    let index = binarySearch(writes.length, (i) => writes[i].address + writes[i].bytes.size <= run.address);
    for (; writes[index]?.address < runEnd; index++) {
      const write = writes[index];
      const [start, end] = [
        Math.max(run.address, write.address),
        Math.min(runEnd, write.address + write.bytes.size),
      ];
      const bytes = readRange(write.bytes, start - write.address, end - write.address);
      for (let address = start; address < end;) {
        const position = recordPosition(run, address);
        if (!span || position >= span.from + span.text.length) {
          endSpan();
          const text = readRange(file, position, recordPosition(run, end - 1) + run.length);
          span = { from: position, text, first: 0, last: text.length };
        }
        const skipped = (address - run.address) % run.recordSize;
        const size = Math.min(run.recordSize - skipped, end - address);
        const record = span.text.subarray(position - span.from, position - span.from + run.length);
        format.store(
          record,
          run.dataAt + skipped * format.step,
          bytes.subarray(address - start, address - start + size),
        );
        address += size;
      }
    }
  }
  endSpan();
  return change;
}

/** The image of a file of records. */
export function imageOfRecords(
  file: PieceTree,
  records: RecordList,
  format: RecordFormat,
  facts: Pick<Image, 'format' | 'entry' | 'family' | 'warnings'>,
  nameOf: PlaceNamer,
): Image {
  const { runs } = records;
  const data = records.data();
  const parts = visibleParts(runs);
  const map = new AddressMap(parts);
  const partAt = (address: number): Visible<Run> | undefined =>
    parts[binarySearch(parts.length, (index) => parts[index].address <= address) - 1];

  const additionsFor = (writes: readonly Write[]): Addition[] => {
    const additions = new Map<number | undefined, Addition>();
    for (const { address, bytes } of writes) {
      if (address + bytes.size > ADDRESS_LIMIT)
        throw new HexvError(`the format has no address above ${hexOffset(ADDRESS_LIMIT - 1)}`);
      for (const { from, to } of map.gapsIn({ from: address, to: address + bytes.size })) {
        const part = partAt(from);
        const run = part?.item ?? runs.at(-1);
        const before = part ?? run;
        const after = run &&
          before && { run, position: recordPosition(run, before.address + before.size - 1) };
        const addition = additions.get(after?.position) ?? { writes: [], after };
        addition.writes.push({ address: from, bytes: bytes.slice(from - address, to - address) });
        additions.set(after?.position, addition);
      }
    }
    return [...additions.values()];
  };

  const warnings = [...facts.warnings];
  const image: Image = {
    ...facts,
    warnings,
    map,
    content: PieceTree.concat(
      parts.map(({ address, size, item }) => {
        const from = item.stored + (address - item.address);
        return data.slice(from, from + size);
      }),
    ),
    fileOffsetOf(offset) {
      const address = Math.min(map.addressOf(offset), map.end - 1);
      const run = partAt(address)?.item;
      if (!run) return 0;
      return (
        recordPosition(run, address) + run.dataAt + ((address - run.address) % run.recordSize) * format.step
      );
    },
    offsetNear(position) {
      const run =
        runs[Math.max(0, binarySearch(runs.length, (index) => runs[index].position <= position) - 1)];
      if (!run) return 0;
      const record = clamp(
        Math.floor((position - run.position) / run.stride),
        0,
        run.size / run.recordSize - 1,
      );
      const byte = Math.floor((position - run.position - record * run.stride - run.dataAt) / format.step);
      return map.offsetFrom(run.address + record * run.recordSize + clamp(byte, 0, run.recordSize - 1));
    },
    changeFor(writes): Change {
      const additions = additionsFor(writes);
      const added = additions.length > 0 ? format.add(additions, map) : [];
      return withSplices(rewriteRecords(file, runs, format, writes), added);
    },
  };
  if (map.size < data.size) warnings.push(overlapWarning(runs, data, image, nameOf));
  return image;
}

/** Merges two changes. Where one of `others` falls within an overwrite, that is cut around it. */
function withSplices(overwrites: readonly Splice[], others: readonly Splice[]): Change {
  const sorted = others.toSorted((a, b) => a.from - b.from || a.removed.size - b.removed.size);
  const change: Splice[] = [];
  let next = 0;
  for (const { from, removed, inserted } of overwrites) {
    const end = from + removed.size;
    let start = from;
    const keepUpTo = (to: number): void => {
      const part = (bytes: PieceTree): PieceTree => bytes.slice(start - from, to - from);
      if (start < to) change.push({ from: start, removed: part(removed), inserted: part(inserted) });
    };
    for (; sorted[next]?.from < end; next++) {
      keepUpTo(sorted[next].from);
      change.push(sorted[next]);
      start = Math.max(start, sorted[next].from + sorted[next].removed.size);
    }
    keepUpTo(end);
  }
  return change.concat(sorted.slice(next));
}
