// The document as code. The listing counts in addresses, and the editor in the document's offsets.
import type { PieceTree } from '../../../bytes/piece-tree.js';
import type { Range } from '../../../bytes/source.js';
import type { Architecture } from '../../../code/architectures.js';
import type { Instruction } from '../../../code/instruction-set.js';
import { Listing } from '../../../code/listing.js';
import { headerArchitecture, Program } from '../../../code/program.js';
import { offsetAt } from '../../../images/addresses.js';
import { detectFormat, isExecutable } from '../../../images/detect.js';
import { FORMAT_NAMES, type Image } from '../../../images/image.js';
import { readImage } from '../../../images/read-image.js';
import { rawImage } from '../../../images/segments.js';
import { causeOf, HexvError, isExpected } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { rememberLast } from '../../../support/memo.js';
import type { EditorState } from '../../core/state.js';
import { chosenArchitecture, defaultArchitecture, forcedStarts, reading, type Reading } from './state.js';

export function* readFile(document: PieceTree): Job<Reading> {
  const { size } = document;
  const format = detectFormat(document);
  if (!isExecutable(format)) return { format, size };
  try {
    const image = yield* readImage(document, {}, format);
    // The symbols are read now, so that damage to them is not first met in the middle of a frame.
    image.symbols?.();
    return { format, size, image };
  } catch (error) {
    if (!isExpected(error)) throw error;
    return { format, size, problem: causeOf(error).replace('--family', ':image NAME') };
  }
}

export class CodeView {
  readonly program: Program;
  readonly listing: Listing;

  /** With `isFile`, the document is the file that the image comes from. Otherwise it is the image's content. */
  constructor(
    private readonly image: Image,
    private readonly isFile: boolean,
    document: PieceTree,
    chosen: { architecture: Architecture; isChosen: boolean; starts: readonly number[] },
  ) {
    const content = (isFile && image.contentIn?.(document)) || document;
    const starts = chosen.starts.flatMap((offset) => this.addressOf(offset) ?? []);
    this.program = new Program({ ...image, content }, { ...chosen, starts });
    this.listing = new Listing(this.program);
  }

  /** Undefined for a byte that is not loaded into memory. */
  addressOf(offset: number): number | undefined {
    const { image, isFile } = this;
    const inImage = isFile ? image.offsetNear(offset) : offset;
    const isLoaded = inImage < image.map.size && (!isFile || image.fileOffsetOf(inImage) === offset);
    return isLoaded ? image.map.addressOf(inImage) : undefined;
  }

  /** An address in a gap is refused. */
  offsetOf(address: number): number {
    const offset = offsetAt(this.image, address);
    return this.isFile ? this.image.fileOffsetOf(offset) : offset;
  }

  instructionAt(offset: number): Instruction | undefined {
    const address = this.addressOf(offset);
    return address === undefined ? undefined : this.listing.at(address);
  }

  rangeOf({ address, size }: Instruction): Range {
    const from = this.offsetOf(address);
    return { from, to: from + size };
  }
}

const rawImageOf = rememberLast((document: PieceTree) => rawImage(document, 0));

/** The image that the document is read through. It throws to say why there is none. */
export function imageFor(state: EditorState): { image: Image; isFile: boolean } {
  const { image, document } = state.buffer;
  if (image) return { image, isFile: false };
  const known = reading.get(state);
  if (!known || (known.format && known.size !== document.size)) throw new HexvError('Reading ...');
  if (known.image) return { image: known.image, isFile: true };
  if (!known.format) return { image: rawImageOf(document), isFile: false };
  const why =
    known.problem === undefined ? '; :image shows the code that it holds' : `, but ${known.problem}`;
  throw new HexvError(`This is ${FORMAT_NAMES[known.format]}${why}.`, {
    details: [':base 0 takes it for raw bytes.'],
  });
}

const makeView = rememberLast(
  (
    image: Image,
    isFile: boolean,
    document: PieceTree,
    architecture: Architecture,
    isChosen: boolean,
    starts: readonly number[],
  ) => new CodeView(image, isFile, document, { architecture, isChosen, starts }),
);

/** It throws to say why the document cannot be read as code. */
export function codeViewOf(state: EditorState): CodeView {
  const { image, isFile } = imageFor(state);
  const chosen =
    chosenArchitecture.get(state) ?? (image.processor ? undefined : defaultArchitecture(state.settings));
  const architecture = chosen ?? headerArchitecture(image, 'This file', 'choose one with :set arch NAME');
  return makeView(
    image,
    isFile,
    state.buffer.document,
    architecture,
    chosen !== undefined,
    forcedStarts.get(state),
  );
}

/** The instruction that holds a byte, for a command that needs one. */
export function requireInstruction(
  state: EditorState,
  view: CodeView,
  offset = state.view.cursor,
): Instruction {
  const instruction = view.instructionAt(offset);
  if (instruction) return instruction;
  if (offset >= state.buffer.document.size) throw new HexvError('There is no byte here.');
  throw new HexvError('This part of the file is not loaded into memory; :symbols lists places that are.');
}
