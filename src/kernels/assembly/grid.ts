// hexv's own dump of UTF-8, as src/text/segmenter.ts and src/grid/rows.ts make it. These loops know
// nothing of Unicode: src/grid/fast-dump.ts adds each cluster to their tables when they first meet it.
import {
  CLUSTER_HAS_HIDDEN_PART,
  CLUSTER_JOINING,
  CLUSTER_STYLE,
  CLUSTER_SYMBOL,
  CLUSTER_TEXT,
  CLUSTER_TEXT_LENGTH,
  CLUSTER_WIDTH,
  HEX_PAIR_SIZE,
  LINK_CLUSTER,
  LINK_CODE_POINT,
  LINK_PREFIX,
  LINK_SIZE,
  MAX_STYLES,
  NO_JOIN,
  ORDERED_LINKS,
  START_SIZE,
  STYLE_CHANGE_SIZE,
  STYLE_HIDDEN,
  STYLE_MUTED,
  STYLE_PLAIN,
  STYLE_PLANE,
  SYMBOL_BORDER,
  SYMBOL_DRAWN,
  SYMBOL_FILLER,
  SYMBOL_HIDDEN,
  SYMBOL_PLANE,
  SYMBOL_SIZE,
  SYMBOL_UNFIT,
  VECTOR,
} from '../constants';

const AFTER_LAST_CODE_POINT = 0x110000;

let missedPrefix: usize = 0;
let missedCodePoint = 0;

export function lastMissedPrefix(): usize {
  return missedPrefix;
}

export function lastMissedCodePoint(): i32 {
  return missedCodePoint;
}

/** Notes the link that a kernel needs and the tables lack. */
export function noteMissed(prefix: usize, codePoint: i32): void {
  missedPrefix = prefix;
  missedCodePoint = codePoint;
}

/** The address of the link for a prefix and a code point, or of the free entry where it belongs. */
export function linkAt(links: usize, mask: u32, prefix: usize, codePoint: i32): usize {
  // Hashing would spread the commonest links over more memory than the processor's caches hold.
  if (prefix === 0 && codePoint < ORDERED_LINKS) return links + LINK_SIZE * (mask + 1 + codePoint);
  let slot = ((<u32>prefix * 0x85ebca6b) ^ (<u32>codePoint * 0x9e3779b1)) >> 12;
  let link: usize;
  do link = links + LINK_SIZE * (slot++ & mask);
  while (
    load<u32>(link, LINK_CLUSTER) !== 0 &&
    (load<u32>(link, LINK_PREFIX) !== <u32>prefix || load<i32>(link, LINK_CODE_POINT) !== codePoint)
  );
  return link;
}

function isContinuation(bytes: v128): v128 {
  return i8x16.lt_s(bytes, i8x16.splat(<i8>0xc0));
}

/** A bit for each of 16 bytes that is a lead byte with all its continuation bytes after it. */
function leadsAt(at: usize): i32 {
  const bytes = v128.load(at);
  const hasThird = isContinuation(v128.load(at, 2));
  const hasFourth = v128.and(hasThird, isContinuation(v128.load(at, 3)));
  // The leads end before e0, f0 or f5, by how many continuation bytes follow.
  const more = v128.or(v128.and(hasThird, i8x16.splat(0x10)), v128.and(hasFourth, i8x16.splat(5)));
  const isLead = v128.and(
    i8x16.gt_s(bytes, i8x16.splat(<i8>0xc1)),
    i8x16.lt_s(bytes, v128.or(more, i8x16.splat(<i8>0xe0))),
  );
  return i8x16.bitmask(v128.and(isLead, isContinuation(v128.load(at, 1))));
}

/**
 * Gives each byte the symbol, and the one of the five styles, that it has as a cluster of its own. `leads` is
 * where address 0 would have its bit in a table of the bytes that may start a longer character.
 */
