// The fast path: most lines of most files are plain ASCII, and hold nothing to find.

const [TAB, LF, CR] = [9, 10, 13];
/** Outweighs all the line feeds that one step can count. */
const NOT_PLAIN = 64;
const STEP = 16;

const weightOf = (byte: number): number =>
  byte === LF ? 1 : byte === TAB || (byte >= 0x20 && byte < 0x7f) ? 0 : NOT_PLAIN;
const WEIGHTS = Uint8Array.from({ length: 256 }, (_, byte) => weightOf(byte));

let pairWeights: Uint8Array | undefined;

function weighPairs(): Uint8Array {
  const weights = new Uint8Array(0x10000);
  const rows = [0, 1, NOT_PLAIN].map((extra) => WEIGHTS.map((weight) => weight + extra));
  for (let high = 0; high < 256; high++) weights.set(rows[Math.min(WEIGHTS[high], 2)], high << 8);
  return weights;
}

/** Whole lines of printable ASCII and tabs. */
export interface PlainLines {
  readonly to: number;
  readonly count: number;
}

/** Passes over plain lines that end in LF, two bytes to a look-up. */
export function skipLfLines(bytes: Buffer, words: DataView, from: number): PlainLines {
  const pairs = (pairWeights ??= weighPairs());
  const { length } = bytes;
  let index = from;
  let count = 0;
  for (; index + STEP <= length; index += STEP) {
    const a = words.getInt32(index, true);
    const b = words.getInt32(index + 4, true);
    const c = words.getInt32(index + 8, true);
    const d = words.getInt32(index + 12, true);
    const firstHalf = pairs[a & 0xffff] + pairs[a >>> 16] + pairs[b & 0xffff] + pairs[b >>> 16];
    const sum = firstHalf + pairs[c & 0xffff] + pairs[c >>> 16] + pairs[d & 0xffff] + pairs[d >>> 16];
    if (sum >= NOT_PLAIN) break;
    count += sum;
  }
  for (; index < length && WEIGHTS[bytes[index]] < NOT_PLAIN; index++) count += WEIGHTS[bytes[index]];
  return { to: count === 0 ? from : bytes.lastIndexOf(LF, index - 1) + 1, count };
}

/** Passes over plain lines that end in CR LF. */
export function skipCrLfLines(bytes: Buffer, from: number): PlainLines {
  let to = from;
  let count = 0;
  for (let index = from; index < bytes.length - 1; index++) {
    if (WEIGHTS[bytes[index]] === 0) continue;
    if (bytes[index] !== CR || bytes[++index] !== LF) break;
    to = index + 1;
    count++;
  }
  return { to, count };
}
