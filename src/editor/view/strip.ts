import { prevailing } from '../../analysis/texture.js';
import type { PieceTree } from '../../bytes/piece-tree.js';
import type { Range } from '../../bytes/source.js';
import type { Box, Canvas, Span } from '../../grid/canvas.js';
import type { GridLook } from '../../grid/rows.js';
import { BOLD, INVERSE, PLAIN } from '../../grid/style.js';
import { binarySearch } from '../../support/units.js';
import { visibleRange } from '../geometry.js';
import { tallyOf, type EditorState } from '../state.js';

/** For each row of the strip: the map's cell, and the mark beside it. */
type Cells = readonly (readonly [map: Span, mark: Span | undefined])[];

function isEdited(document: PieceTree, base: unknown, { from, to }: Range): boolean {
  let next: number | undefined;
  // From one byte early, so that a deletion just at the edge shows as a break.
  for (const { source, start, size, offset } of document.pieces(Math.max(0, from - 1), to)) {
    if (source !== base ? offset + size > from : start !== (next ?? start)) return true;
    next = source === base ? start + size : undefined;
  }
  return false;
}

function mapCell({ textures }: EditorState, { theme, symbols }: GridLook, row: number, rows: number): Span {
  const first = Math.floor((row * textures.length) / rows);
  const texture = prevailing(
    textures.slice(first, Math.max(first + 1, Math.floor(((row + 1) * textures.length) / rows))),
  );
  if (!texture) return [' '];
  const { kind, entropy } = texture;
  const level = kind === 'blank' ? 0 : kind === 'random' ? 4 : entropy < 3 ? 1 : entropy < 5.5 ? 2 : 3;
  const style = { blank: theme.muted, text: theme.good, binary: theme.accent, random: theme.error }[kind];
  // Without colour, the shade alone cannot tell text from other data.
  return [
    kind === 'text' && style === theme.accent ? 't' : (symbols.boxes ? '·░▒▓█' : '.:+%@')[level],
    style,
  ];
}

function markCell(state: EditorState, { theme }: GridLook, range: Range): Span | undefined {
  const { document, file, comparison, highlights } = state;
  const { from, to } = range;
  if (isEdited(document, file.source, range)) return ['*', theme.error | BOLD];
  const differences = comparison?.alignment.differences ?? [];
  const difference =
    differences[
      binarySearch(differences.length, (i) => differences[i].a.to <= from && differences[i].a.from < from)
    ];
  if (difference && !difference.isPending && Math.min(difference.a.from, document.size - 1) < to)
    return ['!', theme.changed];
  const starts = tallyOf(state)?.starts ?? [];
  if (starts[binarySearch(starts.length, (i) => starts[i] < from)] < to) return ['/', theme.match];
  const highlight = highlights.find((other) => other.to > from && other.from < to);
  return highlight && ['#', theme.highlights[highlight.colour]];
}

let latest: { inputs: unknown[]; cells: Cells } | undefined;

/** Draws the whole file as a column, with the view and every kind of mark beside it. */
export function paintStrip(
  canvas: Canvas,
  state: EditorState,
  look: GridLook,
  { x, y, width, height }: Box,
  bottom: number,
): void {
  const { document, textures, search, highlights, comparison } = state;
  const rangeOf = (row: number): Range => ({
    from: Math.floor((document.size * row) / height),
    to: Math.floor((document.size * (row + 1)) / height),
  });
  const inputs = [document, textures, search, highlights, comparison, look.theme, look.symbols, height];
  if (!latest?.inputs.every((input, index) => input === inputs[index])) {
    const cells = Array.from(
      { length: height },
      (_, row) => [mapCell(state, look, row, height), markCell(state, look, rangeOf(row))] as const,
    );
    latest = { inputs, cells };
  }

  const view = visibleRange(state);
  latest.cells.slice(0, Math.max(0, bottom - y)).forEach(([map, mark], row) => {
    const { from, to } = rangeOf(row);
    const isInView = from < Math.max(view.to, view.from + 1) && to > Math.min(view.from, document.size - 1);
    canvas.write(x, y + row, ...map);
    const [text, style = PLAIN] = mark ?? (width > 1 ? [' '] : map);
    if (mark || isInView) canvas.write(x + width - 1, y + row, text, isInView ? INVERSE : style);
  });
}
