import { defineCommand, type OptionsOf } from '../../definition.js';
import { ARCH } from '../../options/architecture.js';
import { AMBIGUOUS, COLOR, ENCODING, HIGHLIGHT, IMAGE, SKIP } from '../../options/shared.js';

const OPTIONS = [
  SKIP,
  { flags: '-c, --columns COUNT', help: 'bytes in a row (default: as many as fit)' },
  { flags: '-R, --readonly', help: 'refuse edits' },
  { flags: '--new', help: 'start FILE if it does not exist' },
  ...IMAGE,
  ARCH,
  HIGHLIGHT,
  { flags: '--find PATTERN', help: 'go to the first match, and light up all' },
  { flags: '--compare OTHER', help: 'show OTHER alongside, with the differences coloured' },
  ENCODING,
  AMBIGUOUS,
  { flags: '--pipe-limit SIZE', help: 'pause a pipe after this much (default: 1GiB)' },
  COLOR,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const edit = defineCommand({
  name: '',
  group: 'change',
  operands: '[FILE]...',
  summary: 'view and edit a file of any size, with every emoji in line',
  notes: [
    'In the editor, ? lists the keys. When standard output is not a terminal, hexv prints the same three columns instead.',
  ],
  options: OPTIONS,
  examples: [
    ['hexv photo.png', 'look through a file and edit it'],
    ['hexv old.bin new.bin', 'open both; :bn goes to the next'],
    ['hexv -R -s 0x1be disk.img', 'read-only, from an offset'],
    ['hexv --image firmware.hex', 'edit firmware by address'],
    ['gzip -dc log.gz | hexv', 'view a pipe'],
  ],
  load: () => import('./run.js'),
});
