import { defineCommand, type OptionsOf } from '../../definition.js';
import {
  AMBIGUOUS,
  COLOR,
  ENCODING,
  IMAGE_AND_FORCE,
  HIGHLIGHT,
  INPUT,
  MAX_GAP,
  REBASE,
} from '../../options/shared.js';
import { withXxdSpellings } from './xxd-arguments.js';

const OPTIONS = [
  ...INPUT,
  {
    flags: '--style NAME',
    help: 'hexv, or what xxd, hexdump (-C) or od (-Ax -tx1z) prints',
    choices: ['hexv', 'xxd', 'hexdump', 'od'],
  },
  { flags: '-c, --columns COUNT', help: 'bytes in a row (default: 16; -b 6, -i 12, -p 30)' },
  { flags: '-g, --group COUNT', help: 'bytes between two spaces; 0 for none' },
  { flags: '-u, --upper', help: 'upper-case hex' },
  { flags: '-b, --bits', help: 'bits instead of hex' },
  { flags: '-e, --little-endian', help: 'reverse each group' },
  { flags: '-E, --ebcdic', help: 'read the text column as EBCDIC' },
  { flags: '-d, --decimal', help: 'decimal offsets' },
  { flags: '-o, --offset OFFSET', help: 'add OFFSET to the offsets shown' },
  { flags: '-a, --autoskip', help: 'a * for rows of zeros', toggles: true },
  { flags: '-v, --verbose', help: 'no * for repeated rows in the hexdump and od styles' },
  { flags: '-p, --plain', help: 'only hex' },
  { flags: '-i, --include', help: 'a C array' },
  { flags: '-n, --name NAME', help: 'the name of that array' },
  { flags: '-C, --capitalize', help: 'that name in capitals' },
  { flags: '-r, --revert', help: 'turn a dump back into bytes' },
  REBASE,
  MAX_GAP,
  ...IMAGE_AND_FORCE,
  HIGHLIGHT,
  { flags: '--find PATTERN', help: 'colour each match' },
  ENCODING,
  AMBIGUOUS,
  COLOR,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const dump = defineCommand({
  name: 'dump',
  group: 'convert',
  operands: '[FILE] [OUT]',
  summary: 'print offset, hex and text columns, or read a dump back',
  notes: [
    'The short flags mean what they mean to xxd. With -r, FILE is a dump, and its bytes go to standard output or are written into OUT at their offsets; -s is then added to each offset. With --image or --base they are addresses in OUT. The layout is worked out from the rows, unless -e, -b or -d states it.',
    "xxd's long flags, such as -ps, -cols and -len, work too. With --style xxd the dump can be written to OUT, and a link to hexv that is named xxd runs hexv dump --style xxd.",
  ],
  options: OPTIONS,
  respell: withXxdSpellings,
  examples: [
    ["hexv dump -t 'Hi 😋'", 'the bytes of a string'],
    ['hexv dump --style xxd -s -32 photo.png', 'the last 32 bytes, as xxd prints them'],
    ["echo '00000002: 4142' | hexv dump -r - data.bin", 'patch a file from a dump'],
  ],
  load: () => import('./run.js'),
});
