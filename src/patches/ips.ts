// IPS: "PATCH", records of a 3-byte offset and bytes or a run, "EOF", and perhaps a size to cut the file to.
import { diff } from '../analysis/diff/diff.js';
import { hunk } from '../analysis/diff/pair.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { readRange, type Range } from '../bytes/source.js';
import { ByteStore } from '../storage/byte-store.js';
import { HexvError } from '../support/errors.js';
import type { Job } from '../support/job.js';
import { hexOffset, MiB, plural } from '../support/units.js';
import type { Applied } from './patch-format.js';
import { DamagedPatch, PatchReader } from './patch-reader.js';
import { runsIn } from './runs.js';

/** The offset whose three bytes spell "EOF". */
const END_MARK = 0x454f46;
const REACH = 16 * MiB;
const LONGEST_RECORD = 0xffff;
const RECORD_HEADER = 5;
/** A run in the middle of a record costs its own 8 bytes, and a header for what follows. */
const SHORTEST_RUN = 8 + RECORD_HEADER + 1;

/** Calls `visit` with each record, and returns the size to cut the file to, if the patch has one. */
function* readRecords(
  patch: PieceTree,
  visit: (offset: number, length: number, content: Buffer | number) => void,
): Job<number | undefined> {
  const reader = new PatchReader(patch, 'it has no EOF mark, so it is cut short');
  reader.take('PATCH'.length);
  const tail = readRange(patch, Math.max(0, patch.size - 6), patch.size).toString('latin1');
  const endsWithMark = /EOF(?:.{3})?$/s.test(tail);
  for (let count = 1; ; count++) {
    const offset = reader.bigEndian(3);
    if (offset === END_MARK) {
      if (reader.remaining === 0) return undefined;
      if (reader.remaining === 3) return reader.bigEndian(3);
      // Some writers do put a record at this offset; the real mark then comes later.
      if (!endsWithMark)
        throw new DamagedPatch(`it has ${plural(reader.remaining, 'byte')} after its EOF mark`);
    }
    const length = reader.bigEndian(2);
    if (length > 0) {
      visit(offset, length, reader.read(length));
    } else {
      const runLength = reader.bigEndian(2);
      if (runLength === 0) throw new DamagedPatch(`its run at ${hexOffset(offset)} has a length of 0`);
      visit(offset, runLength, reader.byte());
    }
    if (count % 256 === 0) yield { done: reader.position, total: patch.size };
  }
}

export function* applyIps(patch: PieceTree, original: PieceTree): Job<Applied> {
  let reach = 0;
  const cutTo = yield* readRecords(patch, (offset, length) => (reach = Math.max(reach, offset + length)));
  // Records may overlap and come in any order, and all lie in the first 16 MiB or so.
  const head = Buffer.alloc(reach);
  const kept = Math.min(reach, original.size);
  original.read(head.subarray(0, kept), 0);
  yield* readRecords(patch, (offset, length, content) =>
    typeof content === 'number' ? head.fill(content, offset, offset + length) : head.set(content, offset),
  );
  const whole = PieceTree.concat([PieceTree.from(head), original.slice(kept)]);
  return {
    result: whole.slice(0, Math.min(cutTo ?? Infinity, whole.size)),
    isVerified: false,
    warning:
      cutTo !== undefined && cutTo > whole.size
        ? `the patch would cut the file to ${plural(cutTo, 'byte')}, but it has only ${whole.size}, so it may be for another file`
        : undefined,
  };
}

function bigEndian(value: number, width: number): Buffer {
  const bytes = Buffer.alloc(width);
  bytes.writeUIntBE(value, 0, width);
  return bytes;
}

/** Writes the records that give `range` of `wanted`. */
function addRecords(output: ByteStore, wanted: Buffer, { from, to }: Range, isRun: boolean): void {
  while (from < to) {
    // A record cannot start at the offset that reads as the end, so it starts a byte early.
    const isAtMark = from === END_MARK;
    const start = isAtMark ? from - 1 : from;
    const end = isAtMark && isRun ? from + 1 : Math.min(to, start + LONGEST_RECORD);
    output.add(bigEndian(start, 3));
    if (isRun && !isAtMark) output.add(Buffer.of(0, 0, ...bigEndian(end - start, 2), wanted[start]));
    else output.add(Buffer.concat([bigEndian(end - start, 2), wanted.subarray(start, end)]));
    from = end;
  }
}

function beyondReach(what: string): HexvError {
  return new HexvError(`IPS reaches only the first 16 MiB, but ${what}; use --format bps`);
}

/** The IPS patch that turns `first` into `second`. */
export function* writeIps(first: PieceTree, second: PieceTree): Job<PieceTree> {
  const shrinks = second.size < first.size;
  if (shrinks ? second.size >= REACH : second.size > Math.max(REACH, first.size))
    throw beyondReach(`the size changes to ${plural(second.size, 'byte')}`);

  const wanted = readRange(second, 0, REACH);
  const output = new ByteStore();
  output.add(Buffer.from('PATCH'));
  let pending: Range = { from: 0, to: 0 };
  const flush = (): void => {
    for (const run of runsIn(wanted, pending, SHORTEST_RUN)) addRecords(output, wanted, run, run.isRun);
  };
  const add = ({ from, to }: Range): void => {
    if (to > REACH) throw beyondReach(`the files differ at ${hexOffset(Math.max(from, REACH))}`);
    // A few unchanged bytes cost less than another record.
    if (pending.to > 0 && from - pending.to <= RECORD_HEADER) from = pending.from;
    else flush();
    pending = { from, to };
  };
  const within = hunk(0, Math.min(first.size, second.size), 0, second.size);
  yield* diff(first, second, ({ b }) => add(b), within, { aligned: true });
  flush();
  output.add(Buffer.from('EOF'));
  if (shrinks) output.add(bigEndian(second.size, 3));
  return output.since(0);
}
