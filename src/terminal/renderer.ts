import { geometryOf } from '../editor/geometry.js';
import type { EditorState } from '../editor/state.js';
import { paintBody, paintTooSmall, usualBodyHeight, type GridView } from '../editor/view/body.js';
import { chromeOf, type Chrome } from '../editor/view/chrome.js';
import { Canvas } from '../grid/canvas.js';
import { Segmenter } from '../text/segmenter.js';
import { paintInkFrame } from './ink-frame.js';
import { Screen, type Scroll } from './screen.js';

/** Whatever lays out and draws the app around the grid. */
export interface ChromePainter {
  draw(chrome: Chrome): { readonly text: string; readonly bodyHeight: number | undefined };
}

function scrollBetween(before: GridView | undefined, after: GridView | undefined): Scroll | undefined {
  if (!before || before.columns !== after?.columns || before.rows !== after.rows) return undefined;
  const count = (after.first - before.first) / after.columns;
  return count !== 0 && Math.abs(count) < after.rows
    ? { from: after.y, to: after.y + after.rows, count }
    : undefined;
}

/** Joins Ink's frame and the grid into one picture. It draws the grid alone until Ink has loaded. */
export class Renderer {
  painter: ChromePainter | undefined;
  readonly screen = new Screen();
  private frame = new Canvas(0, 0);
  private chrome = { key: '', canvas: this.frame, bodyHeight: undefined as number | undefined };
  private view: GridView | undefined;

  /** The bytes that bring the terminal up to date. */
  render(state: EditorState): Buffer {
    const { columns, rows } = state.display;
    const { encoding, ambiguousWide } = state.segmenter;
    const { frame: old } = this;
    // Widths decide only how much filler shows, so the very first frame can do with a guess.
    if (old.width === 0) state = { ...state, segmenter: new Segmenter(encoding, ambiguousWide, true) };
    if (old.width !== columns || old.height !== rows || old.ambiguousWide !== ambiguousWide) {
      this.frame = new Canvas(columns, rows, ambiguousWide);
      this.chrome.key = '';
    }

    const { frame, view: previous } = this;
    this.view = undefined;
    if (!geometryOf(state).fits) {
      frame.clearRows(0, rows);
      paintTooSmall(frame);
    } else {
      const bodyHeight = this.paintChrome(state);
      if (bodyHeight !== undefined) this.view = paintBody(frame, state, bodyHeight);
    }
    return this.screen.update(frame, scrollBetween(previous, this.view));
  }

  private paintChrome(state: EditorState): number | undefined {
    const { frame, painter } = this;
    if (!painter) {
      frame.clearRows(0, frame.height);
      return usualBodyHeight(state);
    }
    const chrome = chromeOf(state);
    const key = JSON.stringify(chrome);
    if (key !== this.chrome.key) {
      const { text, bodyHeight } = painter.draw(chrome);
      this.chrome = { key, bodyHeight, canvas: new Canvas(frame.width, frame.height, frame.ambiguousWide) };
      paintInkFrame(this.chrome.canvas, text);
    }
    frame.copyFrom(this.chrome.canvas);
    return this.chrome.bodyHeight;
  }
}
