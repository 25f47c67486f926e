// What in an executable vouches for its bytes, and so goes stale when one of them is patched.
import type { PieceTree } from '../bytes/piece-tree.js';
import { readRange } from '../bytes/source.js';
import { Fields } from '../images/executables/fields.js';
import type { ImageFormat } from '../images/image.js';
import { asFault } from '../structure/reader/fault.js';

const CERTIFICATES = 4;
const MODULE_SIGNATURE_END = '~Module signature appended~\n';

function peNotes(file: PieceTree, repairCommand: string): string[] {
  const header = Fields.of('pe', file).part('optional_header');
  const isSigned = header.map('directories', (directory) => directory.number('size'))[CERTIFICATES] > 0;
  return [
    ...(header.number('checksum') === 0
      ? []
      : [`a patch leaves the PE checksum stale; ${repairCommand} mends it`]),
    ...(isSigned ? ['a patch leaves the Authenticode signature stale; sign the file again'] : []),
  ];
}

function machONotes(file: PieceTree, repairCommand: string): string[] {
  const parts =
    readRange(file, 0, 1)[0] === 0xca
      ? Fields.of('macho_fat', file).map('architectures', (part) => {
          const from = Math.min(file.size, part.number('offset'));
          return Fields.of('macho', file.slice(from));
        })
      : [Fields.of('macho', file)];
  const isSigned = parts.some((part) =>
    part.map('commands', (command) => command.label('type')).includes('code_signature'),
  );
  return isSigned
    ? [`a patch leaves the code signature stale; ${repairCommand} mends an ad hoc one, and codesign any`]
    : [];
}

function elfNotes(file: PieceTree): string[] {
  const tail = readRange(file, Math.max(0, file.size - MODULE_SIGNATURE_END.length), file.size);
  return tail.toString('latin1') === MODULE_SIGNATURE_END
    ? ["a patch leaves the kernel module's signature stale; sign it again"]
    : [];
}

/** What to tell the user who patches a file. `repairCommand` is what they would type to mend a checksum. */
export function sealNotes(file: PieceTree, format: ImageFormat, repairCommand: string): string[] {
  try {
    if (format === 'pe') return peNotes(file, repairCommand);
    if (format === 'macho') return machONotes(file, repairCommand);
    return format === 'elf' ? elfNotes(file) : [];
  } catch (error) {
    return [
      `a checksum or a signature may now be stale; the headers are too damaged to tell (${asFault(error).message})`,
    ];
  }
}
