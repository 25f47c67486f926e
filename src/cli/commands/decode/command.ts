import { FORMATS } from '../../../formats/names.js';
import { defineCommand, type OptionsOf } from '../../definition.js';
import { IMAGE_AND_FORCE, INPUT, MAX_GAP, REBASE, SPELLING } from '../../options/shared.js';

const OPTIONS = [
  ...INPUT,
  { flags: '--to FORMAT', help: 'encode the result again', suggestions: FORMATS },
  { flags: '--lines', help: 'give one line for each line of the input' },
  ...SPELLING,
  REBASE,
  MAX_GAP,
  ...IMAGE_AND_FORCE,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const decode = defineCommand({
  name: 'decode',
  group: 'convert',
  operands: 'FORMAT [FILE]',
  suggestions: [...FORMATS, 'dump'],
  summary: 'turn such text, or a dump, back into bytes',
  notes: [
    `FORMAT is ${FORMATS.join(', ')}, or dump for the output of hexv, xxd, hexdump, od, hexyl, tcpdump, Wireshark, a debugger and the like.`,
    'With --image or --base, the text to decode lies within FILE, at the addresses that -s and -l give.',
  ],
  options: OPTIONS,
  examples: [
    ["hexv decode hex -t '0x68, 0x69'", 'hex in any spelling'],
    ['hexv decode hex -t c0a8000b --to decimal --sep .', 'from one format to another'],
    ['xxd data.bin | hexv decode dump > copy.bin', 'the bytes of a dump'],
  ],
  load: () => import('./run.js'),
});
