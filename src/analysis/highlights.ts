import type { Change } from '../bytes/change.js';
import type { Range } from '../bytes/source.js';
import type { Colour } from '../notation/highlight.js';
import { binarySearch } from '../support/units.js';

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

/** Where a splice changes the size: after the bytes that it only overwrites. */
interface Shift {
  readonly at: number;
  readonly deleted: number;
  /** The growth before it, and with it. */
  readonly before: number;
  readonly after: number;
  readonly extendsReplaced: boolean;
}

function shiftsOf(change: Change): Shift[] {
  let growth = 0;
  return change
    .filter(({ removed, inserted }) => removed.size !== inserted.size)
    .map(({ from, removed, inserted }) => ({
      at: from + Math.min(removed.size, inserted.size),
      deleted: Math.max(0, removed.size - inserted.size),
      before: growth,
      after: (growth += inserted.size - removed.size),
      extendsReplaced: removed.size > 0,
    }));
}

/** A highlight as it was before a change took its edge, or all of it. */
interface Loss {
  readonly original: Highlight;
  readonly hasVanished: boolean;
}

/** What each change took when it was last applied. It is next applied the other way, which gives that back. */
const losses = new WeakMap<Change, readonly Loss[]>();

/** Moves highlights with their bytes. `key` stands for the change both when it is done and when it is undone. */
export function mapHighlights(
  highlights: readonly Highlight[],
  change: Change,
  key = change,
): readonly Highlight[] {
  const shifts = shiftsOf(change);
  const earlier = losses.get(key) ?? [];
  if (shifts.length === 0 || highlights.length + earlier.length === 0) return highlights;

  let isTouched = false;
  const mapped = (position: number, isEnd: boolean): number => {
    const index = binarySearch(shifts.length, (i) => {
      const { at, extendsReplaced } = shifts[i];
      return at < position || (at === position && (!isEnd || extendsReplaced));
    });
    isTouched ||= shifts[index]?.at === position;
    if (index === 0) return position;
    const { at, deleted, before, after } = shifts[index - 1];
    isTouched ||= position <= at + deleted;
    return position < at + deleted ? at + before : position + after;
  };

  const lost: Loss[] = [];
  const restored = new Map(earlier.map((loss) => [loss.original.id, loss.original]));
  const moved = highlights.flatMap((highlight) => {
    isTouched = false;
    const [from, to] = [mapped(highlight.from, false), mapped(highlight.to, true)];
    const range = restored.get(highlight.id) ?? { from, to };
    if (isTouched) lost.push({ original: highlight, hasVanished: range.from >= range.to });
    return range.from < range.to ? { ...highlight, from: range.from, to: range.to } : [];
  });
  losses.set(key, lost);
  return inOrder([...moved, ...earlier.filter((loss) => loss.hasVanished).map((loss) => loss.original)]);
}
