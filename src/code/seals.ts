// What in an executable vouches for its bytes, and so goes stale when one of them is patched.
import { readRange, type ByteSource } from '../bytes/source.js';
import type { ImageFormat } from '../images/image.js';
import { Structure, templateNamed } from '../structure/structure.js';
import { ignoreErrors } from '../support/errors.js';
import { runToEnd } from '../support/job.js';

const MODULE_SIGNATURE_END = '~Module signature appended~\n';

/** The value of an expression in a template; undefined where the file is too damaged to have one. */
function valueIn(structure: Structure, expression: string): unknown {
  return ignoreErrors(() => runToEnd(structure.evaluate(expression)));
}

function peNotes(file: ByteSource, repairCommand: string): string[] {
  const pe = new Structure(templateNamed('pe'), file);
  const isSigned = 'optional_header.directory_count > 4 and optional_header.directories[4].size != 0';
  return [
    ...(valueIn(pe, 'optional_header.checksum != 0')
      ? [`a patch leaves the PE checksum stale; ${repairCommand} mends it`]
      : []),
    ...(valueIn(pe, isSigned)
      ? ['a patch leaves the Authenticode signature stale; sign the file again']
      : []),
  ];
}

function isMachOSigned(file: ByteSource): boolean {
  const isUniversal = readRange(file, 0, 3).toString('hex') === 'cafeba';
  const structure = new Structure(templateNamed(isUniversal ? 'macho_fat' : 'macho'), file);
  const indexesOf = (count: string): number[] =>
    Array.from({ length: Number(valueIn(structure, count) ?? 0) }, (_, index) => index);
  const roots = isUniversal
    ? indexesOf('architectures.size').map((index) => `architectures[${index}].image.`)
    : [''];
  return roots.some((root) =>
    indexesOf(`${root}commands.size`).some((index) =>
      valueIn(structure, `${root}commands[${index}].type.to_i == 0x1d`),
    ),
  );
}

/** What to tell the user who patches a file. `repairCommand` is what they would type to mend a checksum. */
export function sealNotes(file: ByteSource, format: ImageFormat, repairCommand: string): string[] {
  if (format === 'pe') return peNotes(file, repairCommand);
  if (format === 'macho' && isMachOSigned(file))
    return [
      'a patch leaves the code signature stale, and macOS may refuse the file; codesign -f -s - FILE signs it again',
    ];
  if (format !== 'elf') return [];
  const tail = readRange(file, Math.max(0, file.size - MODULE_SIGNATURE_END.length), file.size);
  return tail.toString('latin1') === MODULE_SIGNATURE_END
    ? ["a patch leaves the kernel module's signature stale; sign it again"]
    : [];
}
