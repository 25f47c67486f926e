// hexv's own dump of UTF-8, as src/text/segmenter.ts and src/grid/rows.ts make it. These loops know
// nothing of Unicode: src/grid/fast-dump.ts teaches them each cluster when they first meet it.

/** What is known of a cluster, or of the start of one. Its address stands for it. */
@unmanaged
class Cluster {
  joining: u16;
  /** An index into the table of style changes. */
  style: u8;
  /** The character that shows it in one cell, or 0. */
  ascii: u8;
  /** What its other bytes show as, if not filler. */
  restAscii: u8;
  /** 0 if it needs a stand-in. */
  width: u8;
  standIn: u8;
  hasHiddenPart: u8;
  drawnLength: u32;
  // The drawn text follows.
}

const CLUSTER_SIZE = 12;
const INVALID = 0x110000;
const NO_JOIN: usize = 1;

let missedPrefix: usize = 0;
let missedCodePoint = 0;

export function lastMissedPrefix(): usize {
  return missedPrefix;
}

export function lastMissedCodePoint(): i32 {
  return missedCodePoint;
}

/** The place, in a hash table of 12-byte entries, of the cluster that a code point makes of a prefix. */
export function linkAt(links: usize, mask: u32, prefix: usize, codePoint: i32): usize {
  let slot = ((<u32>prefix * 0x85ebca6b) ^ (<u32>codePoint * 0x9e3779b1)) >> 12;
  let link: usize;
  do link = links + 12 * (slot++ & mask);
  while (load<u32>(link) !== 0 && (load<u32>(link, 4) !== <u32>prefix || load<i32>(link, 8) !== codePoint));
  return link;
}

/**
 * Puts in `cells`, for each byte, the cluster that starts there or 0. `singles` has those of the 128
 * ASCII bytes, and then that of invalid bytes. Returns `to`, or the start of a cluster that it must be taught.
 */
export function segmentUtf8(
  from: usize,
  to: usize,
  cells: usize,
  singles: usize,
  links: usize,
  mask: u32,
): usize {
  const origin = cells - 4 * from;
  let cluster = <usize>load<u32>(singles, 4 * 128);
  let start = from;
  for (let at = from; at < to;) {
    let codePoint = <i32>load<u8>(at);
    let length: usize = 1;
    let next = <usize>load<u32>(singles + 4 * min(codePoint, 128));
    v128.store(origin + 4 * at, i32x4.splat(0));
    if ((codePoint >= 0xc0) & (codePoint <= 0xf7) & ((load<u8>(at, 1) & 0xc0) === 0x80)) {
      const whole = <usize>clz(~(codePoint << 24));
      codePoint &= 0x7f >> (<i32>whole);
      for (; length < whole && (load<u8>(at + length) & 0xc0) === 0x80; length++)
        codePoint = (codePoint << 6) | (load<u8>(at + length) & 0x3f);
      const smallest = whole === 2 ? 0x80 : whole === 3 ? 0x800 : 0x10000;
      if (length === whole && codePoint >= smallest && codePoint < INVALID && codePoint >> 11 !== 0x1b) {
        next = load<u32>(linkAt(links, mask, 0, codePoint));
        if (next === 0) {
          missedPrefix = 0;
          missedCodePoint = codePoint;
          return start;
        }
      }
    }
    let longer = NO_JOIN;
    if (changetype<Cluster>(cluster).joining & (changetype<Cluster>(next).joining >> 8)) {
      longer = load<u32>(linkAt(links, mask, cluster, codePoint));
      if (longer === 0) {
        missedPrefix = cluster;
        missedCodePoint = codePoint;
        return start;
      }
    }
    if (longer === NO_JOIN) start = at;
    cluster = longer === NO_JOIN ? next : longer;
    store<u32>(origin + 4 * start, cluster);
    at += length;
  }
  return to;
}

// Indexes into `symbols`, whose entries have up to three bytes of text and then their length.
const BORDER = 128;
const FILLER = 129;
const HIDDEN = 130;

