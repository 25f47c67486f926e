import { PieceTree } from '../../bytes/piece-tree.js';
import { readRange } from '../../bytes/source.js';
import { HexvError } from '../../support/errors.js';
import { withCommas } from '../../support/units.js';
import { encodeText } from '../../text/encodings.js';
import { offsetAcross } from './cursor.js';
import { put, replaceRange, type CommitOptions } from './edit.js';
import { formatOffset } from './offsets.js';
import { deselect, unitAt } from './selection.js';
import { say, withView, type EditorState, type TypingRun } from './state.js';

const MOST_KEYS_REPEATED = 100_000;

/** Where typed bytes go: never into the middle of a cluster, unless it is the one being typed. */
export function typingPosition(state: EditorState): number {
  const { typing, cursor } = state.view;
  return typing ? cursor : unitAt(state, cursor).from;
}

function described(state: EditorState, cursor: number): CommitOptions {
  const start = state.view.typing?.start ?? typingPosition(state);
  return { cursor, description: `typing at ${formatOffset(state, start)}` };
}

/** Types a run of keys again at the cursor, as one undo step. */
function repeatOf(
  { view: { mode, column, isAppending } }: EditorState,
  run: TypingRun,
): EditorState['lastEdit'] {
  return (state, count = 1) => {
    const keys: string[] = [];
    for (let link: TypingRun | undefined = run; link; link = link.earlier) keys.push(link.key);
    if (keys.reverse().length * count > MOST_KEYS_REPEATED)
      throw new HexvError(`That is more than ${withCommas(MOST_KEYS_REPEATED)} keys; :fill has no limit.`);
    const cursor = isAppending ? unitAt(state, state.view.cursor).to : state.view.cursor;
    let now = withView(deselect(state), { mode, column, cursor, typing: undefined });
    for (let done = 0; done < count; done++) {
      for (const key of keys) now = key === 'Backspace' ? backspace(now) : typeCharacter(now, key);
      if (now.view.typing?.digits)
        now = withView(now, { cursor: now.view.cursor + 1, typing: { ...now.view.typing, digits: 0 } });
    }
    const restored = { mode: state.view.mode, column: state.view.column, typing: undefined };
    return { ...withView(now, restored), lastEdit: state.lastEdit };
  };
}

/** Adds a key to the run of typing. `digits` is how many digits of the byte at the cursor it leaves typed. */
function afterKey(before: EditorState, after: EditorState, key: string, digits = 0): EditorState {
  const earlier = before.view.typing;
  const { start, oldSize } = earlier ?? {
    start: typingPosition(before),
    oldSize: before.buffer.document.size,
  };
  const typing = { key, earlier, digits, start, oldSize };
  return { ...withView(after, { typing }), lastEdit: repeatOf(before, typing) };
}

function typeDigit(state: EditorState, key: string, digitBits: number): EditorState {
  const { cursor, mode, typing } = state.view;
  const typed = typing?.digits ?? 0;
  const overwrites = typed > 0 || mode === 'overwrite';
  const old = overwrites ? (readRange(state.buffer.document, cursor, cursor + 1)[0] ?? 0) : 0;
  const shift = 8 - (typed + 1) * digitBits;
  const byte = (old & ~((2 ** digitBits - 1) << shift)) | (parseInt(key, 16) << shift);
  // New bytes go on by offset. Going through their word as it reads would write over those just typed.
  const isNew = mode === 'insert' || cursor >= (typing?.oldSize ?? state.buffer.document.size);
  const next = shift > 0 ? cursor : isNew ? cursor + 1 : offsetAcross(state, cursor, 1);
  const edited = put(state, cursor, PieceTree.from(Uint8Array.of(byte)), overwrites, described(state, next));
  return afterKey(state, edited, key, shift > 0 ? typed + 1 : 0);
}

/** A character typed while overwriting or inserting. */
export function typeCharacter(state: EditorState, character: string): EditorState {
  if (state.view.column === 'text') {
    const bytes = PieceTree.from(encodeText(character, state.buffer.segmenter.encoding));
    const from = typingPosition(state);
    const edited = put(
      state,
      from,
      bytes,
      state.view.mode === 'overwrite',
      described(state, from + bytes.size),
    );
    return afterKey(state, edited, character);
  }
  const { bits } = state.settings;
  if ((bits ? /^[01]$/ : /^[\da-f]$/i).test(character)) return typeDigit(state, character, bits ? 1 : 4);
  if (character === ' ') return state;
  const key = character === '\n' ? 'Enter' : `"${character}"`;
  return say(
    state,
    `${key} is not a ${bits ? 'bit' : 'hex digit'}. Tab types text; Esc stops editing.`,
    'warning',
  );
}

/** Deletes backwards while inserting. Elsewhere it only moves, so that it never shifts bytes by surprise. */
export function backspace(state: EditorState): EditorState {
  const { mode, typing, column } = state.view;
  const position = typingPosition(state);
  const isInByte = Boolean(typing?.digits);
  if (mode !== 'insert') {
    const isNew = typing !== undefined && position > typing.oldSize;
    const before = column === 'hex' && !isNew ? offsetAcross(state, position, -1) : position - 1;
    const moved = withView(state, {
      cursor: unitAt(state, isInByte ? position : Math.max(0, before)).from,
      drift: 0,
    });
    return typing ? afterKey(state, moved, 'Backspace') : moved;
  }
  if (position === 0 && !isInByte) return state;
  const range = isInByte ? unitAt(state, position) : { from: unitAt(state, position - 1).from, to: position };
  return afterKey(
    state,
    replaceRange(state, range, PieceTree.empty, described(state, range.from)),
    'Backspace',
  );
}
