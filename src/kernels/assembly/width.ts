// The widths of lines of UTF-8, as src/text/line-width.ts gives them for text with no escape sequence.
// src/text/fast-widths.ts drives it.
import { CLUSTER_JOINING, CLUSTER_WIDTH, LINK_CLUSTER, NO_JOIN, UNMEASURED, WIDTH_SIZE } from '../constants';
import { decode, linkAt, noteMissed } from './grid';

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
/** The most bytes that can be needed to see that a cluster has ended. */
const LOOK_AHEAD = 4;

let lineCount = 0;
let stoppedColumn: f64 = 0;
let wasMiss = false;

export function lastLineCount(): i32 {
  return lineCount;
}

export function lastColumn(): f64 {
  return stoppedColumn;
}

export function lastStopWasMiss(): bool {
  return wasMiss;
}

/** The link for a prefix and a code point; 0, and a note of it, if the tables lack it. */
function follow(links: usize, mask: u32, prefix: usize, codePoint: i32): usize {
  const cluster = <usize>load<u32>(inline.always(linkAt(links, mask, prefix, codePoint)), LINK_CLUSTER);
  if (cluster === 0) {
    noteMissed(prefix, codePoint);
    wasMiss = true;
  }
  return cluster;
}

/**
 * Writes the width of each line that ends to `out`, the first having begun with `firstColumn` cells. Returns the
 * start of the cluster at which it stopped: one that is not in the tables yet, is not plain text, or is near `to`.
 */
export function measureLines(
  from: usize,
  to: usize,
  out: usize,
  firstColumn: f64,
  tabSize: f64,
  links: usize,
  mask: u32,
): usize {
  const tab = <u64>tabSize;
  let column = <u64>firstColumn;
  let lines = 0;
  // The cluster in hand starts at `start`, and is not counted yet. It is 0 between clusters.
  let cluster: usize = 0;
  let start = from;
  wasMiss = false;
  for (let at = from; at + LOOK_AHEAD < to;) {
    const byte = <i32>load<u8>(at);
    if (cluster === 0) {
      start = at;
      if (byte < 0x20) {
        if (byte === LINE_FEED) {
          store<f64>(out + WIDTH_SIZE * lines++, <f64>column);
          column = 0;
        } else if (byte === TAB) column += tab ? tab - (column % tab) : 0;
        else if (byte !== RETURN || load<u8>(at, 1) !== LINE_FEED) break;
        start = ++at;
        continue;
      }
      if (byte < 0x7f && load<i8>(at, 1) >= 0) {
        // The last of a run of ASCII is left, since a mark may follow it.
        const isPrintable = i8x16.gt_s(i8x16.add(v128.load(at), i8x16.splat(1)), i8x16.splat(32));
        const run = min<usize>(max<usize>(ctz(~i8x16.bitmask(isPrintable)) - 1, 1), to - at - LOOK_AHEAD);
        column += run;
        start = at += run;
        continue;
      }
    }
    const character = inline.always(decode(at));
    if (character === 0) break;
    const alone = inline.always(follow(links, mask, 0, character >> 8));
    if (alone === 0) break;
    if (cluster !== 0) {
      let longer: usize = NO_JOIN;
      if (load<u16>(cluster, CLUSTER_JOINING) & (load<u16>(alone, CLUSTER_JOINING) >> 8))
        longer = follow(links, mask, cluster, character >> 8);
      if (longer === 0) break;
      if (longer !== NO_JOIN) {
        cluster = longer;
        at += character & 0xff;
        continue;
      }
      column += load<u8>(cluster, CLUSTER_WIDTH);
      cluster = 0;
      start = at;
      if (byte < 0x20 || (byte < 0x7f && load<i8>(at, 1) >= 0)) continue;
    }
    if (load<u8>(alone, CLUSTER_WIDTH) === UNMEASURED) break;
    cluster = alone;
    at += character & 0xff;
  }
  lineCount = lines;
  stoppedColumn = <f64>column;
  return start;
}
