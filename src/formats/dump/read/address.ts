/**
 * How a row starts: `0010:`, openssl's `0010 -`, a plain `0010`, hexyl's `│0010│`, or with no address at all,
 * as in `od -An`.
 */
export type RowStyle = 'colon' | 'dash' | 'plain' | 'boxed' | 'bare';

/** A line of a dump, split after its address. */
export interface Row {
  readonly line: string;
  readonly style: RowStyle;
  /** The digits of the address. */
  readonly label: string;
  /** Whether they follow `0x`. */
  readonly hasPrefix: boolean;
  /** Whether gdb's `<symbol>` follows them. */
  readonly hasSymbol: boolean;
  readonly indent: number;
  /** Where the digits of the address end in the line. */
  readonly labelEnd: number;
  /** Where all of the address ends, and where the first thing after it starts. */
  readonly bodyStart: number;
  readonly dataStart: number;
}

const ADDRESS = /^(0x)?([\da-f]{8}`[\da-f]{8}|[\da-f]{1,32})(?:( <.*?>)?(:)|( -))?(?=[ \t]|$)/i;
const BOXED_ADDRESS = /^[│|]([\da-f]{1,32})[│|]/i;
/** Any fewer digits with no colon after them are a byte. */
const SHORTEST_PLAIN_LABEL = 4;

/** The index of the first character from `from` on that is not a space or a tab. */
export function skipBlanks(line: string, from: number): number {
  while (line[from] === ' ' || line[from] === '\t') from++;
  return from;
}

/** Gives undefined for a line that does not start as a row does. */
export function splitRow(line: string): Row | undefined {
  const indent = skipBlanks(line, 0);
  const rest = line.slice(indent);
  const row = (style: RowStyle, label: string, labelEnd: number, length: number): Row => ({
    line,
    style,
    label,
    hasPrefix: match?.[1] !== undefined,
    hasSymbol: match?.[3] !== undefined,
    indent,
    labelEnd: indent + labelEnd,
    bodyStart: indent + length,
    dataStart: skipBlanks(line, indent + length),
  });
  const match = ADDRESS.exec(rest);
  if (!match) {
    const boxed = BOXED_ADDRESS.exec(rest);
    return boxed ? row('boxed', boxed[1], boxed[0].length - 1, boxed[0].length) : undefined;
  }
  const [{ length }, prefix = '', digits, , colon, dash] = match;
  if (colon || digits.length >= SHORTEST_PLAIN_LABEL) {
    const style = colon ? 'colon' : dash ? 'dash' : 'plain';
    return row(style, digits.replace('`', ''), prefix.length + digits.length, length);
  }
  return indent > 0 && length === 2 ? row('bare', '', 0, 0) : undefined;
}

/** Whether a row is an address and no more, as closes the dumps of od and hexdump. */
export function isClosing({ line, style, dataStart }: Row): boolean {
  return style === 'plain' && dataStart === line.length;
}

/** The value of an address, which may be past 2^53; undefined if it has a digit that the base lacks. */
export function addressIn(label: string, base: number): bigint | undefined {
  if (base === 16) return BigInt(`0x${label}`);
  if (base === 10) return /^\d+$/.test(label) ? BigInt(label) : undefined;
  return /^[0-7]+$/.test(label) ? BigInt(`0o${label}`) : undefined;
}

/** Whether what could be the address of a first row is more likely the start of bare hex. */
export function isBareHex(row: Row): boolean {
  const { line, style, label, hasPrefix, bodyStart, dataStart } = row;
  // This is how od -An -tu1 shows one byte.
  if (style === 'bare') return /^ {2,}\d\d$/.test(line);
  if (style !== 'plain') return false;
  if (isClosing(row)) return label.length < 6 || /[^0]/.test(label);
  const rest = line.slice(dataStart).trimEnd();
  if (hasPrefix || label === '000000' || dataStart > bodyStart + 1 || /[^\da-f ]/i.test(rest)) return false;
  const [{ length }] = rest.split(' ', 1);
  return (
    (length === label.length && (row.indent === 0 || !rest.includes('  '))) ||
    (label.length < 6 && label[0] !== '0')
  );
}

/** HxD starts a selection in the middle of a row, under the row's own address. This is how many bytes in. */
export function skippedBytes(
  { line, style, label, hasPrefix, bodyStart, dataStart }: Row,
  hasTitles: boolean,
): number {
  const skipped = (dataStart - bodyStart - 2) / 3;
  const isByteAt = (index: number): boolean => /^ [\da-f]{2}(?: |$)/i.test(line.slice(index - 1, index + 3));
  // Without the titles of the columns, it is known by a byte in the last of 16.
  const isHxd =
    style === 'plain' && !hasPrefix && label.length === 8 && (hasTitles || isByteAt(bodyStart + 2 + 15 * 3));
  return isHxd && Number.isInteger(skipped) && skipped > 0 && isByteAt(dataStart) ? skipped : 0;
}