// Indexes into `changes`, whose entries have up to fifteen bytes of text and then their length.
const PLAIN = 0;
const MUTED = 1;
const HIDDEN_STYLE = 2;

function changeStyle(out: usize, changes: usize, from: i32, to: i32): usize {
  const change = changes + 16 * (16 * from + to);
  v128.store(out, v128.load(change));
  return out + load<u8>(change, 15);
}

function putSymbol(out: usize, symbols: usize, index: i32): usize {
  const symbol = load<u32>(symbols + 4 * index);
  store<u32>(out, symbol);
  return out + (symbol >> 24);
}

/**
 * Writes `count` whole rows, and returns the address after them. `gaps` has the spaces after each column,
 * and `pairs` the two digits of each byte. The cell of the first byte may continue an earlier cluster.
 */
export function formatGrid(
  from: usize,
  cells: usize,
  count: i32,
  columns: i32,
  out: usize,
  firstOffset: f64,
  offsetDigits: i32,
  gaps: usize,
  pairs: usize,
  symbols: usize,
  changes: usize,
): usize {
  let first = cells;
  while (load<u32>(first) === 0) first -= 4;
  let carried = load<Cluster>(first);
  for (
    let offset = <u64>firstOffset;
    count > 0;
    count--, from += columns, cells += 4 * columns, offset += columns
  ) {
    out = changeStyle(out, changes, PLAIN, MUTED);
    for (let digit = offsetDigits - 1; digit >= 0; digit--)
      store<u8>(out++, load<u8>(pairs + 2 * ((<usize>(offset >> (4 * digit))) & 15), 1));
    store<u16>(out, 0x2020);
    out += 2;

    let style = MUTED;
    let cluster = carried;
    for (let column = 0; column < columns; column++) {
      const starting = load<u32>(cells + 4 * column);
      cluster = changetype<Cluster>(select<u32>(starting, changetype<u32>(cluster), starting));
      out = changeStyle(out, changes, style, cluster.style);
      style = cluster.style;
      store<u32>(out, load<u16>(pairs + 2 * <usize>load<u8>(from + column)) | 0x20200000);
      out += 2 + load<u8>(gaps + column);
    }
    out = putSymbol(changeStyle(out, changes, style, MUTED), symbols, BORDER);
    style = MUTED;

    let column = 0;
    for (; column < columns; column++) {
      const starting = load<u32>(cells + 4 * column);
      carried = changetype<Cluster>(select<u32>(starting, changetype<u32>(carried), starting));
      const ascii = <i32>select<u8>(carried.ascii, carried.restAscii, starting);
      if ((ascii !== 0) | (starting === 0)) {
        const wanted = select<i32>(style, select<i32>(carried.style, MUTED, ascii), ascii === 32);
        out = putSymbol(changeStyle(out, changes, style, wanted), symbols, select<i32>(ascii, FILLER, ascii));
        style = wanted;
        continue;
      }
      let room = 1;
      while (column + room < columns && load<u32>(cells + 4 * (column + room)) === 0) room++;
      if (column + room === columns) room++;
      out = changeStyle(out, changes, style, carried.style);
      style = carried.style;
      const width = <i32>carried.width;
      if (width === 0 || width > room) {
        out = putSymbol(out, symbols, carried.standIn);
        continue;
      }
      for (let done: usize = 0; done < carried.drawnLength; done += 16)
        v128.store(out + done, v128.load(changetype<usize>(carried) + done, CLUSTER_SIZE));
      out += carried.drawnLength;
      column += width - 1;
      if (carried.hasHiddenPart && width < room) {
        out = putSymbol(changeStyle(out, changes, style, HIDDEN_STYLE), symbols, HIDDEN);
        style = HIDDEN_STYLE;
        column++;
      }
    }
    if (column === columns) store<u8>(out++, 32);
    out = changeStyle(
      putSymbol(changeStyle(out, changes, style, MUTED), symbols, BORDER),
      changes,
      MUTED,
      PLAIN,
    );
    store<u8>(out++, 10);
  }
  return out;
}
