import type { CommandDefinition, OptionDefinition } from './definition.js';

const TEXT: OptionDefinition = { flags: '-t, --text TEXT', help: 'take TEXT as the input' };
const SKIP: OptionDefinition = {
  flags: '-s, --skip OFFSET',
  help: 'start at OFFSET; a negative one counts from the end',
};
const LENGTH: OptionDefinition = { flags: '-l, --length LENGTH', help: 'stop after LENGTH bytes' };
const INPUT = [TEXT, SKIP, LENGTH];
const COLOR: OptionDefinition = {
  flags: '--color WHEN',
  help: 'always, never or auto (on a terminal, unless NO_COLOR is set)',
  choices: ['always', 'never', 'auto'],
};
const ENCODING: OptionDefinition = {
  flags: '--encoding NAME',
  help: 'the encoding of text (default: UTF-8)',
  suggestions: [
    'utf-8',
    'ascii',
    'utf-16',
    'utf-16le',
    'utf-16be',
    'utf-32',
    'latin1',
    'windows-1252',
    'cp437',
    'ebcdic',
    'shift-jis',
    'euc-jp',
    'euc-kr',
    'gb18030',
    'big5',
  ],
};
const AMBIGUOUS: OptionDefinition = {
  flags: '--ambiguous WIDTH',
  help: 'narrow or wide: how East Asian ambiguous characters count',
  choices: ['narrow', 'wide'],
};

const JSON_LINES: OptionDefinition = { flags: '--json', help: 'print JSON Lines' };

const BYTES_NOTE = `BYTES is hex in any spelling, '"text"', U+2601 or a typed number such as u32le:7, or several of these.`;

export const EDITOR: CommandDefinition = {
  name: '',
  operands: '[FILE]',
  arity: [0, 1],
  summary: 'view and edit a file of any size, with every emoji in line',
  notes: [
    'In the editor, ? lists the keys. When standard output is not a terminal, hexv prints the same three columns instead.',
  ],
  options: [
    SKIP,
    { flags: '-c, --columns COUNT', help: 'bytes in a row (default: as many as fit)' },
    { flags: '-R, --readonly', help: 'refuse edits' },
    { flags: '--new', help: 'start FILE if it does not exist' },
    ENCODING,
    AMBIGUOUS,
    { flags: '--pipe-limit SIZE', help: 'pause a pipe after this much (default: 1GiB)' },
    COLOR,
  ],
  examples: [
    ['hexv photo.png', 'look through a file and edit it'],
    ['hexv -R -s 0x1be disk.img', 'read-only, from an offset'],
    ['gzip -dc log.gz | hexv', 'view a pipe'],
  ],
  load: () => import('./edit.js'),
};

export const COMMANDS: readonly CommandDefinition[] = [
  {
    name: 'dump',
    operands: '[FILE]',
    arity: [0, 1],
    summary: 'print offset, hex and text columns',
    options: [
      ...INPUT,
      { flags: '-c, --columns COUNT', help: 'bytes in a row (default: 16)' },
      ENCODING,
      AMBIGUOUS,
      COLOR,
    ],
    examples: [
      ["hexv dump -t 'Hi 😋'", 'the bytes of a string'],
      ['hexv dump -s -32 photo.png', 'the last 32 bytes'],
    ],
    load: () => import('./dump.js'),
  },
  {
    name: 'patch',
    operands: 'FILE [OFFSET BYTES]...',
    arity: [1, Infinity],
    summary: 'overwrite, insert or delete bytes at offsets',
    notes: [
      BYTES_NOTE,
      'Offsets refer to the file as it was. Every edit is checked first; then all apply, or none.',
    ],
    options: [
      { flags: '--insert', help: 'insert each BYTES instead of overwriting' },
      { flags: '--delete RANGE', help: 'delete a range; may be repeated', repeats: true },
      {
        flags: '--expect BYTES',
        help: 'exit 1 unless these bytes are at the offset; one for each edit',
        repeats: true,
      },
      { flags: '--extend', help: 'allow writing past the end; a gap is filled with zeros' },
      { flags: '--script FILE', help: 'apply a patch script; exit 1 if it is for another file' },
      { flags: '--reverse', help: 'undo the script' },
      { flags: '-n, --dry-run', help: 'check and print, but write nothing' },
      { flags: '-o, --output FILE', help: 'write the result there (- for standard output)' },
      ENCODING,
      JSON_LINES,
    ],
    examples: [
      ['hexv patch app.bin 0x1a40 9090 --expect 7405', 'overwrite two bytes, if they are the right ones'],
      ["hexv patch notes.txt --insert 0 'U+FEFF'", 'add a byte-order mark'],
      ['hexv patch data.bin --delete -512..', 'cut off the last 512 bytes'],
    ],
    load: () => import('./patch.js'),
  },
  {
    name: 'inspect',
    operands: '[FILE]...',
    arity: [0, Infinity],
    summary: 'explain each grapheme cluster and its width',
    notes: [
      'cells is the width by string-width, sum what terminals that ignore clusters give, and term what this terminal gives; ! marks a difference. gc is the General Category, and ea the East Asian Width.',
    ],
    options: [
      ...INPUT,
      {
        flags: '--suspicious',
        help: 'list only what hides or misleads, in any number of files; exit 1 if there is any',
      },
      { flags: '--probe', help: 'measure each cluster on this terminal' },
      ENCODING,
      AMBIGUOUS,
      JSON_LINES,
      COLOR,
    ],
    examples: [
      ["hexv inspect --probe -t '☁️ ok'", 'why is this text this wide?'],
      ['hexv inspect --suspicious *.md', 'hidden characters, look-alikes and mojibake'],
    ],
    load: () => import('./inspect.js'),
  },
  {
    name: 'width',
    operands: '[FILE]',
    arity: [0, 1],
    summary: 'print the display width of each line',
    notes: ['Controls and ANSI escape sequences take no cells; an invalid sequence takes one.'],
    options: [
      ...INPUT,
      { flags: '--tabs SIZE', help: 'tab stops every SIZE cells (default: a tab takes none)' },
      ENCODING,
      AMBIGUOUS,
      JSON_LINES,
    ],
    examples: [['hexv width table.txt | sort -n | uniq -c', 'are all the rows of one width?']],
    load: () => import('./width.js'),
  },
];
