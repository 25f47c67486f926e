import type { PieceTree } from '../bytes/piece-tree.js';
import { HexvError } from '../support/errors.js';
import type { Job } from '../support/job.js';
import { detectFormat } from './detect.js';
import { readExecutable } from './executables/read-executable.js';
import { IntelHexReader } from './firmware/intel-hex.js';
import { SRecordReader } from './firmware/s-record.js';
import { readTextImage } from './firmware/text-image.js';
import { TiTextReader } from './firmware/ti-text.js';
import { readUf2 } from './firmware/uf2.js';
import { FORMAT_NAMES, type Image, type ImageFormat, type ImageOptions } from './image.js';
import { rawImage } from './segments.js';

/** Reads a file as it lies in memory. Its errors do not name the file. */
export function* readImage(
  file: PieceTree,
  options: ImageOptions = {},
  format: ImageFormat | undefined = detectFormat(file),
): Job<Image> {
  if (format && options.family !== undefined && format !== 'uf2' && format !== 'macho')
    throw new HexvError(`it is ${FORMAT_NAMES[format]}, which has no families to choose from`);
  switch (format) {
    case 'bin':
      return rawImage(file, 0);
    case 'ihex':
      return yield* readTextImage(file, (text) => new IntelHexReader(text, options));
    case 'srec':
      return yield* readTextImage(file, (text) => new SRecordReader(text, options));
    case 'titxt':
      return yield* readTextImage(file, (text) => new TiTextReader(text, options));
    case 'uf2':
      return yield* readUf2(file, options);
    case 'elf':
    case 'pe':
    case 'macho':
      return readExecutable(file, format, options);
    default:
      if (file.size === 0) throw new HexvError('it is empty');
      throw new HexvError('it is not Intel HEX, S-record, TI-TXT, UF2, ELF, PE or Mach-O', {
        details: ['For a raw file, give the address of its first byte with --base.'],
      });
  }
}
