// The checksums that the user has declared. Their positions are addresses in an image, and offsets in any other file.
import type { Change } from '../../../bytes/change.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import type { PositionMap } from '../../../bytes/position-map.js';
import type { Range } from '../../../bytes/source.js';
import type { Declaration } from '../../../storage/checksum-file.js';
import { Field } from '../../core/field.js';
import type { EditorState } from '../../core/state.js';
import { storedMapOf } from '../highlights/stored.js';

export interface Declared extends Declaration {
  /** Stays the same while it moves. */
  readonly id: symbol;
  /** Why its place can no longer be trusted, so that nothing may be written there. */
  readonly lost?: string;
}

export interface Declarations {
  readonly current: readonly Declared[];
  /** The same, as they lie in the file on disk. */
  readonly saved: readonly Declared[];
  /** The size of that file; absent for an image, where nothing moves. */
  readonly size?: number;
}

export type Place = Pick<Declared, 'field' | 'range' | 'lost'>;

/** A range that reaches the start of the file or the value takes in what is inserted there. */
export function moved<Value extends Place>(value: Value, positions: PositionMap): Value {
  const { field, range } = value;
  const now = { from: positions.map(field.from), to: positions.map(field.to, 'end') };
  const from = positions.map(range.from, range.from === 0 || range.from === field.to ? 'end' : 'start');
  const to = positions.map(range.to, range.to === field.from ? 'start' : 'end');
  const isWhole = now.to - now.from === field.to - field.from;
  return {
    ...value,
    field: { from: now.from, to: now.from + field.to - field.from },
    range: { from, to: Math.max(from, to) },
    lost: value.lost ?? (isWhole ? undefined : 'an edit has cut into its value'),
  };
}

/** For each change, the declarations from before it was last done or undone. Mapping back cannot restore a cut edge. */
const beforeChange = new WeakMap<Change, readonly Declared[]>();

function follow(all: Declarations, positions: PositionMap): Declarations {
  if (!positions.moves || all.size === undefined) return all;
  const earlier = beforeChange.get(positions.recorded) ?? [];
  beforeChange.set(positions.recorded, all.current);
  const current = all.current.map((one) => earlier.find(({ id }) => id === one.id) ?? moved(one, positions));
  return { ...all, current };
}

/** The declarations for a file that has just been read. Another program may have moved its bytes. */
export function asRead({ saved, size }: Omit<Declarations, 'current'>, document: PieceTree): Declarations {
  if (size === undefined || size === document.size) return { current: saved, saved, size };
  const lost = saved.map((one) => ({ ...one, lost: "the file's size has changed since it was declared" }));
  return { current: lost, saved: lost, size: document.size };
}

export const declarations = new Field<Declarations>({
  initial: { current: [], saved: [] },
  follow,
  reloaded: asRead,
});

/** What checking a declaration found. */
export interface Verdict {
  readonly id: symbol;
  /** Such as `crc32 le of 0x0..0x100: 1c291ca3 is right`. */
  readonly text: string;
  readonly isRight: boolean;
}

/** The latest verdicts, and what they were about. They stay on screen until the next are ready. */
export const checked = new Field<{
  document?: PieceTree;
  of?: readonly Declared[];
  verdicts: readonly Verdict[];
}>({
  initial: { verdicts: [] },
});

export function verdictOn(state: EditorState, { id }: Declared): Verdict | undefined {
  return checked.get(state).verdicts.find((verdict) => verdict.id === id);
}

export function staleChecksums(state: EditorState): Declared[] {
  return declarations.get(state).current.filter((one) => verdictOn(state, one)?.isRight === false);
}

/** The offsets in the document of a range of positions. */
export function offsetsOf(state: EditorState, range: Range): Range {
  const offsetOf = (position: number): number =>
    storedMapOf(state)?.offsetFrom(position) ?? Math.min(position, state.buffer.document.size);
  return { from: offsetOf(range.from), to: offsetOf(range.to) };
}

export function checksumAtCursor(state: EditorState): Declared | undefined {
  const { cursor } = state.view;
  return declarations.get(state).current.find(({ field }) => {
    const { from, to } = offsetsOf(state, field);
    return from === cursor || (from < cursor && cursor < to);
  });
}
