import { paintBody, paintTooSmall, type ShownRows } from '../editor/core/draw/body.js';
import { footerOf, type FooterModel } from '../editor/core/draw/footer.js';
import { headerOf, type HeaderModel } from '../editor/core/draw/header.js';
import { listsOf, paintList, rowModel, type PlacedList, type RowModel } from '../editor/core/draw/lists.js';
import { lookOf } from '../editor/core/draw/look.js';
import { paintStatus } from '../editor/core/draw/status.js';
import { layoutOf } from '../editor/core/layout.js';
import { withBuffer, type EditorState } from '../editor/core/state.js';
import { Canvas, type Box, type Span } from '../grid/canvas.js';
import { RecentCache } from '../support/memo.js';
import { Segmenter } from '../text/segmenter.js';
import { spansOfInkLine } from './ink-line.js';
import { Screen, type Scroll } from './screen.js';

/** Whatever lays out and draws the parts around the grid. Each gives lines of text with SGR sequences. */
export interface Painter {
  header(model: HeaderModel): string[];
  footer(model: FooterModel): string[];
  rows(models: readonly RowModel[]): string[];
}

type Lines = readonly (readonly Span[])[];

/** Some screenfuls of rows, so that scrolling back and moving a selection need no drawing. */
const PARTS_KEPT = 600;

function scrollBetween(before: ShownRows | undefined, after: ShownRows | undefined): Scroll | undefined {
  if (!before || before.columns !== after?.columns || before.rows !== after.rows) return undefined;
  const count = (after.first - before.first) / after.columns;
  return count !== 0 && Math.abs(count) < after.rows
    ? { from: after.y, to: after.y + after.rows, count }
    : undefined;
}

/** Whether the grid has moved by half a screen or more. */
function isLeap(before: ShownRows | undefined, after: ShownRows | undefined): boolean {
  return !!before && !!after && 2 * Math.abs(after.first - before.first) >= after.rows * after.columns;
}

const isSameBox = (a: Box | undefined, b: Box): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Joins the grid and what Ink draws into one picture. It draws the grid alone until Ink has loaded. */
export class Renderer {
  painter: Painter | undefined;
  readonly screen = new Screen();
  /** Set if the last frame showed a panel as it was before, because its new rows had yet to be drawn. */
  hasStalePanel = false;
  private frame = new Canvas(0, 0);
  private shownRows: ShownRows | undefined;
  /** What Ink made of each model, by the model's JSON. */
  private readonly drawn = new RecentCache<string, Lines>(PARTS_KEPT);
  private shownLists = new Map<string | undefined, { list: PlacedList; lines: Lines }>();

  /** The bytes that bring the terminal up to date. With `isHurried`, a panel without the focus may lag behind. */
  render(state: EditorState, isHurried = false): Buffer {
    const { columns, rows } = state.display;
    const { encoding, ambiguousWide } = state.buffer.segmenter;
    const { frame: old, shownRows: previous } = this;
    // Widths decide only how much filler shows, so the very first frame can do with a guess.
    if (old.width === 0)
      state = withBuffer(state, { segmenter: new Segmenter(encoding, ambiguousWide, true) });
    if (old.width !== columns || old.height !== rows || old.ambiguousWide !== ambiguousWide)
      this.frame = new Canvas(columns, rows, ambiguousWide);
    else old.clearRows(0, rows);

    this.shownRows = undefined;
    this.hasStalePanel = false;
    if (layoutOf(state).fits) this.paint(state, isHurried, previous);
    else paintTooSmall(this.frame);
    // Scrolling whole lines would drag a panel beside the grid along, and then it would have to be put back.
    const scroll = this.shownLists.size === 0 ? scrollBetween(previous, this.shownRows) : undefined;
    return this.screen.update(this.frame, scroll);
  }

  private paint(state: EditorState, isHurried: boolean, previous: ShownRows | undefined): void {
    const { frame, painter } = this;
    const overlay = state.overlay?.type;
    const footer = painter
      ? this.linesOf(footerOf(state), (model) => painter.footer(model)).slice(1 - frame.height)
      : [[]];
    let bottom = frame.height - footer.length;
    footer.forEach((spans, index) => frame.writeSpans(0, bottom + index, spans));
    // A list takes the place of the status line, and so does the line above a prompt.
    if ((!painter || (overlay !== 'list' && overlay !== 'prompt')) && bottom > 1)
      paintStatus(frame, state, --bottom);
    if (!painter || overlay !== 'list') this.shownRows = paintBody(frame, state, bottom);
    if (!painter) return;

    const [header] = this.linesOf(headerOf(state), (model) => painter.header(model));
    frame.writeSpans(0, 0, header);
    // After a leap, a panel's rows would all be new, so they are not even worked out until the keys pause.
    const mayKeep = isHurried && isLeap(previous, this.shownRows);
    const kept = (name: string, box: Box): PlacedList | undefined => {
      const old = this.shownLists.get(name)?.list;
      return mayKeep && old && !old.hasFocus && !old.content.isPlain && isSameBox(old.box, box)
        ? old
        : undefined;
    };
    const shown = listsOf(state, bottom, kept).map((list) => this.withLines(state, painter, list, isHurried));
    for (const { list, lines } of shown) paintList(frame, list, lines, lookOf(state));
    this.shownLists = new Map(shown.map((entry) => [entry.list.name, entry]));
  }

  private linesOf<Model>(model: Model, draw: (model: Model) => string[]): Lines {
    const key = JSON.stringify(model);
    return this.drawn.get(key) ?? this.drawn.set(key, draw(model).map(spansOfInkLine));
  }

  /** Has Ink draw those rows of a list that it has not drawn lately. */
  private withLines(
    state: EditorState,
    painter: Painter,
    list: PlacedList,
    isHurried: boolean,
  ): { list: PlacedList; lines: Lines } {
    const last = this.shownLists.get(list.name);
    if (last?.list === list) {
      this.hasStalePanel = true;
      return last;
    }
    const look = lookOf(state);
    const models = list.content.rows.slice(0, list.box.height).map((row) => rowModel(row, list, look));
    if (list.content.isPlain) return { list, lines: models.map(({ text }) => text) };
    const keys = models.map((model) => JSON.stringify(model));
    const lines = keys.map((key) => this.drawn.get(key));
    const missing = lines.flatMap((line, index) => (line ? [] : [index]));
    if (missing.length > 0 && isHurried && !list.hasFocus && isSameBox(last?.list.box, list.box)) {
      this.hasStalePanel = true;
      return last as { list: PlacedList; lines: Lines };
    }
    const fresh = missing.length > 0 ? painter.rows(missing.map((index) => models[index])) : [];
    missing.forEach(
      (index, i) => (lines[index] = this.drawn.set(keys[index], [spansOfInkLine(fresh[i] ?? '')])),
    );
    return { list, lines: lines.map((line) => line?.[0] ?? []) };
  }
}
