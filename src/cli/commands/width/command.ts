import { defineCommand, type OptionsOf } from '../../definition.js';
import { AMBIGUOUS, ENCODING, INPUT, JSON_LINES } from '../../options/shared.js';

const OPTIONS = [
  ...INPUT,
  { flags: '--tabs SIZE', help: 'tab stops every SIZE cells (default: a tab takes none)' },
  ENCODING,
  AMBIGUOUS,
  JSON_LINES,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const width = defineCommand({
  name: 'width',
  group: 'text',
  operands: '[FILE]',
  summary: 'print the display width of each line',
  notes: ['Controls and ANSI escape sequences take no cells; an invalid sequence takes one.'],
  options: OPTIONS,
  examples: [['hexv width table.txt | sort -n | uniq -c', 'are all the rows of one width?']],
  load: () => import('./run.js'),
});
