// hexv's own dump of UTF-8, as src/text/segmenter.ts and src/grid/rows.ts make it. These loops know
// nothing of Unicode: src/grid/fast-dump.ts teaches them each cluster when they first meet it.

/** What is known of a cluster, or of the start of one. Its address stands for it. */
@unmanaged
class Cluster {
  joining: u16;
  style: u8;
  /** The symbol for its first byte. */
  symbol: u8;
  width: u8;
  hasHiddenPart: u8;
  drawnLength: u16;
  // The drawn text follows.
}

const CLUSTER_SIZE = 8;
const INVALID = 0x110000;
const NO_JOIN: usize = 1;

// Symbols, beyond ASCII. Each entry of their table has up to three bytes of text, and then their count.
const BORDER = 128;
const FILLER = 129;
const HIDDEN = 130;
const UNFIT = 132;
const DRAWN = 133;

// Styles: three of the grid's own, then one for each Kind. A change from one to another has sixteen bytes
// in their table, of which the last is the count.
const PLAIN = 0;
const MUTED = 1;
const HIDDEN_STYLE = 2;
const KIND = 3;

/** Each byte of text has its style this far after it, and its symbol twice as far. */
const PLANE: usize = 65536 + 128;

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

/** Gives each byte the style and symbol that it has if it is no part of a longer cluster. */
export function classifyBytes(from: usize, to: usize): void {
  for (; from < to; from += 16) {
    const bytes = v128.load(from);
    const isPrintable = i8x16.gt_s(i8x16.add(bytes, i8x16.splat(1)), i8x16.splat(32));
    const isBreak = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(9)), i8x16.splat(4));
    let kind = v128.bitselect(i8x16.splat(2), i8x16.splat(3), isPrintable);
    kind = v128.bitselect(i8x16.splat(1), kind, v128.or(isBreak, i8x16.eq(bytes, i8x16.splat(32))));
    kind = v128.bitselect(i8x16.splat(7), kind, i8x16.lt_s(bytes, i8x16.splat(0)));
    kind = v128.andnot(kind, i8x16.eq(bytes, i8x16.splat(0)));
    v128.store(from, i8x16.add(kind, i8x16.splat(<i8>KIND)), PLANE);
    v128.store(from, v128.bitselect(bytes, i8x16.splat(46), isPrintable), 2 * PLANE);
  }
}

/** The next lead byte that has a continuation byte after it, or an address from `to` on. */
function nextLead(from: usize, to: usize): usize {
  for (; from < to; from += 16) {
    const isLead = i8x16.ge_u(v128.load(from), i8x16.splat(<i8>0xc2));
    const lanes = i8x16.bitmask(v128.and(isLead, i8x16.lt_s(v128.load(from, 1), i8x16.splat(<i8>0xc0))));
    if (lanes) return from + ctz(lanes);
  }
  return from;
}

/** The code point at an address, shifted up by 8 over its length; 0 if there is none. */
function decode(at: usize): i32 {
  const word = load<i32>(at);
  if ((word & 0x80) === 0) return ((word & 0x7f) << 8) | 1;
  const second = (word >> 8) & 0x3f;
  const third = (word >> 16) & 0x3f;
  if ((word & 0xc0e0) === 0x80c0) return word & 0x1e ? ((((word & 0x1f) << 6) | second) << 8) | 2 : 0;
  if ((word & 0xc0c0f0) === 0x8080e0) {
    const codePoint = ((word & 15) << 12) | (second << 6) | third;
    return codePoint >= 0x800 && codePoint >> 11 !== 0x1b ? (codePoint << 8) | 3 : 0;
  }
  if ((word & 0xc0c0c0f8) !== 0x808080f0) return 0;
  const codePoint = ((word & 7) << 18) | (second << 12) | (third << 6) | ((word >> 24) & 0x3f);
  return codePoint >= 0x10000 && codePoint < INVALID ? (codePoint << 8) | 4 : 0;
}

/**
 * Corrects the planes for each cluster that has more than ASCII in it, and puts its address in `starts`,
 * four bytes for each byte of text. Returns `to`, or the start of a cluster that it must first be taught.
 */
