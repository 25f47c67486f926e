// The flags and notes that several commands have.
import type { OptionDefinition } from '../definition.js';

const TEXT: OptionDefinition = { flags: '-t, --text TEXT', help: 'take TEXT as the input' };
export const SKIP: OptionDefinition = {
  flags: '-s, --skip OFFSET',
  help: 'start at OFFSET; a negative one counts from the end',
};
const LENGTH: OptionDefinition = { flags: '-l, --length LENGTH', help: 'stop after LENGTH bytes' };
export const INPUT = [TEXT, SKIP, LENGTH];
export const COLOR: OptionDefinition = {
  flags: '--color WHEN',
  help: 'always, never or auto (on a terminal, unless NO_COLOR is set)',
  choices: ['always', 'never', 'auto'],
};
export const ENCODING: OptionDefinition = {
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
export const AMBIGUOUS: OptionDefinition = {
  flags: '--ambiguous WIDTH',
  help: 'narrow or wide: how East Asian ambiguous characters count',
  choices: ['narrow', 'wide'],
};

export const JSON_LINES: OptionDefinition = { flags: '--json', help: 'print JSON Lines' };

export const FORCE: OptionDefinition = { flags: '--force', help: 'write any bytes to a terminal' };
export const HIGHLIGHT: OptionDefinition = {
  flags: '--highlight RANGE',
  help: "colour a range; may be repeated, and take a colour and a label: '0:4 red magic'",
  repeats: true,
};

export const MAX_GAP: OptionDefinition = {
  flags: '--max-gap SIZE',
  help: "how far a dump's offset may jump (default: 1GiB)",
};
export const SPELLING: readonly OptionDefinition[] = [
  { flags: '--sep TEXT', help: 'put TEXT between bytes (hex, decimal, binary)' },
  { flags: '--upper', help: 'upper-case hex digits' },
  { flags: '--wrap WIDTH', help: 'break lines at WIDTH characters (not url or html)' },
  { flags: '--all', help: 'escape letters too' },
];

export const PATTERN_NOTE = `PATTERN is hex with ? for any digit, '"text"', '"text"i' to ignore case, U+2601, a typed number such as u32le:7, several of these, or /regex/ or /regex/i over bytes, which matches up to 4096 of them.`;
export const BYTES_NOTE = `BYTES is hex in any spelling, '"text"', U+2601 or a typed number such as u32le:7, or several of these.`;
