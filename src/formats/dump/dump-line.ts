import { NotationError } from '../../notation/notation-error.js';
import { HEX_VALUES } from '../../notation/scan.js';

/** One line of a dump, less its text column. */
export interface DumpRow {
  /** The offset as written; undefined in a dump that has none. */
  readonly label: string | undefined;
  /** The bases that the offset may be in, the most likely first. */
  readonly bases: readonly number[];
  readonly bytes: Buffer;
  /** Set for tcpdump, whose offsets start again with each packet. */
  readonly isPacket?: boolean;
}

const COLOURS = /\x1b\[[\d;]*m/g;
const ODD_SPACES = /[\u00a0\u2000-\u200a\u202f\ufeff]/g;
const FRAME = /^\s*(?:[┌└][─┬┴]+[┐┘]|\+[-+]+\+|│\s+│\s*No content.*)?\s*$/;
const STAR = /^\s*(?:\*\s*$|[│|]\*\s+[│|])/;

const WITH_COLON = /^(\s*(0x)?([\da-f]+): +)(.*)$/i;
const HEXYL = /^(\s*[│|]([\da-f]+)[│|])(?:([^│|]*)│|([^|]*\|[^|]*)\|)/i;
const WITH_SPACE = /^(\s*([\da-f]{6,16}))((?: [^│|>]*)?)([│|>].*)?$/i;
const NO_OFFSETS = /^(\s+)([\da-f]{2}(?: [\da-f]{2})*)\s*(?:>.*<\s*)?$/i;

const glance = (bytes: Buffer): string =>
  bytes
    .toString('latin1')
    .replace(/[^ -~]/g, '.')
    .trim();

/** Whether a line ends with just the text column that xxd gives these bytes, as nearly all do. */
function isGlanceOf(bytes: Buffer, line: string): boolean {
  const start = line.length - bytes.length;
  for (let i = 0; i < bytes.length; i++)
    if (line.charCodeAt(start + i) !== (bytes[i] >= 0x20 && bytes[i] < 0x7f ? bytes[i] : 0x2e)) return false;
  return line.slice(line.indexOf('  '), start).trim() === '';
}

function hexColumn(line: string, start: number, column: string): Buffer {
  const bytes = Buffer.allocUnsafe(column.length >> 1);
  let length = 0;
  for (let index = 0; index < column.length; index++) {
    if (column[index] === ' ' || column[index] === '\t') continue;
    const value =
      ((HEX_VALUES[column.charCodeAt(index)] ?? -1) << 4) | (HEX_VALUES[column.charCodeAt(++index)] ?? -1);
    if (value < 0) return refuseHex(line, start, column, index - 1);
    bytes[length++] = value;
  }
  return bytes.subarray(0, length);
}

function refuseHex(line: string, start: number, column: string, index: number): never {
  const stray = /[^\da-f \t]/i.exec(column);
  if (stray)
    throw new NotationError(
      `"${[...column.slice(stray.index)][0]}" is not a hex digit (0-9, a-f)`,
      line,
      start + stray.index,
    );
  throw new NotationError('odd hex digit: each byte takes two', line, start + index);
}

/** The rest of a row of xxd or tcpdump, where two spaces end the hex. */
function xxdBytes(line: string, start: number, rest: string, hasBits: boolean): Buffer {
  const column = rest.slice(0, rest.search(/ {2}|\t|$/));
  const text = rest.slice(column.length).trim();
  if (/^[01]{8}(?: ?[01]{8})*\s*$/.test(column)) {
    const bits = Buffer.from((column.match(/[01]{8}/g) ?? []).map((digits) => parseInt(digits, 2)));
    if (hasBits || (text === glance(bits) && text.length <= bits.length)) return bits;
  }
  const bytes = hexColumn(line, start, column);
  if (isGlanceOf(bytes, rest)) return bytes;
  const swapped = (): Buffer =>
    Buffer.concat(column.split(' ').map((group) => Buffer.from(group, 'hex').reverse()));
  const shown = glance(bytes);
  // Where two spaces stand within the hex, what follows them is longer than a text column could be.
  if (text.length > bytes.length && /^[\da-f]{2,}\s/i.test(text))
    throw new NotationError(
      'two spaces end the hex column, but more hex follows them',
      line,
      start + column.length,
    );
  if (text !== shown && text !== '' && text === glance(swapped()))
    throw new NotationError('this is a little-endian dump (xxd -e), which cannot be read back', line, start);
  return bytes;
}

/** Reads a line of any of the dumps. Blank lines and frames give undefined. */
export function parseDumpLine(raw: string, hasBits = false): DumpRow | '*' | undefined {
  const line = /[^ -~]/.test(raw) ? raw.replace(COLOURS, '').replace(ODD_SPACES, ' ') : raw;
  const [, head, prefix, label, rest] = WITH_COLON.exec(line) ?? [];
  if (head)
    return {
      label,
      bases: prefix ? [16] : [16, 10],
      bytes: xxdBytes(line, head.length, rest, hasBits),
      isPacket: Boolean(prefix),
    };
  if (STAR.test(line)) return '*';
  if (FRAME.test(line)) return undefined;

  const framed = HEXYL.exec(line);
  if (framed)
    return {
      label: framed[2],
      bases: [16],
      bytes: hexColumn(line, framed[1].length, (framed[3] ?? framed[4]).replace(/[┊|]/, ' ')),
    };
  const spaced = WITH_SPACE.exec(line);
  if (spaced) {
    const [, { length: start }, offset, column, text] = spaced;
    const word = text === undefined || text.startsWith('>') ? /\S{3,}/.exec(column) : null;
    if (word && /^[\da-f]+$/i.test(word[0]))
      throw new NotationError(
        'these are not single bytes in hex; make the dump with hexdump -C or od -tx1',
        line,
        start + word.index,
      );
    const isOd = offset.length === 7 && /^(?: \S|\s*$)/.test(column);
    return { label: offset, bases: isOd ? [8, 10, 16] : [16, 10, 8], bytes: hexColumn(line, start, column) };
  }
  const bare = NO_OFFSETS.exec(line);
  if (bare) return { label: undefined, bases: [], bytes: hexColumn(line, bare[1].length, bare[2]) };
  throw new NotationError(
    'expected a row of a dump, which starts with an offset; for bare hex use decode hex',
    line,
    0,
  );
}
