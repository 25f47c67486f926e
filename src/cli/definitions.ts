import type { CommandDefinition, OptionDefinition } from './definition.js';
import { FORMATS } from '../formats/names.js';

export const SHELLS = ['bash', 'zsh', 'fish'] as const;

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

const FORCE: OptionDefinition = { flags: '--force', help: 'write any bytes to a terminal' };
const HIGHLIGHT: OptionDefinition = {
  flags: '--highlight RANGE',
  help: "colour a range; may be repeated, and take a colour and a label: '0:4 red magic'",
  repeats: true,
};

const MAX_GAP: OptionDefinition = {
  flags: '--max-gap SIZE',
  help: "how far a dump's offset may jump (default: 1GiB)",
};
const SPELLING: readonly OptionDefinition[] = [
  { flags: '--sep TEXT', help: 'put TEXT between bytes (hex, decimal, binary)' },
  { flags: '--upper', help: 'upper-case hex digits' },
  { flags: '--wrap WIDTH', help: 'break lines at WIDTH characters' },
  { flags: '--all', help: 'escape letters too' },
];

const PATTERN_NOTE = `PATTERN is hex with ? for any digit, '"text"', '"text"i' to ignore case, U+2601, a typed number such as u32le:7, several of these, or /regex/ or /regex/i over bytes, which matches up to 4096 of them.`;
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
    HIGHLIGHT,
    { flags: '--find PATTERN', help: 'go to the first match, and light up all' },
    { flags: '--compare OTHER', help: 'show OTHER alongside, with the differences coloured' },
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
    operands: '[FILE] [OUT]',
    arity: [0, 2],
    summary: 'print offset, hex and text columns, or read a dump back',
    notes: [
      'The short flags mean what they mean to xxd. With -r, FILE is a dump, and its bytes go to standard output or are written into OUT at their offsets; -s is then added to each offset.',
    ],
    options: [
      ...INPUT,
      {
        flags: '--style NAME',
        help: 'hexv, or what xxd, hexdump (-C) or od (-Ax -tx1z) prints',
        choices: ['hexv', 'xxd', 'hexdump', 'od'],
      },
      { flags: '-c, --columns COUNT', help: 'bytes in a row (default: 16; -b 6, -i 12, -p 30)' },
      { flags: '-g, --group COUNT', help: 'bytes between two spaces; 0 for none' },
      { flags: '-u, --upper', help: 'upper-case hex' },
      { flags: '-b, --bits', help: 'bits instead of hex' },
      { flags: '-e, --little-endian', help: 'reverse each group' },
      { flags: '-d, --decimal', help: 'decimal offsets' },
      { flags: '-o, --offset OFFSET', help: 'add OFFSET to the offsets shown' },
      { flags: '-a, --autoskip', help: 'a * for rows of zeros', toggles: true },
      { flags: '-v, --verbose', help: 'no * for repeated rows in the hexdump and od styles' },
      { flags: '-p, --plain', help: 'only hex' },
      { flags: '-i, --include', help: 'a C array' },
      { flags: '-n, --name NAME', help: 'the name of that array' },
      { flags: '-r, --revert', help: 'turn a dump back into bytes' },
      MAX_GAP,
      FORCE,
      HIGHLIGHT,
      { flags: '--find PATTERN', help: 'colour each match' },
      ENCODING,
      AMBIGUOUS,
      COLOR,
    ],
    examples: [
      ["hexv dump -t 'Hi 😋'", 'the bytes of a string'],
      ['hexv dump --style xxd -s -32 photo.png', 'the last 32 bytes, as xxd prints them'],
      ["echo '00000002: 4142' | hexv dump -r - data.bin", 'patch a file from a dump'],
    ],
    load: () => import('./dump.js'),
  },
  {
    name: 'encode',
    operands: 'FORMAT [FILE]',
    arity: [1, 2],
    suggestions: FORMATS,
    summary: 'turn bytes into hex, escapes, base64 or a literal',
    notes: [`FORMAT is ${FORMATS.join(', ')}.`],
    options: [
      ...INPUT,
      ...SPELLING,
      { flags: '--only RANGE', help: 'convert this range and pass the rest through, adding no newline' },
      FORCE,
    ],
    examples: [
      ["hexv encode hex --sep ' ' -t Hello", 'a string as hex'],
      ['hexv encode c --wrap 72 data.bin', 'a C string literal'],
      ['hexv encode escape --only 4:5 notes.txt', 'escape only a part'],
    ],
    load: () => import('./encode.js'),
  },
  {
    name: 'decode',
    operands: 'FORMAT [FILE]',
    arity: [1, 2],
    suggestions: [...FORMATS, 'dump'],
    summary: 'turn such text, or a dump, back into bytes',
    notes: [
      `FORMAT is ${FORMATS.join(', ')}, or dump for the output of xxd, hexdump -C, od -tx1, hexyl, tcpdump -X or hexv.`,
    ],
    options: [
      ...INPUT,
      { flags: '--to FORMAT', help: 'encode the result again', suggestions: FORMATS },
      { flags: '--lines', help: 'give one line for each line of the input' },
      ...SPELLING,
      MAX_GAP,
      FORCE,
    ],
    examples: [
      ["hexv decode hex -t '0x68, 0x69'", 'hex in any spelling'],
      ['hexv decode hex -t c0a8000b --to decimal --sep .', 'from one format to another'],
      ['xxd data.bin | hexv decode dump > copy.bin', 'the bytes of a dump'],
    ],
    load: () => import('./decode.js'),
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
    name: 'find',
    operands: 'PATTERN [FILE]...',
    arity: [1, Infinity],
    summary: 'print the offset of each match of a pattern',
    notes: [PATTERN_NOTE],
    options: [
      ...INPUT,
      { flags: '-c, --count', help: 'print only the number of matches' },
      { flags: '-m, --max-count COUNT', help: 'stop after COUNT matches in a file' },
      { flags: '-C, --context COUNT', help: 'show COUNT bytes on either side' },
      { flags: '--overlap', help: 'count matches that overlap' },
      ENCODING,
      JSON_LINES,
      COLOR,
    ],
    examples: [
      ["hexv find '50 4b 0? 0?' disk.img", 'hex, with wildcards'],
      [`hexv find -C 8 '"password"i' app.bin`, 'text in any case, with what is around it'],
      ["hexv find '/v\\d+\\.\\d+/' app.bin", 'a regular expression'],
    ],
    load: () => import('./find.js'),
  },
  {
    name: 'replace',
    operands: 'PATTERN BYTES [FILE]',
    arity: [2, 3],
    summary: 'replace each match of a pattern',
    notes: [
      PATTERN_NOTE,
      `${BYTES_NOTE} It may be empty. With no match the input is unchanged, and the exit status is 1.`,
    ],
    options: [
      ...INPUT,
      { flags: '-i, --in-place', help: 'change FILE instead of printing the result' },
      { flags: '-m, --max-count COUNT', help: 'replace only the first COUNT matches' },
      ENCODING,
      FORCE,
    ],
    examples: [
      ['hexv replace -i 0d0a 0a notes.txt', 'CR LF to LF, in place'],
      ["hexv replace U+FE0F '' table.txt", 'drop every emoji variation selector'],
    ],
    load: () => import('./replace.js'),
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
  {
    name: 'diff',
    operands: 'A B',
    arity: [2, 2],
    summary: 'print the ranges in which two files differ',
    notes: [
      'Each line has the range in A, the range in B, and their bytes. After an insertion or a deletion it looks up to 8 MiB ahead to get back in step. The exit status is 1 if the files differ.',
    ],
    options: [{ flags: '--patch', help: 'print a script for hexv patch --script' }, JSON_LINES],
    examples: [
      ['hexv diff old.bin new.bin', 'what changed?'],
      ['hexv diff --patch old.bin new.bin > fix.hexv', 'a patch that can be reviewed and reversed'],
    ],
    load: () => import('./diff.js'),
  },
  {
    name: 'calc',
    operands: 'EXPRESSION',
    arity: [1, Infinity],
    summary: 'print a number in decimal, hex, octal and binary',
    notes: ['The operators are + - * / << >> & | ^ and brackets, on whole numbers of any size.'],
    options: [JSON_LINES],
    examples: [["hexv calc '0x10000 * 0x22 + 4k'", 'work out an offset']],
    load: () => import('./calc.js'),
  },
  {
    name: 'completions',
    operands: 'SHELL',
    arity: [1, 1],
    suggestions: SHELLS,
    summary: 'print completions for bash, zsh or fish',
    options: [],
    examples: [
      ['source <(hexv completions bash)', 'in ~/.bashrc; the same with zsh in ~/.zshrc, after compinit'],
      ['hexv completions fish | source', 'in config.fish'],
    ],
    load: () => import('./completions.js'),
  },
  {
    name: 'man',
    operands: '',
    arity: [0, 0],
    summary: 'print the man page',
    options: [],
    examples: [
      ['hexv man | man -l -', 'read it'],
      ['hexv man > ~/.local/share/man/man1/hexv.1', 'install it'],
    ],
    load: () => import('./man.js'),
  },
];
