import { PieceTree } from '../../bytes/piece-tree.js';
import { Refusal } from '../../support/errors.js';
import { withProgress, type Job } from '../../support/job.js';
import { hexOffset, plural } from '../../support/units.js';
import { adler32Of, hex32 } from '../checks.js';
import { checkGrowth, type Applied, type ApplyOptions } from '../patch-format.js';
import { DamagedPatch, PatchReader } from '../patch-reader.js';
import { ResultBuilder } from '../result-builder.js';
import { decodeWindow } from './instructions.js';
import { expand } from './lzma.js';
import { windowsOf, type Window } from './windows.js';

/** What the windows' headers say of a patch as a whole. */
function survey(patch: PieceTree): {
  size: number;
  needed: number;
  streams: { bytes: PieceTree; size: number }[];
} {
  let [size, needed] = [0, 0];
  const streams = [0, 1, 2].map(() => ({ bytes: PieceTree.empty, size: 0 }));
  for (const { segment, sections, ...window } of windowsOf(patch)) {
    const end = segment.from + segment.size;
    if (!segment.isInResult) needed = Math.max(needed, end);
    else if (end > size) throw new DamagedPatch('it copies bytes that are not yet written');
    size += window.size;
    sections.forEach(({ bytes, expandedSize }, kind) => {
      if (expandedSize === undefined) return;
      streams[kind].bytes = PieceTree.concat([streams[kind].bytes, bytes]);
      streams[kind].size += expandedSize;
    });
  }
  return { size, needed, streams };
}

function* checkWindow({ adler, segment }: Window, bytes: Buffer, offset: number): Job {
  if (adler === undefined) return;
  const actual = yield* adler32Of(PieceTree.from(bytes));
  if (actual === adler) return;
  const finding = `the result from ${hexOffset(offset)} has Adler-32 ${hex32(actual)}, not ${hex32(adler)}`;
  if (segment.size === 0 || segment.isInResult) throw new DamagedPatch(finding);
  throw new Refusal(`the patch is for another file, or is damaged: ${finding}; nothing was written`);
}

/** Expands the patch's compressed sections, which cannot be done within a job, and returns the job that applies it. */
export async function prepareVcdiff(
  patch: PieceTree,
  options: ApplyOptions,
): Promise<(original: PieceTree) => Job<Applied>> {
  const { size, needed, streams } = survey(patch);
  checkGrowth(Math.max(...streams.map((stream) => stream.size)), patch, PieceTree.empty, options);
  const expanded: PieceTree[] = [];
  for (const stream of streams) expanded.push(await expand(stream.bytes, stream.size));

  return function* (original) {
    if (needed > original.size) {
      throw new Refusal(
        `the patch is for a file of at least ${plural(needed, 'byte')}, but this one has ${plural(original.size, 'byte')}; nothing was written`,
      );
    }
    checkGrowth(size, patch, original, options);
    const readers = expanded.map((bytes) => new PatchReader(bytes));
    const builder = new ResultBuilder();
    let buffer = Buffer.alloc(0);
    let isVerified = true;
    for (const window of windowsOf(patch)) {
      const sections = window.sections.map(({ bytes, expandedSize }, kind) =>
        expandedSize === undefined ? bytes : readers[kind].take(expandedSize),
      );
      if (buffer.length < window.size) buffer = Buffer.alloc(window.size);
      const bytes = buffer.subarray(0, window.size);
      const { isInResult } = window.segment;
      const longCopies = decodeWindow(window, sections, isInResult ? builder : original, bytes);
      yield* withProgress(checkWindow(window, bytes, builder.size), { done: builder.size, total: size });
      isVerified &&= window.adler !== undefined;

      // What came from the old file is not stored again.
      let added = 0;
      for (const { at, from, length } of isInResult ? [] : longCopies) {
        builder.add(bytes.subarray(added, at));
        builder.copy(original, from, length);
        added = at + length;
      }
      builder.add(bytes.subarray(added));
      yield { done: builder.size, total: size };
    }
    return { result: builder.finish(), isVerified };
  };
}
