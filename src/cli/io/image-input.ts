import { PieceTree } from '../../bytes/piece-tree.js';
import type { Range } from '../../bytes/source.js';
import { addressContext, bytesAt, offsetAt } from '../../images/addresses.js';
import { detectFormat } from '../../images/detect.js';
import { FORMAT_NAMES, type Image, type ImageFormat, type ImageOptions } from '../../images/image.js';
import { readImage } from '../../images/read-image.js';
import { rawImage } from '../../images/segments.js';
import { parseCount, parseOffset } from '../../notation/number.js';
import { STANDARD_INPUT } from '../../storage/open-file.js';
import { HexvError } from '../../support/errors.js';
import { runToEnd } from '../../support/job.js';
import { Input, type InputOptions } from './input.js';
import type { GapOptions, ImageFlags } from './open-input.js';
import { ProgressLine } from './progress.js';
import { warn } from './report.js';
import { openWhole } from './whole-file.js';

const ONE_STRETCH = 'choose one stretch with -s and -l';

/** Reads a file's bytes as the IMAGE flags say, and unless it is to be quiet, prints its warnings. */
export function imageOf(
  file: PieceTree,
  name: string,
  flags: ImageFlags & ImageOptions & { readonly isQuiet?: boolean },
  format?: ImageFormat,
): Image {
  const { image, base, family } = flags;
  if (family !== undefined && !image) throw new HexvError('--family needs --image');
  const progress = new ProgressLine(false);
  const start = base === undefined ? undefined : parseCount(base);
  try {
    format ??= image ? detectFormat(file) : 'bin';
    if (start !== undefined && (format ?? 'bin') === 'bin') return rawImage(file, start);
    if (start !== undefined && format)
      throw new HexvError(
        `it is ${FORMAT_NAMES[format]}, which has addresses of its own; --base is for a raw file`,
      );
    const result = runToEnd(readImage(file, flags, format), ({ done, total }) =>
      progress.update(done, total),
    );
    progress.clear();
    for (const warning of flags.isQuiet ? [] : result.warnings) warn(`${name}: ${warning}`);
    return result;
  } catch (error) {
    progress.clear();
    throw error instanceof HexvError
      ? new HexvError(`${name}: ${error.message}`, { details: error.details })
      : error;
  }
}

/** The whole of FILE, standard input or `-t TEXT`, with its name for messages. */
export function openBytes(
  path: string | undefined,
  { text }: InputOptions,
): { name: string; bytes: PieceTree } {
  if (text !== undefined && path !== undefined)
    throw new HexvError('give either a FILE or -t TEXT, not both');
  if (text !== undefined) return { name: 'the text', bytes: PieceTree.from(Buffer.from(text)) };
  return {
    name: (path ?? '-') === '-' ? STANDARD_INPUT : (path as string),
    bytes: openWhole(path ?? '-').content,
  };
}

/** FILE, standard input or `-t TEXT` as an image. */
export function openImage(
  path: string | undefined,
  options: InputOptions & ImageFlags,
): { name: string; image: Image } {
  const { name, bytes } = openBytes(path, options);
  return { name, image: imageOf(bytes, name, options) };
}

/** The addresses that `-s` and `-l` ask for. The first must have a byte; the range stops at the image's end. */
export function chosenRange(image: Image, { skip, length }: InputOptions): Range {
  const context = addressContext(image);
  const from = skip === undefined ? image.map.start : parseOffset(skip, context);
  if (skip !== undefined) offsetAt(image, from);
  const count = length === undefined ? Infinity : parseCount(length, context);
  return { from, to: Math.min(image.map.end, from + count) };
}

/** The bytes that `-s` and `-l` choose in an image, for a command that takes them as a text of their own. */
export function imageText(
  path: string | undefined,
  options: InputOptions & ImageFlags,
): { name: string; address: number; bytes: PieceTree } {
  const { name, image } = openImage(path, options);
  const range = chosenRange(image, options);
  return { name, address: range.from, bytes: bytesAt(image, range, { advice: ONE_STRETCH }) };
}

export function imageStretches(path: string | undefined, options: InputOptions & ImageFlags): Input[] {
  const { name, image } = openImage(path, options);
  const range = chosenRange(image, options);
  const context = addressContext(image);
  const stretches = image.map.within(range);
  return (stretches.length > 0 ? stretches : [{ address: range.from, offset: 0, size: 0 }]).map(
    ({ address, offset, size }) =>
      new Input(
        path,
        {},
        { name, image, context, address, bytes: image.content.slice(offset, offset + size) },
      ),
  );
}

export function imageInput(
  path: string | undefined,
  options: InputOptions & ImageFlags,
  { fill, advice = ONE_STRETCH }: GapOptions,
): Input {
  const { name, image } = openImage(path, options);
  const context = addressContext(image);
  // What is to be filled may begin before the image and end after it, as the whole of a flash chip does.
  const from = options.skip === undefined ? image.map.start : parseOffset(options.skip, context);
  const to =
    options.length === undefined ? Math.max(from, image.map.end) : from + parseCount(options.length, context);
  const range = fill === undefined ? chosenRange(image, options) : { from, to };
  return new Input(
    path,
    {},
    { name, image, context, address: from, bytes: bytesAt(image, range, { fill, advice }) },
  );
}
