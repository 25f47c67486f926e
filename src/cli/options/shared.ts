// The flags and notes that several commands have.

const TEXT = { flags: '-t, --text TEXT', help: 'take TEXT as the input' } as const;
export const SKIP = {
  flags: '-s, --skip OFFSET',
  help: 'start at OFFSET; a negative one counts from the end',
} as const;
export const LENGTH = { flags: '-l, --length LENGTH', help: 'stop after LENGTH bytes' } as const;
export const INPUT = [TEXT, SKIP, LENGTH] as const;
export const COLOR = {
  flags: '--color WHEN',
  help: 'always, never or auto (on a terminal, unless NO_COLOR is set)',
  choices: ['always', 'never', 'auto'],
} as const;
export const ENCODING = {
  flags: '--encoding NAME',
  help: 'the encoding of text, or FILE.tbl (default: UTF-8)',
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
    'cp932',
    'euc-jp',
    'euc-kr',
    'cp949',
    'gbk',
    'gb18030',
    'big5',
  ],
} as const;
export const AMBIGUOUS = {
  flags: '--ambiguous WIDTH',
  help: 'narrow or wide: how East Asian ambiguous characters count',
  choices: ['narrow', 'wide'],
} as const;

export const JSON_LINES = { flags: '--json', help: 'print JSON Lines' } as const;

export const FORCE = { flags: '--force', help: 'write any bytes to a terminal' } as const;
export const FORCE_OR_READ_ON = {
  flags: '--force',
  help: 'write any bytes to a terminal; read an image past a wrong checksum',
} as const;
const ADDRESSES = [
  { flags: '--image', help: 'read firmware or an executable as it lies in memory; offsets are addresses' },
  { flags: '--base ADDRESS', help: 'offsets are addresses in a raw file that starts at ADDRESS' },
  { flags: '--family NAME', help: 'with --image, one family of a UF2 or a universal Mach-O file' },
] as const;
/** For `openInput`, `openStretches` and `openImage`. */
export const IMAGE = [
  ...ADDRESSES,
  { flags: '--force', help: 'read an image past a wrong checksum' },
] as const;
/** The same, in place of FORCE, for a command that may write bytes to a terminal. */
export const IMAGE_AND_FORCE = [...ADDRESSES, FORCE_OR_READ_ON] as const;
export const HIGHLIGHT = {
  flags: '--highlight RANGE',
  help: "colour a range; may be repeated, and take a colour and a label: '0:4 red magic'",
  repeats: true,
} as const;

export const REBASE = {
  flags: '--rebase',
  help: "take the address of a dump's first row as offset 0",
} as const;
export const MAX_GAP = {
  flags: '--max-gap SIZE',
  help: "how far a dump's offset may jump (default: 1GiB)",
} as const;
export const SPELLING = [
  { flags: '--sep TEXT', help: 'put TEXT between bytes (hex, decimal, binary)' },
  { flags: '--upper', help: 'upper-case hex digits' },
  { flags: '--wrap WIDTH', help: 'break lines at WIDTH characters (not url or html)' },
  { flags: '--all', help: 'escape letters too' },
] as const;

export const PATTERN_NOTE = `PATTERN is hex with ? for any digit, '"text"', '"text"i' to ignore case, U+2601, a typed number such as u32le:7, several of these, or /regex/ or /regex/i over bytes, which matches up to 4096 of them.`;
export const BYTES_NOTE = `BYTES is hex in any spelling, '"text"', U+2601 or a typed number such as u32le:7, or several of these.`;
