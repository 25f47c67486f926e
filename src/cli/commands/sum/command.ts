import { ENDIANS, OWN_BYTES, USUAL_CHECKSUMS } from '../../../notation/checksum.js';
import { defineCommand, type OptionsOf } from '../../definition.js';
import { IMAGE_AND_FORCE, INPUT, JSON_LINES } from '../../options/shared.js';

const OPTIONS = [
  {
    flags: '-a, --algorithm NAME',
    help: 'the checksum, such as crc32, crc-16/modbus or sum8 (default: sha256)',
    suggestions: USUAL_CHECKSUMS,
  },
  { flags: '--list', help: 'list the algorithms', conflicts: ['put', 'verify', 'identify'] },
  { flags: '--put OFFSET', help: 'store the value there; end appends it', conflicts: ['verify', 'identify'] },
  { flags: '--verify OFFSET', help: 'exit 1 unless the value is stored there', conflicts: ['identify'] },
  {
    flags: '--identify RANGE',
    help: 'find the algorithm, byte order and range that give the value stored there',
  },
  { flags: '--endian ORDER', help: 'le or be: the byte order of the stored value', choices: ENDIANS },
  {
    flags: '--own HOW',
    help: "skip, zero or ff: how the stored value's bytes count within the range",
    choices: OWN_BYTES,
  },
  { flags: '--fill BYTE', help: "count an image's gaps as BYTE, such as ff" },
  { flags: '--extend', help: 'let --put add a record in a gap of an image' },
  { flags: '-n, --dry-run', help: 'with --put, print but write nothing' },
  { flags: '-o, --output FILE', help: 'with --put, write the result there (- for standard output)' },
  ...INPUT,
  ...IMAGE_AND_FORCE,
  JSON_LINES,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const sum = defineCommand({
  name: 'sum',
  group: 'structure',
  operands: '[FILE]...',
  summary: 'print, store or identify a checksum',
  notes: [
    "It prints VALUE and FILE, as sha256sum does. -s and -l choose the bytes; without them, a stored value at the very start or end is left out. NAME may also be a CRC's parameters, as --list prints them.",
  ],
  options: OPTIONS,
  examples: [
    ['hexv sum -a crc32 app.bin', 'the CRC of a file'],
    ['hexv sum --identify -4:4 app.bin', 'which checksum is in the last four bytes?'],
    ['hexv sum -a crc32 --put -4 --endian le app.bin', 'mend it after a change'],
  ],
  load: () => import('./run.js'),
});