export function classifyBytes(
  from: usize,
  to: usize,
  leads: usize,
  nul: i8,
  space: i8,
  ascii: i8,
  control: i8,
  invalid: i8,
): void {
  do {
    const bytes = v128.load(from);
    const isPrintable = i8x16.gt_s(i8x16.add(bytes, i8x16.splat(1)), i8x16.splat(32));
    const isBreak = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(9)), i8x16.splat(4));
    let style = v128.bitselect(i8x16.splat(ascii), i8x16.splat(control), isPrintable);
    style = v128.bitselect(i8x16.splat(space), style, v128.or(isBreak, i8x16.eq(bytes, i8x16.splat(32))));
    style = v128.bitselect(i8x16.splat(invalid), style, i8x16.lt_s(bytes, i8x16.splat(0)));
    style = v128.bitselect(i8x16.splat(nul), style, i8x16.eq(bytes, i8x16.splat(0)));
    v128.store(from, style, STYLE_PLANE);
    v128.store(from, v128.bitselect(bytes, i8x16.splat(46), isPrintable), SYMBOL_PLANE);
    store<u16>(leads + (from >> 3), leadsAt(from));
  } while ((from += 16) < to);
}

/** The next address whose bit is set in `leads`, or one from `to` on. */
function nextLead(from: usize, to: usize, leads: usize): usize {
  for (; from < to; from += 56) {
    const bits = load<u64>(leads + (from >> 3)) >> (from & 7);
    if (bits) return from + <usize>ctz(bits);
  }
  return from;
}

/** The code point at an address, shifted up by 8 over its length; 0 if there is none. */
export function decode(at: usize): i32 {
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
  return codePoint >= 0x10000 && codePoint < AFTER_LAST_CODE_POINT ? (codePoint << 8) | 4 : 0;
}

/**
 * Corrects the styles and symbols of each cluster that has more than ASCII in it, and puts its address in
 * `starts`. Returns `to`, or the start of a cluster that is not in the tables yet.
 */
