import type { PieceTree } from '../../bytes/piece-tree.js';
import { Fault } from '../../structure/reader/fault.js';
import { HexvError } from '../../support/errors.js';
import { FORMAT_NAMES, type Image, type ImageOptions } from '../image.js';
import { readElf } from './elf.js';
import { readMachO } from './macho.js';
import { readPe } from './pe.js';

const READERS = { elf: readElf, pe: readPe, macho: readMachO };

/** Reads only the headers, so a file of any size opens at once. */
export function readExecutable(file: PieceTree, format: keyof typeof READERS, options: ImageOptions): Image {
  try {
    return READERS[format](file, options);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new HexvError(`its ${FORMAT_NAMES[format]} headers are damaged: ${error.message}`, {
      details: ['`hexv struct --check` says where.'],
    });
  }
}
