// BPS and UPS both end with three CRC-32s: of the old file, of the new one, and of the patch before that.
import { PieceTree } from '../bytes/piece-tree.js';
import { readRange } from '../bytes/source.js';
import { Refusal } from '../support/errors.js';
import type { Job } from '../support/job.js';
import { plural } from '../support/units.js';
import { crc32Of, hex32 } from './checks.js';
import { DamagedPatch, PatchReader } from './patch-reader.js';

const MAGIC = 4;
const FOOTER = 12;
/** What ROM copiers put before a dump. */
const COPIER_HEADER = 512;

/** What a patch knows of a file. */
export interface FileIdentity {
  readonly size: number;
  readonly crc: number;
}

/** Checks the patch's own CRC, and returns its two files and a reader for what follows their sizes. */
export function* openBody(
  patch: PieceTree,
): Job<{ before: FileIdentity; after: FileIdentity; body: PatchReader }> {
  if (patch.size < MAGIC + 2 + FOOTER) throw new DamagedPatch('it is cut short');
  const footer = readRange(patch, patch.size - FOOTER, patch.size);
  const [stored, actual] = [footer.readUInt32LE(8), yield* crc32Of(patch.slice(0, patch.size - 4))];
  if (stored !== actual) {
    throw new DamagedPatch(
      `its CRC-32 is ${hex32(actual)}, but it ends with ${hex32(stored)}, so it is cut short or altered`,
    );
  }
  const body = new PatchReader(patch.slice(MAGIC, patch.size - FOOTER), 'its last instruction is cut short');
  return {
    before: { size: body.bpsNumber(), crc: footer.readUInt32LE(0) },
    after: { size: body.bpsNumber(), crc: footer.readUInt32LE(4) },
    body,
  };
}

/** Refuses unless `file` is the one `wanted`. `ifOther` is said if it is the patch's `other` file. */
export function* checkOriginal(
  file: PieceTree,
  wanted: FileIdentity,
  other: FileIdentity,
  ifOther: string,
): Job {
  const crc = yield* crc32Of(file);
  const is = (identity: FileIdentity): boolean => identity.size === file.size && identity.crc === crc;
  if (is(wanted)) return;
  const details = is(other) ? [ifOther] : [];
  if (file.size === wanted.size + COPIER_HEADER && (yield* crc32Of(file.slice(COPIER_HEADER))) === wanted.crc)
    details.push('It fits after a 512-byte header; hexv patch FILE --delete 0:512 -o OUT takes that off.');
  if (file.size === wanted.size - COPIER_HEADER)
    details.push('The patch may be for a copy that has a 512-byte header.');
  throw new Refusal(
    `the patch is for a file of ${plural(wanted.size, 'byte')} with CRC-32 ${hex32(wanted.crc)}, ` +
      `but this one has ${plural(file.size, 'byte')} with CRC-32 ${hex32(crc)}; nothing was written`,
    { details },
  );
}

export function* checkResult(result: PieceTree, wanted: FileIdentity): Job {
  const crc = yield* crc32Of(result);
  if (crc !== wanted.crc)
    throw new DamagedPatch(`its result has CRC-32 ${hex32(crc)}, where it promises ${hex32(wanted.crc)}`);
}

/** A patch with its footer. */
export function* withFooter(patch: PieceTree, before: PieceTree, after: PieceTree): Job<PieceTree> {
  function* withCrcOf(start: PieceTree, subject: PieceTree): Job<PieceTree> {
    const crc = Buffer.alloc(4);
    crc.writeUInt32LE(yield* crc32Of(subject));
    return PieceTree.concat([start, PieceTree.from(crc)]);
  }
  const checked = yield* withCrcOf(yield* withCrcOf(patch, before), after);
  return yield* withCrcOf(checked, checked);
}
