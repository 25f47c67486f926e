import { defineCommand, type OptionsOf } from '../../definition.js';
import { FORCE_OR_READ_ON, LENGTH, SKIP } from '../../options/shared.js';

const FORMATS = ['bin', 'ihex', 'srec', 'titxt', 'uf2'] as const;

const OPTIONS = [
  {
    flags: '--to FORMAT',
    help: "bin, ihex, srec, titxt or uf2 (default: by OUT's extension)",
    choices: FORMATS,
  },
  { flags: '--from FORMAT', help: 'the format of IN (default: by its first bytes)', choices: FORMATS },
  { flags: '--image', help: 'refuse an IN that has no addresses of its own, unless --base gives them' },
  { flags: '--base ADDRESS', help: 'the address at which a raw input starts (default: 0)' },
  SKIP,
  LENGTH,
  { flags: '--fill BYTE', help: 'fill gaps with BYTE; bin always does, by default with ff' },
  { flags: '--max-gap SIZE', help: 'the longest gap to fill (default: 16MiB)' },
  { flags: '--record-size COUNT', help: 'bytes of data in a line (default: 16)' },
  { flags: '--entry ADDRESS', help: "the start address to write (default: the input's)" },
  { flags: '--family NAME', help: 'the UF2 family to read or write, such as rp2040 or 0xe48bff56' },
  { flags: '-o, --output FILE', help: 'another way to give OUT' },
  { flags: '-n, --dry-run', help: 'check, but write nothing' },
  FORCE_OR_READ_ON,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const convert = defineCommand({
  name: 'convert',
  group: 'convert',
  operands: '[IN] [OUT]',
  summary: 'convert firmware between bin, HEX, S-record, TI-TXT and UF2',
  notes: [
    'With no OUT, or -, the result goes to standard output, and --to must name its format. IN may also be ELF, whose sections go to their load addresses, as with objcopy. A bin file starts at the lowest address, or at -s. The offsets of -s and -l are addresses.',
  ],
  options: OPTIONS,
  examples: [
    ['hexv convert app.hex app.bin', 'raw bytes, with ff in the gaps'],
    ['hexv convert --base 0x08000000 app.bin app.hex', 'and back'],
    ['hexv convert --family rp2040 app.elf app.uf2', 'a file to drop on a Raspberry Pi Pico'],
  ],
  load: () => import('./run.js'),
});
