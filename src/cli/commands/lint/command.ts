import { FINDING_KINDS } from '../../../text/suspicious/finding.js';
import { defineCommand, type OptionsOf } from '../../definition.js';
import { ENCODING, IMAGE_AND_FORCE, INPUT, JSON_LINES } from '../../options/shared.js';

const KINDS = Object.keys(FINDING_KINDS).sort();

const OPTIONS = [
  ...INPUT,
  {
    flags: '--fix',
    help: 'make the sure repairs in place; for standard input and -t, print the repaired text',
  },
  { flags: '--diff', help: 'print those repairs as a patch, and change nothing', conflicts: ['fix', 'json'] },
  {
    flags: '--ignore KIND',
    help: 'pass over a kind of finding, or a character given as U+XXXX; may be repeated',
    repeats: true,
    suggestions: KINDS,
  },
  {
    flags: '--exclude GLOB',
    help: 'pass over paths, written as in .gitignore; may be repeated',
    repeats: true,
  },
  { flags: '-n, --dry-run', help: 'with --fix, say what would be repaired, but write nothing' },
  { flags: '-o, --output FILE', help: 'with --fix, write the result there (- for standard output)' },
  { ...ENCODING, help: 'the encoding of text (default: UTF-8)' },
  JSON_LINES,
  ...IMAGE_AND_FORCE,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const lint = defineCommand({
  name: 'lint',
  group: 'text',
  operands: '[PATH]...',
  summary: 'find and repair what hides or misleads in text',
  notes: [
    'With no PATH it checks the current folder, or text that is piped to it. In a folder it passes over binary files, links, .git and what git ignores.',
    `The kinds are ${KINDS.join(', ')}.`,
    'With --image or --base, -s and -l choose a text within each file; it is checked, but not repaired.',
    'The exit status is 1 if there is any finding; with --fix, if any is left.',
  ],
  options: OPTIONS,
  examples: [
    ["hexv lint -t 'curl –L аррӏе.com'", 'hidden characters, look-alikes and mojibake'],
    ["hexv lint --fix -t 'aoÃ»t'", 'undo mojibake'],
  ],
  load: () => import('./run.js'),
});
