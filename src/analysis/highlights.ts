import type { Change } from '../bytes/change.js';
import type { PositionMap } from '../bytes/position-map.js';
import type { Range } from '../bytes/source.js';
import type { Colour } from '../notation/highlight.js';

export interface HighlightStyle {
  readonly colour: Colour;
  /** May be empty. */
  readonly label: string;
}

export interface Highlight extends Range, HighlightStyle {
  /** Stays the same as the highlight moves. */
  readonly id: number;
}

let lastId = 0;

export function newHighlight({ from, to, colour, label }: Range & HighlightStyle): Highlight {
  return { id: ++lastId, from, to, colour, label };
}

/** In order of start; of two that start together, the shorter comes later and so lies on top. */
export function inOrder(highlights: readonly Highlight[]): Highlight[] {
  return highlights.toSorted((a, b) => a.from - b.from || b.to - a.to);
}

/** A highlight as it was before a change took its edge, or all of it. */
interface Loss {
  readonly original: Highlight;
  readonly hasVanished: boolean;
}

/** What each change took when it was last applied. It is next applied the other way, which gives that back. */
const losses = new WeakMap<Change, readonly Loss[]>();

/** Moves highlights with their bytes. */
export function mapHighlights(
  highlights: readonly Highlight[],
  positions: PositionMap,
): readonly Highlight[] {
  const earlier = losses.get(positions.recorded) ?? [];
  if (!positions.moves || highlights.length + earlier.length === 0) return highlights;

  const lost: Loss[] = [];
  const restored = new Map(earlier.map((loss) => [loss.original.id, loss.original]));
  const moved = highlights.flatMap((highlight) => {
    const isTouched = positions.touches(highlight.from) || positions.touches(highlight.to, 'end');
    const [from, to] = [positions.map(highlight.from), positions.map(highlight.to, 'end')];
    const range = restored.get(highlight.id) ?? { from, to };
    if (isTouched) lost.push({ original: highlight, hasVanished: range.from >= range.to });
    return range.from < range.to ? { ...highlight, from: range.from, to: range.to } : [];
  });
  losses.set(positions.recorded, lost);
  return inOrder([...moved, ...earlier.filter((loss) => loss.hasVanished).map((loss) => loss.original)]);
}