export function segmentUtf8(
  from: usize,
  to: usize,
  leads: usize,
  starts: usize,
  links: usize,
  mask: u32,
): usize {
  const origin = starts - START_SIZE * from;
  for (let at = from, lead = nextLead(at, to, leads); lead < to; lead = nextLead(at, to, leads)) {
    const start = (at = lead > at && load<u8>(lead - 1) < 0x80 ? lead - 1 : lead);
    let cluster: usize = 0;
    for (let character = decode(at); character !== 0 && at < to; character = decode(at)) {
      missedPrefix = 0;
      missedCodePoint = character >> 8;
      let next = <usize>load<u32>(linkAt(links, mask, 0, missedCodePoint), LINK_CLUSTER);
      if (next !== 0 && cluster !== 0) {
        if (!(load<u16>(cluster, CLUSTER_JOINING) & (load<u16>(next, CLUSTER_JOINING) >> 8))) break;
        next = load<u32>(linkAt(links, mask, (missedPrefix = cluster), missedCodePoint), LINK_CLUSTER);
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
    store<u32>(origin + START_SIZE * start, cluster);
    for (let rest = start; rest < at; rest++) {
      store<u8>(rest, load<u8>(cluster, CLUSTER_STYLE), STYLE_PLANE);
      store<u8>(rest, SYMBOL_FILLER, SYMBOL_PLANE);
    }
    store<u8>(start, load<u8>(cluster, CLUSTER_SYMBOL), SYMBOL_PLANE);
  }
  return to;
}

function changeStyle(out: usize, changes: usize, from: i32, to: i32): usize {
  const change = changes + STYLE_CHANGE_SIZE * (MAX_STYLES * from + to);
  v128.store(out, v128.load(change));
  return out + load<u8>(change, STYLE_CHANGE_SIZE - 1);
}

function putSymbol(out: usize, symbols: usize, index: i32): usize {
  const symbol = load<u32>(symbols + SYMBOL_SIZE * index);
  store<u32>(out, symbol);
  return out + (symbol >> 24);
}

/** Writes the hex of a row. `gaps` holds the width of each column, and `pairs` the digits of each byte. */
function hexColumn(from: usize, to: usize, out: usize, gaps: usize, pairs: usize, changes: usize): usize {
  let style = STYLE_MUTED;
  for (; from < to; from++, gaps++) {
    if (changes) {
      out = changeStyle(out, changes, style, load<u8>(from, STYLE_PLANE));
      style = load<u8>(from, STYLE_PLANE);
    }
    store<u32>(out, load<u32>(pairs + HEX_PAIR_SIZE * <usize>load<u8>(from)));
    out += load<u8>(gaps);
  }
  return changes ? changeStyle(out, changes, style, STYLE_MUTED) : out;
}

/** Writes the text of a row, and one spare cell. `origin` is where `starts` would have the entry for address 0. */
function textColumn(at: usize, to: usize, out: usize, origin: usize, symbols: usize, changes: usize): usize {
  let style = STYLE_MUTED;
  for (; at < to; at++) {
    const symbol = <i32>load<u8>(at, SYMBOL_PLANE);
    if (changes) {
      const wanted = select<i32>(
        style,
        select<i32>(STYLE_MUTED, load<u8>(at, STYLE_PLANE), symbol === SYMBOL_FILLER),
        symbol === 32,
      );
      out = changeStyle(out, changes, style, wanted);
      style = wanted;
    }
    if (symbol !== SYMBOL_DRAWN) {
      out = putSymbol(out, symbols, symbol);
      continue;
    }
    const cluster = load<usize>(origin + START_SIZE * at);
    const width = <usize>load<u8>(cluster, CLUSTER_WIDTH);
    // Only whether the glyph fits with a cell to spare matters, so count no further.
    let room: usize = 1;
    while (room <= width && at + room < to && load<u8>(at + room, SYMBOL_PLANE) === SYMBOL_FILLER) room++;
    if (at + room === to) room++;
    if (width > room) {
      out = putSymbol(out, symbols, SYMBOL_UNFIT);
      continue;
    }
    const length = <usize>load<u16>(cluster, CLUSTER_TEXT_LENGTH);
    for (let done: usize = 0; done < length; done += VECTOR)
      v128.store(out + done, v128.load(cluster + done, CLUSTER_TEXT));
    out += length;
    at += width - 1;
    if (load<u8>(cluster, CLUSTER_HAS_HIDDEN_PART) && width < room) {
      out = putSymbol(changes ? changeStyle(out, changes, style, STYLE_HIDDEN) : out, symbols, SYMBOL_HIDDEN);
      style = STYLE_HIDDEN;
      at++;
    }
  }
  if (at === to) store<u8>(out++, 32);
  return changes ? changeStyle(out, changes, style, STYLE_MUTED) : out;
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
  const origin = starts - START_SIZE * from;
  for (let offset = <u64>firstOffset; count > 0; count--, from += columns, offset += columns) {
    if (changes) out = changeStyle(out, changes, STYLE_PLAIN, STYLE_MUTED);
    if (offsetDigits & 1)
      store<u8>(out++, load<u8>(pairs + HEX_PAIR_SIZE * <usize>(offset >> (4 * offsetDigits - 4)), 1));
    for (let shift = 4 * (offsetDigits & ~1) - 8; shift >= 0; shift -= 8, out += 2)
      store<u32>(out, load<u32>(pairs + HEX_PAIR_SIZE * ((<usize>(offset >> shift)) & 255)));
    out = putSymbol(hexColumn(from, from + columns, out + 2, gaps, pairs, changes), symbols, SYMBOL_BORDER);
    out = putSymbol(textColumn(from, from + columns, out, origin, symbols, changes), symbols, SYMBOL_BORDER);
    if (changes) out = changeStyle(out, changes, STYLE_MUTED, STYLE_PLAIN);
    store<u8>(out++, 10);
  }
  return out;
}
