import { defineCommand, type OptionsOf } from '../../definition.js';
import { AMBIGUOUS, COLOR, ENCODING, IMAGE, INPUT, JSON_LINES } from '../../options/shared.js';
import { TERMINAL, TERMINAL_NOTE } from '../../options/terminal.js';

const OPTIONS = [
  ...INPUT,
  {
    flags: '--suspicious',
    help: 'list only what hides or misleads, in any number of files; exit 1 if there is any',
  },
  { flags: '--probe', help: 'measure each cluster on this terminal', conflicts: ['suspicious'] },
  { ...TERMINAL, conflicts: ['suspicious'] },
  { flags: '--terminals', help: "give every terminal's answer, with its version", conflicts: ['suspicious'] },
  ...IMAGE,
  ENCODING,
  AMBIGUOUS,
  JSON_LINES,
  COLOR,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const inspect = defineCommand({
  name: 'inspect',
  group: 'text',
  operands: '[FILE]...',
  summary: 'explain each grapheme cluster and its width',
  notes: [
    'cells is the width by string-width or in the --terminal named, sum that of wcwidth over the code points, and term what this terminal gives; ! marks a difference. gc is the General Category, and ea the East Asian Width. The characters of an escape sequence take no cells.',
    TERMINAL_NOTE,
  ],
  options: OPTIONS,
  examples: [
    ["hexv inspect --probe -t '☁️ ok'", 'why is this text this wide?'],
    ["hexv inspect --terminals -t '⚠️'", 'which terminals give this two cells?'],
    ['hexv inspect --suspicious *.md', 'hidden characters, look-alikes and mojibake'],
  ],
  load: () => import('./run.js'),
});
