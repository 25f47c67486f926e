import { HexvError } from '../../../support/errors.js';
import type { Stated } from './layouts.js';

/** A line around the rows of a dump that holds none of its bytes. */
export interface Heading {
  readonly pattern: RegExp;
  /** A packet's offsets start again at 0, and it is joined on. A section must not overlap those before it. */
  readonly starts?: 'packet' | 'section';
  /** Matches the lines that carry it on. */
  readonly goesOn?: RegExp;
  /** What it says of the rows after it. */
  readonly states?: Stated;
}

/** With -v, tcpdump goes on over indented lines, and shows parts of the packet in hex that is indented further. */
const TCPDUMP_DETAILS = /^\s+(?!\s|0x)|^\t\s+0x/;
const IN_FILE_ORDER: Stated = { notation: 'hex', base: 16, hasText: true };

/** Headings that may start with a number, and so are looked for before rows are. */
const NUMBERED: readonly Heading[] = [
  // tcpdump, with a time.
  {
    pattern: /^(?:\d+\s+)?(?:\d{4}-\d\d-\d\d )?(?:\d\d:\d\d:\d\d|\d{9,})\.\d+ /,
    starts: 'packet',
    goesOn: TCPDUMP_DETAILS,
  },
  // A line of Wireshark's packet list.
  { pattern: /^\d+\s+\d+\.\d{6,}\s/, starts: 'packet' },
];

const OTHERS: readonly Heading[] = [
  // tcpdump, without a time.
  {
    pattern: /^(?:\S+ +(?:In|Out|[BMP]) +)?(?:IP6?|ARP)\b|^(?:[\da-f]{2}:){5}[\da-f]{2} .*> /,
    starts: 'packet',
    goesOn: TCPDUMP_DETAILS,
  },
  { pattern: /^(?:reading from file |listening on |tcpdump: |\d+ packets? (?:captured|received|dropped))/ },
  // Wireshark.
  {
    pattern: /^Frame \d+: .*\d+ bytes/,
    starts: 'packet',
    goesOn: /^(?![\da-f]{4,} +[\da-f]{2}\b|.* bytes?\):$)/,
  },
  { pattern: /^(?:Frame|Packet) \(\d+ bytes?\):/, starts: 'packet' },
  { pattern: /^(?:No\.\s+Time\s|Running as user |Capturing on )/ },
  // objdump and readelf.
  { pattern: /^(?:Contents of section .*:|Hex dump of section ')/, starts: 'section', states: IN_FILE_ORDER },
  {
    pattern:
      /:\s+file format \S+$|^In archive |^File: |^NOTE: This section has reloc|^Section '.*' has no data/,
  },
  // openssl.
  { pattern: /^(?:read from|write to) (?:0x)?[\da-f]+ \[/i, starts: 'packet' },
  { pattern: /^\d+:d=\d+ +hl=/, starts: 'section' },
  // lspci.
  {
    pattern: /^(?:[\da-f]{4,}:)?[\da-f]{2}:[\da-f]{2}\.[0-7] /,
    starts: 'section',
    goesOn: /^(?!\s*[\da-f]+:[\s\da-f])./,
  },
  // PowerShell and certutil.
  { pattern: /^(?:Label|Path):/, starts: 'packet', states: { base: 16, hasText: true } },
  { pattern: /^(?:CertUtil: .*completed successfully|(?:In|Out)put Length = \d+)/ },
  // The titles of columns. HxD's gives the base.
  { pattern: /^Offset ?\(d\)/, states: { base: 10 } },
  { pattern: /^Offset ?\(o\)/, states: { base: 8 } },
  { pattern: /^(?:- offset -|offset|address)(?: ?\(h\))?:?\s+(?:bytes|hex|\+?[\da-f]{1,4}\b)/i },
  // Rules, and the fences of Markdown.
  { pattern: /^(?:[-=]{3}[-= ]*$|```|~~~)/ },
  // What gdb and lldb say as they start and stop.
  {
    pattern:
      /^(?:Reading symbols from |\(No debugging symbols |Current executable set to |-{2,3}Type <(?:RET|return)> )/,
  },
  // The prompts of shells, and comments.
  {
    pattern:
      /^(?:[$%❯➜](?: |$)|#|\/\/|(?:\(\S+\) )?\[?[\w.-]+@[\w.-]+[: ][^$#%]*[$#%](?: |$)|PS(?: [^>]*)?>|[A-Z]:\\[^>]*>)/,
  },
  // The prompts of debuggers and boot loaders.
  {
    pattern:
      /^(?:\((?:gdb|lldb)\)|gef➤|gdb-peda\$|=>|\d+:\d+(?::\w+)?>|\[0x[^\]]*\]>|[a-z][\w-]* ?(?:=?>|#))(?: |$)/i,
  },
];

/** WinDbg's prompt for a kernel starts as a row does. */
const KERNEL_PROMPT: Heading = { pattern: /^\d+: kd>/ };
/** Enough of a line to know it by. */
const LOOKED_AT = 400;

const firstMatch = (headings: readonly Heading[], text: string): Heading | undefined =>
  headings.find(({ pattern }) => pattern.test(text));

/** The heading that a line is, if any. `startsAsRow` says that it begins with what could be an address. */
export function headingOf(line: string, startsAsRow: boolean): Heading | undefined {
  const text = line.trim().slice(0, LOOKED_AT);
  const heading = firstMatch([...NUMBERED, KERNEL_PROMPT], text);
  if (heading || startsAsRow) return heading;
  const known = firstMatch(OTHERS, text);
  if (!known && /^[A-Z].* \(\d+ bytes?\):$/.test(text))
    throw new HexvError(
      'Wireshark made these bytes out of the packets; leave them out with --hexdump frames',
    );
  return known;
}

/** Whether a line is empty, or the top or bottom of hexyl's box. */
export function isBlank(line: string): boolean {
  return /^(?:[┌└][─┬┴]+[┐┘]|\+[-+]+\+|[│|] +[│|] *No content.*)?$/.test(line.trim());
}

export function isStar(line: string): boolean {
  return /^(?:\*$|[│|]\* +[│|])/.test(line.trim());
}

/** The address on the row that stands for a gap in hexv's dump of an image. */
export function gapAddressOf(line: string): string | undefined {
  return /^ *([\da-f]{1,32}) +-- gap of .* -- *$/i.exec(line)?.[1];
}

/** Whether a line counts off the columns, as `00 01 02 03` does. Without an address, so might a row. */
export function isRuler(line: string): boolean {
  if (line.length > LOOKED_AT) return false;
  const numbers = line.trim().split(/[\s-]+/);
  if (/^(?:0123456789abcdef|ascii|text)$/i.test(numbers[numbers.length - 1])) numbers.pop();
  const counts = (base: number): boolean =>
    numbers.every((number, index) => /^\+?[\da-f]{1,2}$/i.test(number) && parseInt(number, base) === index);
  return numbers.length > 1 && (counts(16) || counts(10));
}

/** A line less its colours, odd spaces, and the prompt that gdb puts before a row when it reads from a pipe. */
export function cleanLine(line: string): string {
  const plain = /[^ -~]/.test(line)
    ? line.replace(/\x1b\[[\d:;]*[mGK]|\x1a$/g, '').replace(/[\u00a0\u2000-\u200a\u202f\ufeff]/g, ' ')
    : line;
  return plain.replace(/^(?:\(gdb\) ){1,99}(?=0x)/, '');
}
