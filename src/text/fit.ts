// Fitting text into a number of cells without cutting a cluster, or a word where that can be helped.
// The text must be printable already.
import { clustersOf } from './joining.js';
import { PLAIN_ASCII, textWidth } from './printable.js';

/** No cluster that hexv draws is longer than this many UTF-16 units for each cell. */
const UNITS_PER_CELL = 64;

/** As many whole clusters from the start of `text` as fit in `width` cells. */
export function headOf(text: string, width: number): string {
  const near = text.slice(0, Math.max(0, width + 1) * UNITS_PER_CELL);
  if (PLAIN_ASCII.test(near)) return near.slice(0, Math.max(0, width));
  let head = '';
  for (const cluster of clustersOf(near)) {
    if ((width -= textWidth(cluster)) < 0) break;
    head += cluster;
  }
  return head;
}

/** The same from the end. */
export function tailOf(text: string, width: number): string {
  if (width <= 0) return '';
  let tail = '';
  for (const cluster of clustersOf(text.slice(-(width + 1) * UNITS_PER_CELL)).reverse()) {
    if ((width -= textWidth(cluster)) < 0) break;
    tail = cluster + tail;
  }
  return tail;
}

/** The whole words from the start of `text` that fit. If even the first does not, as much of it as does. */
function wordsOf(text: string, width: number): string {
  const head = headOf(text, width);
  if (head === text || text[head.length] === ' ') return head;
  const lastSpace = head.lastIndexOf(' ');
  return head.slice(0, lastSpace + 1).trim() === '' ? head : head.slice(0, lastSpace);
}

/** `text` if it fits, and otherwise its first words and `mark`. */
export function shortened(text: string, width: number, mark: string): string {
  return headOf(text, width) === text ? text : wordsOf(text, width - 1).trimEnd() + (width > 0 ? mark : '');
}

/** Breaks text into lines at spaces. Only a word that is longer than a line is split. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (let rest = text; rest !== '';) {
    const line = wordsOf(rest, width) || clustersOf(rest.slice(0, UNITS_PER_CELL))[0];
    lines.push(line.trimEnd());
    rest = rest.slice(line.length).trimStart();
  }
  return lines;
}
