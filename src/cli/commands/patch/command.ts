import { defineCommand, type OptionsOf } from '../../definition.js';
import { ARCH } from '../../options/architecture.js';
import { BYTES_NOTE, ENCODING, IMAGE_AND_FORCE, JSON_LINES } from '../../options/shared.js';

const OPTIONS = [
  { flags: '--insert', help: 'insert each BYTES instead of overwriting' },
  { flags: '--delete RANGE', help: 'delete a range; may be repeated', repeats: true },
  {
    flags: '--expect BYTES',
    help: 'exit 1 unless these bytes are at the offset; one for each edit',
    repeats: true,
  },
  {
    flags: '--extend',
    help: 'allow writing past the end; a gap is filled with zeros. With --image, add records',
  },
  {
    flags: '--script FILE',
    help: 'apply a patch script, or an IPS, BPS, UPS or VCDIFF patch; exit 1 if it is for another file',
  },
  { flags: '--reverse', help: 'undo the script, or a UPS patch' },
  { flags: '--max-growth SIZE', help: 'how much a patch may add beyond its own size (default: 1GiB)' },
  {
    flags: '--nop AT',
    help: 'blank the instruction at AT; may be repeated, as may the next two',
    repeats: true,
  },
  { flags: '--invert AT', help: 'reverse the conditional branch at AT', repeats: true },
  { flags: '--always AT', help: 'make the conditional branch at AT unconditional', repeats: true },
  ARCH,
  { flags: '-n, --dry-run', help: 'check and print, but write nothing' },
  { flags: '-o, --output FILE', help: 'write the result there (- for standard output)' },
  ...IMAGE_AND_FORCE,
  ENCODING,
  JSON_LINES,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const patch = defineCommand({
  name: 'patch',
  group: 'change',
  operands: 'FILE [OFFSET BYTES]...',
  summary: 'overwrite, insert or delete bytes at offsets',
  notes: [
    BYTES_NOTE,
    'Offsets refer to the file as it was. Every edit is checked first; then all apply, or none.',
    'AT is an offset, an address with --image or --base, or @SYMBOL+N. --force takes it for the start of an instruction.',
  ],
  options: OPTIONS,
  examples: [
    ['hexv patch app.bin 0x1a40 9090 --expect 7405', 'overwrite two bytes, if they are the right ones'],
    ["hexv patch notes.txt --insert 0 'U+FEFF'", 'add a byte-order mark'],
    ['hexv patch data.bin --delete -512..', 'cut off the last 512 bytes'],
    ['hexv patch game.sfc --script english.bps -o english.sfc', "apply a ROM patcher's patch to a copy"],
    ['hexv patch app --invert @main+0x1c', 'make a branch go the other way'],
  ],
  load: () => import('./run.js'),
});
