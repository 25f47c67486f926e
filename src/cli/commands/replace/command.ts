import { defineCommand, type OptionsOf } from '../../definition.js';
import { BYTES_NOTE, ENCODING, IMAGE_AND_FORCE, INPUT, PATTERN_NOTE } from '../../options/shared.js';

const OPTIONS = [
  ...INPUT,
  { flags: '-i, --in-place', help: 'change FILE instead of printing the result' },
  { flags: '-m, --max-count COUNT', help: 'replace only the first COUNT matches' },
  ENCODING,
  ...IMAGE_AND_FORCE,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const replace = defineCommand({
  name: 'replace',
  group: 'change',
  operands: 'PATTERN BYTES [FILE]',
  summary: 'replace each match of a pattern',
  notes: [
    PATTERN_NOTE,
    `${BYTES_NOTE} It may be empty, and cannot refer to a group of the match.`,
    'With no match the input is unchanged, and the exit status is 1. With -s or -l, that part is searched as if it were all the input, and only it is printed; with -i, the rest of the file is kept.',
    'With --image or --base, BYTES must be as long as each match, and the whole file is printed, in its own format.',
  ],
  options: OPTIONS,
  examples: [
    ['hexv replace -i 0d0a 0a notes.txt', 'CR LF to LF, in place'],
    ["hexv replace U+FE0F '' table.txt", 'drop every emoji variation selector'],
  ],
  load: () => import('./run.js'),
});
