// `patch --nop`, `--invert` and `--always`.
import type { Change } from '../../../bytes/change.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { loadCapstone } from '../../../code/capstone.js';
import { Listing } from '../../../code/listing.js';
import {
  NotAStart,
  planInstructionPatch,
  type InstructionPatch,
  type PatchKind,
} from '../../../code/patch.js';
import { Program } from '../../../code/program.js';
import { sealNotes } from '../../../code/seals.js';
import { addressContext, bytesAt } from '../../../images/addresses.js';
import { parseOffset } from '../../../notation/number.js';
import { checkExpected, parseExpected } from '../../../patches/plan.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset, paddedOffset, spacedHex } from '../../../support/units.js';
import { toJson } from '../../io/json.js';
import { usesAddresses } from '../../io/open-input.js';
import { programOf } from '../../io/program-input.js';
import { safe } from '../../io/report.js';
import { encodingFor } from '../../options/text.js';
import type { Options } from './command.js';

const KINDS: readonly PatchKind[] = ['nop', 'invert', 'always'];

export interface InstructionPlan {
  readonly change: Change;
  readonly report: string[];
  /** For standard error, once the file is written. */
  readonly notes: string[];
}

/** Without --image a number is an offset in the file, as for every other edit. A symbol can only be an address. */
function addressFor(
  program: Program,
  file: PieceTree,
  typed: string,
  options: Options,
  notes: string[],
): number {
  const { image } = program;
  if (usesAddresses(options) || typed.includes('@'))
    return program.codeAddress(parseOffset(typed, addressContext(image)));
  const offset = parseOffset(typed, { size: () => file.size });
  const address = program.addressOfFileOffset(offset);
  const advice = `for the address ${hexOffset(offset)}, add --image`;
  const mayBeAddress = address !== offset && program.isInCode(offset);
  if (address === undefined) {
    const problem =
      offset < file.size
        ? 'is not loaded into memory'
        : `is past the end of the file, ${hexOffset(file.size)}`;
    throw new HexvError(`offset ${hexOffset(offset)} ${problem}${mayBeAddress ? `; ${advice}` : ''}`);
  }
  if (mayBeAddress && !program.isInCode(address))
    throw new HexvError(`offset ${hexOffset(offset)} is not in the file's code; ${advice}`);
  if (mayBeAddress)
    notes.push(`${typed} is taken as an offset in the file, at address ${hexOffset(address)}; ${advice}`);
  return address;
}

function planOne(program: Program, kind: PatchKind, address: number, isForced = false): InstructionPatch {
  const listing = new Listing(
    isForced ? new Program(program.image, { ...program.options, starts: [address] }) : program,
  );
  try {
    if (!isForced) program.assertInCode(address, '--force patches it all the same');
    return planInstructionPatch(listing, kind, address);
  } catch (error) {
    if (!(error instanceof NotAStart)) throw error;
    throw new HexvError(error.message, {
      details: ['If data before it has misled the decoding, add --force.'],
    });
  }
}

function reportOf({ image }: Program, patch: InstructionPatch, options: Options): string[] {
  const { address, old, bytes, before, after } = patch;
  const offset = usesAddresses(options) ? address : image.fileOffsetOf(image.map.offsetOf(address) as number);
  if (!options.json)
    return [
      `${paddedOffset(offset)}: ${spacedHex(old)} -> ${spacedHex(bytes)}`,
      `  before: ${safe(before)}`,
      `  after:  ${safe(after)}`,
    ];
  const sizes = { oldLength: old.length, newLength: bytes.length };
  return [
    toJson({
      offset,
      ...sizes,
      old: old.toString('hex'),
      new: bytes.toString('hex'),
      address,
      before,
      after,
    }),
  ];
}

function plan(file: PieceTree, path: string, options: Options): InstructionPlan {
  const program = programOf(file, path, options);
  const { image } = program;
  const notes: string[] = [];
  const wanted = KINDS.flatMap((kind) =>
    (options[kind] ?? []).map((typed) => ({
      kind,
      address: addressFor(program, file, typed, options, notes),
    })),
  );
  parseExpected(options, wanted.length, encodingFor(options)).forEach((bytes, index) => {
    const from = wanted[index].address;
    checkExpected(bytesAt(image, { from, to: from + bytes.size }), 0, bytes, 'expected', from);
  });
  const patches = wanted
    .toSorted((a, b) => a.address - b.address)
    .map(({ kind, address }, index, sorted) => {
      if (sorted[index - 1]?.address === address)
        throw new HexvError(`the instruction at ${hexOffset(address)} is given twice`);
      return planOne(program, kind, address, options.force);
    })
    .sort((a, b) => a.address - b.address);
  patches.forEach(({ address }, index) => {
    const previous = patches[index - 1];
    if (previous && previous.address + previous.bytes.length > address)
      throw new HexvError(`the edits at ${hexOffset(previous.address)} and ${hexOffset(address)} overlap`);
  });
  const changing = patches.filter(({ old, bytes }) => !old.equals(bytes));
  const seals = changing.length > 0 ? sealNotes(file, image.format, 'hexv struct FILE --repair') : [];
  return {
    change: image.changeFor(
      changing.map(({ address, bytes }) => ({ address, bytes: PieceTree.from(bytes) })),
    ),
    report: patches.flatMap((patch) => reportOf(program, patch, options)),
    notes: [...new Set([...notes, ...patches.flatMap((patch) => patch.notes), ...seals])],
  };
}

/** Checks the flags and loads Capstone. What it resolves to plans the patches for a file's bytes. */
export async function instructionPlanner(
  [path, ...pairs]: readonly string[],
  options: Options,
): Promise<(file: PieceTree) => InstructionPlan> {
  if (pairs.length > 0 || options.delete || options.insert || options.extend)
    throw new HexvError('--nop, --invert and --always cannot be combined with other edits');
  await loadCapstone();
  return (file) => plan(file, path, options);
}
