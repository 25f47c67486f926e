import { defineCommand, type OptionsOf } from '../../definition.js';
import { AMBIGUOUS, ENCODING, IMAGE_AND_FORCE, INPUT, JSON_LINES } from '../../options/shared.js';
import { TERMINAL, TERMINAL_NOTE } from '../../options/terminal.js';

const OPTIONS = [
  ...INPUT,
  { ...TERMINAL, help: 'judge for that terminal alone: kitty, vscode, tmux and others' },
  { flags: '--probe', help: 'judge for this terminal, by measuring it', conflicts: ['terminal'] },
  { flags: '--terminals', help: 'name every terminal in a verdict', conflicts: ['terminal', 'probe'] },
  { flags: '--fix', help: 'print the text with its tables padded right' },
  { flags: '-i, --in-place', help: 'with --fix, change FILE instead', conflicts: ['output'] },
  { flags: '-o, --output FILE', help: 'with --fix, write the result there' },
  { flags: '-n, --dry-run', help: 'list the causes as without --fix, and write nothing' },
  { flags: '--tabs SIZE', help: 'tab stops every SIZE cells (default: 8)' },
  ENCODING,
  AMBIGUOUS,
  JSON_LINES,
  ...IMAGE_AND_FORCE,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const table = defineCommand({
  name: 'table',
  group: 'text',
  operands: '[FILE]...',
  summary: 'say why the columns of a table are crooked, or fix them',
  notes: [
    'It finds tables drawn with |, +--+ or box characters, and prints LINE:COLUMN: for each cause, with the character, the reason and the cure. The exit status is 1 if there is any.',
    '--fix changes only the spaces beside the bars and the length of the rules. What it cannot cure, such as a character that terminals dispute, is listed on standard error (with -i, standard output), and the exit status is then 1. With -s or -l only that part is fixed and printed; -i and -o keep the rest.',
    'With --image or --base, -s and -l choose a text within FILE, and --fix can only print it.',
    TERMINAL_NOTE,
  ],
  options: OPTIONS,
  examples: [
    ['hexv table report.txt', 'which row is wrong, and why?'],
    ['hexv table --fix -i README.md', 'pad its tables right'],
    ['./report | hexv table --terminal vscode', 'is this straight in VS Code?'],
  ],
  load: () => import('./run.js'),
});
