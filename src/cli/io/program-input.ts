import type { PieceTree } from '../../bytes/piece-tree.js';
import { readRange } from '../../bytes/source.js';
import { parseArchitecture } from '../../code/architectures.js';
import { headerArchitecture, Program } from '../../code/program.js';
import { detectFormat, isExecutable } from '../../images/detect.js';
import { FORMAT_NAMES } from '../../images/image.js';
import { HexvError } from '../../support/errors.js';
import { imageOf } from './image-input.js';
import { usesAddresses, type ImageFlags } from './open-input.js';

/** A file as code. An executable is read as an image without `--image`, unless `--base` makes it raw bytes. */
export function programOf(
  file: PieceTree,
  name: string,
  flags: ImageFlags & { readonly arch?: string },
): Program {
  const chosen = flags.arch === undefined ? undefined : parseArchitecture(flags.arch);
  const format = detectFormat(file);
  const isImage = flags.image || (isExecutable(format) && flags.base === undefined);
  if (format && !isImage && !usesAddresses(flags)) {
    throw new HexvError(`${name}: it is ${FORMAT_NAMES[format]}; add --image for the code that it holds`, {
      details: ['To decode its own bytes, add --base 0.'],
    });
  }
  // In a universal Mach-O file, the processor also chooses the part.
  const family =
    flags.family ?? (format === 'macho' && readRange(file, 0, 1)[0] === 0xca ? chosen : undefined);
  const image = imageOf(file, name, isImage ? { ...flags, family, image: true } : { base: '0', ...flags });
  const architecture = chosen ?? headerArchitecture(image, name, 'choose one with --arch');
  return new Program(image, { architecture, isChosen: chosen !== undefined });
}
