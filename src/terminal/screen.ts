import { Canvas, SPACE, type PlacedCluster } from '../grid/canvas.js';
import { Pen } from '../grid/pen.js';
import { PLAIN } from '../grid/style.js';

/** Rows that have moved up by `count` (down if negative) since the last frame. */
export interface Scroll {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/** Redrawing fewer unchanged cells than this is about as cheap as moving over them. */
const LONGEST_GAP = 6;

// What a cell of the row in hand needs, besides 0 for nothing.
const STALE = 1;
const UNDER_CLUSTER = 2;

function isSameOverlay(a: PlacedCluster, b: PlacedCluster): boolean {
  return a.x === b.x && a.style === b.style && a.room === b.room && a.glyph.drawn === b.glyph.drawn;
}

/** Knows what the terminal shows, and writes only what a new frame changes. */
export class Screen {
  private readonly pen = new Pen();
  private shown: Canvas | undefined;
  private stale = new Uint8Array(0);

  /** Forgets what is shown, so that the next frame is drawn in full. */
  invalidate(): void {
    this.shown = undefined;
  }

  /** Takes note that something else has erased a row. */
  blankRow(y: number): void {
    if (this.shown && y < this.shown.height) this.shown.clearRows(y, y + 1);
  }

  /** The bytes that turn the screen into `frame`; none if it already is. Valid until the next call. */
  update(frame: Canvas, scroll?: Scroll): Buffer {
    const { pen } = this;
    pen.raw(BEGIN_UPDATE);
    const isFresh = this.shown?.width !== frame.width || this.shown.height !== frame.height;
    if (!this.shown || isFresh) {
      this.shown = new Canvas(frame.width, frame.height);
      this.stale = new Uint8Array(frame.width);
      pen.raw('\x1b[m\x1b[2J');
    } else if (scroll) {
      const { from, to, count } = scroll;
      pen.raw(
        `\x1b[${from + 1};${to}r\x1b[${from + 1}H\x1b[${Math.abs(count)}${count > 0 ? 'M' : 'L'}\x1b[r`,
      );
      this.shown.scroll(from, to, count);
    }
    for (let y = 0; y < frame.height; y++) {
      if (isFresh) this.drawWholeRow(frame, y);
      else if (this.findStale(this.shown, frame, y)) this.drawStale(frame, y);
    }
    this.shown.copyFrom(frame);
    pen.use(PLAIN);
    pen.raw(END_UPDATE);
    const bytes = pen.take();
    return bytes.subarray(0, bytes.length === BEGIN_UPDATE.length + END_UPDATE.length ? 0 : bytes.length);
  }

  /** Marks the cells of a row that must be drawn again, and says whether there are any. */
  private findStale(shown: Canvas, frame: Canvas, y: number): boolean {
    const { stale } = this;
    const { width, characters, styles } = frame;
    const { characters: oldCharacters, styles: oldStyles } = shown;
    let any = 0;
    for (let x = 0, index = y * width; x < width; x++, index++) {
      any |= stale[x] =
        characters[index] !== oldCharacters[index] || styles[index] !== oldStyles[index] ? STALE : 0;
    }

    const [before, after] = [shown.clusters[y], frame.clusters[y]];
    const kept: PlacedCluster[] = [];
    for (let i = 0, j = 0; i < before.length || j < after.length;) {
      if (i < before.length && j < after.length && isSameOverlay(before[i], after[j])) {
        kept.push(after[j++]);
        i++;
        continue;
      }
      const { x, glyph } =
        j === after.length || (i < before.length && before[i].x <= after[j].x) ? before[i++] : after[j++];
      for (let cell = Math.min(width, x + glyph.reach) - 1; cell >= x; cell--) stale[cell] = STALE;
      any = STALE;
    }
    if (!any) return false;

    // Writing anywhere within a cluster's reach may break it, so it is redrawn whole.
    for (let spreading = kept.length > 0; spreading;) {
      spreading = false;
      for (const { x, glyph } of kept) {
        const cells = stale.subarray(x, x + glyph.reach);
        if (!cells.includes(STALE) || !cells.includes(0)) continue;
        cells.fill(STALE);
        spreading = true;
      }
    }
    for (const { x, glyph } of kept) if (stale[x] !== STALE) stale.fill(UNDER_CLUSTER, x, x + glyph.reach);
    return true;
  }

  private drawWholeRow(frame: Canvas, y: number): void {
    const { characters, styles, width } = frame;
    let end = (y + 1) * width;
    while (end > y * width && characters[end - 1] === SPACE && styles[end - 1] === PLAIN) end--;
    this.pen.raw(`\x1b[${y + 1}H`);
    this.pen.cells(frame, y * width, end);
    this.stale.fill(STALE);
    this.drawClusters(frame, y);
  }

  private drawStale(frame: Canvas, y: number): void {
    const { pen, stale } = this;
    const { width } = frame;
    const row = y * width;
    let isPlaced = false;
    for (let from = stale.indexOf(STALE); from !== -1;) {
      let to = from + 1;
      for (let x = to; x < width && x - to < LONGEST_GAP; x++) {
        if (stale[x] === STALE) to = x + 1;
        else if (stale[x] === UNDER_CLUSTER) break;
      }
      if (isPlaced) pen.column(from);
      else pen.raw(`\x1b[${y + 1};${from + 1}H`);
      isPlaced = true;
      pen.cells(frame, row + from, row + to);
      from = stale.indexOf(STALE, to);
    }
    this.drawClusters(frame, y);
  }

  /** The cursor is never trusted after a cluster: each goes over its blanks from an absolute column. */
  private drawClusters(frame: Canvas, y: number): void {
    const { pen, stale } = this;
    const { width } = frame;
    const row = y * width;
    for (const { x, glyph, style, room } of frame.clusters[y]) {
      if (stale[x] !== STALE) continue;
      pen.column(x);
      pen.use(style);
      pen.raw(glyph.drawn);
      if (glyph.reach > room && x + room < width) {
        pen.column(x + room);
        pen.cells(frame, row + x + room, row + Math.min(width, x + glyph.reach));
      }
    }
  }
}