export function segmentUtf8(from: usize, to: usize, starts: usize, links: usize, mask: u32): usize {
  const origin = starts - 4 * from;
  for (let at = from, lead = nextLead(at, to); lead < to; lead = nextLead(at, to)) {
    const start = (at = lead > at && load<u8>(lead - 1) < 0x80 ? lead - 1 : lead);
    let cluster: usize = 0;
    for (let character = decode(at); character !== 0 && at < to; character = decode(at)) {
      missedPrefix = 0;
      missedCodePoint = character >> 8;
      let next = <usize>load<u32>(linkAt(links, mask, 0, missedCodePoint));
      if (next !== 0 && cluster !== 0) {
        if (!(changetype<Cluster>(cluster).joining & (changetype<Cluster>(next).joining >> 8))) break;
        next = load<u32>(linkAt(links, mask, (missedPrefix = cluster), missedCodePoint));
      }
      if (next === 0) return start;
      if (next === NO_JOIN) break;
      cluster = next;
      at += character & 0xff;
    }
    if (at <= start + 1) {
      at = start + 1;
      continue;
    }
    store<u32>(origin + 4 * start, cluster);
    for (let rest = start; rest < at; rest++) {
      store<u8>(rest, changetype<Cluster>(cluster).style, PLANE);
      store<u8>(rest, FILLER, 2 * PLANE);
    }
    store<u8>(start, changetype<Cluster>(cluster).symbol, 2 * PLANE);
  }
  return to;
}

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

/** `gaps` has how far each column moves the output on, and `pairs` each byte's digits and two spaces. */
function hexColumn(from: usize, to: usize, out: usize, gaps: usize, pairs: usize, changes: usize): usize {
  let style = MUTED;
  for (; from < to; from++, gaps++) {
    if (changes) {
      out = changeStyle(out, changes, style, load<u8>(from, PLANE));
      style = load<u8>(from, PLANE);
    }
    store<u32>(out, load<u32>(pairs + 4 * <usize>load<u8>(from)));
    out += load<u8>(gaps);
  }
  return changes ? changeStyle(out, changes, style, MUTED) : out;
}

/** The cells of a row, and its spare one. `origin` plus four times a byte's address is its entry in `starts`. */
function textColumn(at: usize, to: usize, out: usize, origin: usize, symbols: usize, changes: usize): usize {
  let style = MUTED;
  for (; at < to; at++) {
    const symbol = <i32>load<u8>(at, 2 * PLANE);
    if (changes) {
      const wanted = select<i32>(
        style,
        select<i32>(MUTED, load<u8>(at, PLANE), symbol === FILLER),
        symbol === 32,
      );
      out = changeStyle(out, changes, style, wanted);
      style = wanted;
    }
    if (symbol !== DRAWN) {
      out = putSymbol(out, symbols, symbol);
      continue;
    }
    const cluster = load<Cluster>(origin + 4 * at);
    // Only whether the glyph fits with a cell to spare matters, so count no further.
    let room: usize = 1;
    while (room <= cluster.width && at + room < to && load<u8>(at + room, 2 * PLANE) === FILLER) room++;
    if (at + room === to) room++;
    if (cluster.width > room) {
      out = putSymbol(out, symbols, UNFIT);
      continue;
    }
    for (let done: usize = 0; done < cluster.drawnLength; done += 16)
      v128.store(out + done, v128.load(changetype<usize>(cluster) + done, CLUSTER_SIZE));
    out += cluster.drawnLength;
    at += cluster.width - 1;
    if (cluster.hasHiddenPart && cluster.width < room) {
      out = putSymbol(changes ? changeStyle(out, changes, style, HIDDEN_STYLE) : out, symbols, HIDDEN);
      style = HIDDEN_STYLE;
      at++;
    }
  }
  if (at === to) store<u8>(out++, 32);
  return changes ? changeStyle(out, changes, style, MUTED) : out;
}

/** Writes `count` whole rows, and returns the address after them. Without colour, `changes` is 0. */
export function formatGrid(
  from: usize,
  starts: usize,
  count: i32,
  columns: usize,
  out: usize,
  firstOffset: f64,
  offsetDigits: i32,
  gaps: usize,
  pairs: usize,
  symbols: usize,
  changes: usize,
): usize {
  const origin = starts - 4 * from;
  for (let offset = <u64>firstOffset; count > 0; count--, from += columns, offset += columns) {
    if (changes) out = changeStyle(out, changes, PLAIN, MUTED);
    if (offsetDigits & 1)
      store<u8>(out++, load<u8>(pairs + 4 * <usize>(offset >> (4 * offsetDigits - 4)), 1));
    for (let shift = 4 * (offsetDigits & ~1) - 8; shift >= 0; shift -= 8, out += 2)
      store<u32>(out, load<u32>(pairs + 4 * ((<usize>(offset >> shift)) & 255)));
    out = putSymbol(hexColumn(from, from + columns, out + 2, gaps, pairs, changes), symbols, BORDER);
    out = putSymbol(textColumn(from, from + columns, out, origin, symbols, changes), symbols, BORDER);
    if (changes) out = changeStyle(out, changes, MUTED, PLAIN);
    store<u8>(out++, 10);
  }
  return out;
}
