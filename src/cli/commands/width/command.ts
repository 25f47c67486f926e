import { defineCommand, type OptionsOf } from '../../definition.js';
import { AMBIGUOUS, ENCODING, IMAGE, INPUT, JSON_LINES } from '../../options/shared.js';
import { TERMINAL, TERMINAL_NOTE } from '../../options/terminal.js';

const OPTIONS = [
  ...INPUT,
  ...IMAGE,
  { flags: '--tabs SIZE', help: 'tab stops every SIZE cells (default: a tab takes none)' },
  TERMINAL,
  ENCODING,
  AMBIGUOUS,
  JSON_LINES,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const width = defineCommand({
  name: 'width',
  group: 'text',
  operands: '[FILE]...',
  summary: 'print the display width of each line',
  notes: [
    'A line is read as a terminal reads it: controls and escape sequences take no cells, backspace and carriage return go back, and an invalid sequence takes one cell. With several files, each width follows the name of its file.',
    TERMINAL_NOTE,
  ],
  options: OPTIONS,
  examples: [
    ['hexv width table.txt | sort -n | uniq -c', 'are all the rows of one width?'],
    ["hexv width --terminal vscode -t '⚠️ hot'", 'how wide is this in VS Code?'],
  ],
  load: () => import('./run.js'),
});
