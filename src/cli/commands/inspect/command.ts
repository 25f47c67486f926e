import { defineCommand, type OptionsOf } from '../../definition.js';
import { AMBIGUOUS, COLOR, ENCODING, INPUT, JSON_LINES } from '../../options/shared.js';

const OPTIONS = [
  ...INPUT,
  {
    flags: '--suspicious',
    help: 'list only what hides or misleads, in any number of files; exit 1 if there is any',
  },
  { flags: '--probe', help: 'measure each cluster on this terminal', conflicts: ['suspicious'] },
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
    'cells is the width by string-width, sum what terminals that ignore clusters give, and term what this terminal gives; ! marks a difference. gc is the General Category, and ea the East Asian Width.',
  ],
  options: OPTIONS,
  examples: [
    ["hexv inspect --probe -t '☁️ ok'", 'why is this text this wide?'],
    ['hexv inspect --suspicious *.md', 'hidden characters, look-alikes and mojibake'],
  ],
  load: () => import('./run.js'),
});
