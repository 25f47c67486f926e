import { defineCommand, type OptionsOf } from '../../definition.js';
import { AMBIGUOUS, ENCODING, JSON_LINES } from '../../options/shared.js';
import { TERMINAL } from '../../options/terminal.js';

const OPTIONS = [
  { flags: '-m, --max-count COUNT', help: 'print only the best COUNT matches of a name' },
  TERMINAL,
  { ...ENCODING, help: 'the encoding of the bytes shown (default: UTF-8)' },
  AMBIGUOUS,
  JSON_LINES,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const char = defineCommand({
  name: 'char',
  group: 'text',
  operands: 'QUERY...',
  summary: 'look up characters by name, by code point or as themselves',
  notes: [
    'A QUERY is U+2601, a range such as U+2600..U+26FF, characters, or words. The words make one search, for names that hold them all; a single letter or digit with no other word means itself.',
    'Each line has the character, its code points, its bytes, its cells and its name; ! marks a width that some terminal disputes. The exit status is 1 if no name matches.',
  ],
  options: OPTIONS,
  examples: [
    ['hexv char check mark', 'which check marks are safe in a table?'],
    ['hexv char U+200B é', 'what are these?'],
  ],
  load: () => import('./run.js'),
});
