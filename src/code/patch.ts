import { applyChange, splice } from '../bytes/change.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { offsetAt } from '../images/addresses.js';
import { HexvError } from '../support/errors.js';
import { hexOffset } from '../support/units.js';
import { Unpatchable, type Instruction, type PatchSite, type Rewrite } from './instruction-set.js';
import { Listing } from './listing.js';
import { Program } from './program.js';
import { instructionSet } from './sets/index.js';
import { summaryOf } from './text.js';

export type PatchKind = 'nop' | 'invert' | 'always';

/** New bytes for an instruction, as many as it had. */
export interface InstructionPatch {
  /** Where the bytes go. For a Thumb branch in an `it` block, that is the `it`. */
  readonly address: number;
  readonly old: Buffer;
  readonly bytes: Buffer;
  /** The instructions that it changes, as text. */
  readonly before: string;
  readonly after: string;
  readonly notes: readonly string[];
}

/** The address is within an instruction, as far as a sweep can tell. Data before it can mislead that. */
export class NotAStart extends HexvError {}

const ACTIONS: Record<PatchKind, string> = { nop: 'blank', invert: 'invert', always: 'force' };

function rewriteOf(listing: Listing, instruction: Instruction, kind: PatchKind): Rewrite {
  const { address, size } = instruction;
  const architecture = listing.program.runAt(address)?.architecture;
  if (!architecture) throw new Unpatchable("the file's symbols mark it as data");
  if (instruction.kind === 'invalid')
    throw new Unpatchable(`it is no instruction of ${architecture} that hexv knows`);
  const site: PatchSite = {
    ...instruction,
    preceding: listing.preceding(address),
    following: listing.at(address + size)?.bytes,
  };
  const rewrite = instructionSet(architecture)[kind](site);
  if (!rewrite) throw new Unpatchable('it is not a conditional branch');
  return rewrite;
}

function withBytes({ image, options }: Program, address: number, bytes: Buffer): Program {
  const offset = offsetAt(image, address);
  const content = applyChange(image.content, [
    splice(image.content, offset, offset + bytes.length, PieceTree.from(bytes)),
  ]);
  return new Program({ ...image, content }, options);
}

/** Works out how to blank, invert or force the instruction that starts at an address, or throws to say why not. */
export function planInstructionPatch(listing: Listing, kind: PatchKind, address: number): InstructionPatch {
  const { program } = listing;
  offsetAt(program.image, address);
  const instruction = listing.at(address) as Instruction;
  const described = `${summaryOf(program, [instruction])} at ${hexOffset(instruction.address)}`;
  if (instruction.address !== address)
    throw new NotAStart(
      `${hexOffset(address)} is not the start of an instruction: it is within ${described}`,
    );

  let rewrite: Rewrite;
  try {
    rewrite = rewriteOf(listing, instruction, kind);
  } catch (error) {
    throw error instanceof Unpatchable
      ? new HexvError(`cannot ${ACTIONS[kind]} ${described}: ${error.message}`)
      : error;
  }
  const { bytes, address: from = address, note } = rewrite;
  const range = { from, to: address + instruction.size };
  const patched = withBytes(program, from, bytes);
  return {
    address: from,
    old: program.read(from, from + bytes.length),
    bytes,
    before: summaryOf(program, [...listing.within(range)]),
    after: summaryOf(patched, [...new Listing(patched).within(range)]),
    notes: note ? [note] : [],
  };
}
